#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/plan/settings.hpp"
#include "core/sphere/direction.hpp"

namespace sectord::scene {

/// Fills its argument with the next samples of a mono sound.
using Sound = std::function<void(std::span<float>)>;

struct Source {
  Sound sound;
  double azimuth_deg = 0;  ///< At time zero.
  double elevation_deg = 0;
  double turn_deg_per_s = 0;  ///< Circles the listener; positive is to the left.
  double gain_db = 0;         ///< At 0 dB the direct sound has the sound's own level at the listener.
  double distance_m = 1.5;    ///< Sets the pattern and share of the reflections; waves are always plane.

  [[nodiscard]] Vec3 direction_at(double time_s) const {
    return unit_vector(azimuth_deg + turn_deg_per_s * time_s, elevation_deg);
  }
};

/// A shoebox whose walls absorb alike at all frequencies.
struct Room {
  Vec3 size_m{12, 9, 5};
  double decay_s = 0.5;  ///< Time to fall by 60 dB.

  /// From a corner. It is off the centre, where reflections would arrive in pairs.
  [[nodiscard]] Vec3 listener_m() const { return {0.47 * size_m.x, 0.54 * size_m.y, 0.42 * size_m.z}; }
};

struct Scene {
  Input receiver = em32();
  int sample_rate = 48000;
  std::vector<Source> sources{};
  std::optional<Room> room{};        ///< Free field without one.
  std::optional<double> noise_db{};  ///< RMS level of each channel's own white noise, re full scale.
  double mismatch_db = 0;            ///< Standard deviation of the channels' gains.
  std::uint32_t seed = 1;
};

}  // namespace sectord::scene
