#pragma once

#include "core/engine/offline.hpp"
#include "core/measurement/pickup.hpp"

namespace sectord::measurement {

struct DirectSound {
  Vec3 direction;       ///< In the room.
  double frame = 0;     ///< When it passes the microphone's centre.
  double level_db = 0;  ///< From 1 to 6 kHz.
  bool inverted = false;
  double clarity = 0;  ///< The share of the sound at that moment which this one wave explains.
};

/// Matches a plane wave's pulse, in direction and time together, to the impulse responses near a frame.
[[nodiscard]] DirectSound direct_sound(const Pickup& pickup, const Signals& responses, int near_frame);

/// The first peak or trough that reaches `least`; the size if there is none.
[[nodiscard]] std::size_t first_swing(std::span<const double> signal, double least);

}  // namespace sectord::measurement
