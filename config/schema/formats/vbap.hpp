#pragma once

#include <string>

#include "config/schema/formats/draft.hpp"

namespace sectord::config {

/// The define_loudspeakers of Pulkki's vbap for Pd and Max, alone or in a patch. Its azimuth runs clockwise.
[[nodiscard]] bool is_vbap(const std::string& text);
[[nodiscard]] Draft read_vbap(const std::string& text);

}  // namespace sectord::config
