#pragma once

#include "config/schema/formats/draft.hpp"

namespace sectord::config {

/// A panning configuration of the VISR framework, from its XML. Its axes and angles are ours.
[[nodiscard]] bool is_visr(const Value& document);
[[nodiscard]] Draft read_visr(const Value& document);

}  // namespace sectord::config
