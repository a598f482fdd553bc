#pragma once

#include <algorithm>
#include <vector>

namespace sectord {

/// A gain for the sound from around a direction. It holds in full within `width_deg`, and fades out over 20
/// degrees beyond.
struct DirectionGain {
  double azimuth_deg = 0;
  double elevation_deg = 0;
  double width_deg = 60;  ///< From edge to edge.
  double gain_db = 0;

  bool operator==(const DirectionGain&) const = default;
};

[[nodiscard]] inline bool changes_anything(const std::vector<DirectionGain>& gains) {
  return std::ranges::any_of(gains, [](const DirectionGain& area) { return area.gain_db != 0; });
}

/// What the sum of a spatial filter bank's signals keeps (Hold et al. 2021, eq. 1 and 2).
enum class Preserve { kAmplitude, kEnergy };

}  // namespace sectord
