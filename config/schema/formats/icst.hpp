#pragma once

#include "config/schema/formats/draft.hpp"

namespace sectord::config {

/// A speaker preset of the ICST AmbiDecoder, or a snapshot of ICST's ambimonitor for Max, from its XML. There
/// x is right and y is front, and azimuth runs clockwise.
[[nodiscard]] bool is_icst(const Value& document);
[[nodiscard]] Draft read_icst(const Value& document);

}  // namespace sectord::config
