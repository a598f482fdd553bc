#pragma once

#include <string>

#include "config/schema/formats/draft.hpp"

namespace sectord::config {

/// The messages that place loudspeakers in Ircam's Spat 5 and Panoramix, such as /speakers/aed. There x is
/// right and y is front, and azimuth runs clockwise.
[[nodiscard]] bool is_spat(const std::string& text);
[[nodiscard]] Draft read_spat(const std::string& text);

}  // namespace sectord::config
