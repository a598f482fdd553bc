#pragma once

#include "sectord/v1/settings.pb.h"

namespace sectord::config {

inline constexpr int kMostSpots = 16;
inline constexpr std::size_t kLongestSpotName = 128;

/// Checks spots, beams and source_gains beyond their fields' own rules. Throws KeyError.
void check_sources(const v1::Settings& settings);

}  // namespace sectord::config
