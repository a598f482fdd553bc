#pragma once

#include "core/measurement/direct_sound.hpp"

namespace sectord::measurement {

struct SpotPlace {
  Vec3 direction;   ///< In the room.
  double delay_ms;  ///< By which the spot is ahead of the microphone's centre.
};

/// Compares a spot with all the inputs, over some seconds of any programme. Throws std::invalid_argument,
/// with the cause, unless there is one clear match.
[[nodiscard]] SpotPlace find_spot(const Pickup& pickup, const Signals& inputs,
                                  const std::vector<float>& spot);

}  // namespace sectord::measurement
