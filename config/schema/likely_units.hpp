#pragma once

#include <vector>

#include "config/schema/document.hpp"
#include "sectord/v1/settings.pb.h"

namespace sectord::config {

// Layouts whose numbers suggest another unit than degrees and metres.

/// Throws a LineError that names the likely unit, if a distance in the document is beyond what a layout
/// allows.
void refuse_huge_distances(const Value& document);

/// For a layout whose coordinates are not yet turned into angles.
void warn_of_radians(const v1::Layout& layout, std::vector<LineError>& warnings);
/// For a complete layout.
void warn_of_centimetres(const v1::Layout& layout, std::vector<LineError>& warnings);

}  // namespace sectord::config
