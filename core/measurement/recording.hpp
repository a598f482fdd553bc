#pragma once

#include <functional>

#include "core/engine/offline.hpp"
#include "core/measurement/finding.hpp"
#include "core/measurement/pickup.hpp"

namespace sectord::measurement {

/// Gives a recording's next frames, or as many as are left.
using Source = std::function<Signals(int frames)>;

struct RecordedSweeps {
  std::vector<Finding> findings;
  double clock_ppm = 0;  ///< By which the recorder ran faster than the player.
};

/// Finds a Schedule's sweeps in a recording of any length, which `open` starts afresh for each of up to three
/// passes. Throws std::invalid_argument if they are not all there, or if the recording has a gap.
[[nodiscard]] RecordedSweeps read_recording(const Pickup& pickup, const std::vector<int>& channels,
                                            const std::function<Source()>& open);

}  // namespace sectord::measurement
