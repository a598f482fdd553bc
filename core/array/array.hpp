#pragma once

#include <complex>
#include <string>
#include <vector>

#include "core/sphere/direction.hpp"

namespace sectord {

inline constexpr double kSoundSpeed = 343;  // m/s

struct Capsule {
  double azimuth_deg = 0;
  double elevation_deg = 0;

  bool operator==(const Capsule&) const = default;
};

enum class Baffle { kRigid, kOpen };

/// Capsules on a sphere.
struct Array {
  std::string name;
  double radius_m = 0;
  int order = 0;  ///< The highest order that it is encoded to.
  std::vector<Capsule> capsules;
  Baffle baffle = Baffle::kRigid;
  /// Of an open array's capsules, which face outward: 0 is omnidirectional, 0.5 a cardioid, 1 a figure of
  /// eight.
  double directivity = 0;
  double capsule_diameter_m = 0;  ///< On a rigid sphere. 0 stands for points.

  bool operator==(const Array&) const = default;
};

/// The Eigenmike em32.
[[nodiscard]] Array em32();

[[nodiscard]] std::vector<Vec3> capsule_directions(const Array& array);

/// How strongly orders 0 to `max_order` of a plane wave reach the capsules; order 0 is 1 at 0 Hz
/// for pressure capsules.
/// A delay is a negative phase, as in an FFT (Zotter and Frank 2019, eq. 6.18).
[[nodiscard]] std::vector<std::complex<double>> modal_strengths(const Array& array, int max_order,
                                                                double frequency_hz);

/// The number of orders after which the modal series has converged.
[[nodiscard]] int modal_series_order(const Array& array, double frequency_hz);

/// Each capsule's response to a plane wave from `source` that has unit pressure at the centre.
[[nodiscard]] std::vector<std::complex<double>> plane_wave_response(const Array& array, Vec3 source,
                                                                    double frequency_hz);

/// A capsule's response at one frequency, tabulated over the angle to the source, for when many are needed.
class AngularResponse {
 public:
  AngularResponse(const Array& array, double frequency_hz);

  [[nodiscard]] std::complex<double> at(double cos_angle) const;

 private:
  std::vector<std::complex<double>> table_;
};

/// RMS gain of a capsule in a diffuse field.
[[nodiscard]] double diffuse_field_gain(const Array& array, double frequency_hz);

/// Lowest frequency at which `order` stays within the noise boost (Moreau et al. 2006, section 4.1).
/// Infinite if it never does. The capsules count as points here.
[[nodiscard]] double order_onset_hz(const Array& array, int order, double noise_boost_db);

/// Where ka reaches the array's order, and higher orders begin to fold into the encoded ones.
[[nodiscard]] double aliasing_hz(const Array& array);

/// The lowest frequency at which an order vanishes, as on an open sphere whose capsules are nearly
/// omnidirectional or figures of eight. Infinite for other arrays.
[[nodiscard]] double first_gap_hz(const Array& array);

}  // namespace sectord
