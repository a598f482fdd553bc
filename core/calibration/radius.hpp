#pragma once

#include <complex>
#include <span>
#include <string>
#include <vector>

#include "core/array/array.hpp"
#include "core/math/dense.hpp"

namespace sectord {

struct FoundRadius {
  double radius_m = 0;       ///< 0 if the sound cannot tell.
  double uncertainty_m = 0;  ///< The standard error, from the scatter between bands.
  std::string obstacle{};    ///< Why the sound cannot tell.

  /// By more than chance, the air's temperature and the capsules' width explain.
  [[nodiscard]] bool differs_from(double stated_m) const;
};

/// Finds a sphere's radius from how the capsules' power is shared among the orders. For waves from afar, that
/// depends on ka alone and not on their directions, so the field need not be diffuse.
class RadiusFinder {
 public:
  RadiusFinder(Array array, double sample_rate);

  /// The frequencies that count.
  [[nodiscard]] double lowest_hz() const;
  [[nodiscard]] double highest_hz() const;

  /// The capsules' values at one frequency, of one moment or one source.
  void add(double frequency_hz, std::span<const std::complex<double>> capsules);

  /// `powers` are the capsules' own sensitivities. Those with 0 are left out.
  [[nodiscard]] FoundRadius result(const std::vector<double>& powers) const;

 private:
  struct Band {
    RealMatrix covariance;  ///< Its lower triangle.
    double power = 0;
    double weighted_hz = 0;  ///< The sum of frequency times power.
  };

  Array array_;
  double sample_rate_;
  std::vector<Band> bands_;
};

}  // namespace sectord
