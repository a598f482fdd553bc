#pragma once

#include "config/schema/formats/draft.hpp"

namespace sectord::config {

/// A speaker setup of SpatGRIS 1 to 4, from its XML. There x is right and y is front, azimuth runs clockwise,
/// and lengths are relative to the room's size.
[[nodiscard]] bool is_spatgris(const Value& document);
[[nodiscard]] Draft read_spatgris(const Value& document);

}  // namespace sectord::config
