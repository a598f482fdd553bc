#pragma once

#include <complex>
#include <optional>

#include "core/math/decibels.hpp"
#include "core/measurement/curve.hpp"
#include "core/sphere/direction.hpp"

namespace sectord::measurement {

/// Up to 400 Hz.
inline constexpr int kBassPoints = 53;

/// What one sweep tells of one loudspeaker. Levels are gains from the output to the microphone's centre.
struct Reading {
  bool found = false;
  bool subwoofer = false;
  bool inverted = false;
  bool clipped = false;
  std::optional<Vec3> direction{};  ///< A subwoofer has none, unless it leaks treble.
  double arrival_s = 0;
  double level_db = kSilenceDb;  ///< Of the direct sound. A subwoofer's is that in the room.
  double clarity = 1;            ///< As DirectSound's.
  double signal_to_noise_db = 0;
  double noise_db = kSilenceDb;  ///< RMS at the inputs, re full scale.
  Curve powers{};                ///< In the room, less the noise.
  Curve noise_powers{};
  std::array<std::complex<double>, kBassPoints> bass{};  ///< Of the first 50 ms from `arrival_s`.
};

}  // namespace sectord::measurement
