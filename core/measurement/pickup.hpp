#pragma once

#include "core/measurement/curve.hpp"
#include "core/plan/settings.hpp"

namespace sectord::measurement {

/// How the input hears a plane wave, be it an array or Ambisonics. Directions are the microphone's own.
class Pickup {
 public:
  /// Throws std::invalid_argument if the settings cannot be encoded.
  Pickup(const RenderSettings& settings, int rate);

  /// A row for each bin of a short frame up to `top_hz`, and a column for each channel in use.
  [[nodiscard]] ComplexMatrix plane_wave(Vec3 direction) const;
  [[nodiscard]] double bin_hz() const { return static_cast<double>(sample_rate) / frame; }

  int sample_rate;
  Mounting mounting;
  std::vector<int> channels;  ///< The inputs in use, from 0.
  std::vector<double> trims;
  int omni_channels = 1;  ///< The mean of this many, from the first, is the pressure in the bass.
  Curve omni_powers{};    ///< Their mean power, for a wave from any direction.
  double radius_s = 0;
  double top_hz = 0;  ///< Directions are found below it.
  int frame = 0;      ///< Holds the direct sound at all capsules.

 private:
  std::vector<Vec3> capsules_;
  std::vector<AngularResponse> responses_;
  RealMatrix from_n3d_;
};

}  // namespace sectord::measurement
