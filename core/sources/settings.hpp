#pragma once

#include <cstdint>
#include <optional>

#include "core/sphere/direction.hpp"

/// What an engineer does with single sources. Directions are in the room.
namespace sectord {

inline constexpr double kLongestSpotDelayMs = 300;
inline constexpr double kGreatestSourceGainDb = 12;
/// Of all but the sources with a solo.
inline constexpr double kBesideSoloDb = -40;

/// A mono input that is panned.
struct Spot {
  double azimuth_deg = 0;
  double elevation_deg = 0;
  double width_deg = 0;
  double gain_db = 0;
  double delay_ms = 0;      ///< On top of the field's latency.
  double high_pass_hz = 0;  ///< 0 is none. Only this takes a rebuild.
  bool inverted = false;
  bool mute = false;
  bool follows = false;

  bool operator==(const Spot&) const = default;
};

/// A mono output with the sound from one direction.
struct Beam {
  enum class Follow { kOff, kSource, kTalker };

  double azimuth_deg = 0;
  double elevation_deg = 0;
  Follow follow = Follow::kOff;
  double gain_db = 0;
  bool mute = false;

  bool operator==(const Beam&) const = default;
};

struct SourceGain {
  std::uint32_t id = 0;
  double gain_db = 0;
  bool solo = false;
  std::optional<Vec3> place{};  ///< Where it is played, if not where it is.

  bool operator==(const SourceGain&) const = default;
};

}  // namespace sectord
