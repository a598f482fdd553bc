#pragma once

#include <span>
#include <vector>

#include "core/array/array.hpp"
#include "core/bands/filter_bank.hpp"

namespace sectord {

/// Which capsules' gains can be learnt, and how.
struct GainLearning {
  /// `trims` has a gain for each capsule of `array`. Those that are not 1 are the user's, and are left alone.
  GainLearning(const Array& array, std::span<const double> trims, const Framing& framing);

  /// Directional capsules differ by direction even in the bass, and a few have too little to agree on.
  [[nodiscard]] bool is_possible() const { return mean.rows() > 0; }

  [[nodiscard]] bool learns(int capsule) const { return is_possible() && mean[capsule][0] > 0; }

  int capsule_count;
  int bin_count;        ///< From the first above 0 Hz.
  simd::Matrix mean;    ///< One column, which takes the mean of the capsules without a trim.
  simd::Matrix errors;  ///< Takes the capsules' gains to what no near source or standing wave explains.
};

/// Matches the capsules' gains slowly from the programme. In the deep bass all of them hear nearly the same
/// pressure, whatever the sound field.
class GainLearner {
 public:
  GainLearner(const GainLearning& design, const Framing& framing);

  /// Takes a spectrum to which `gains` have been applied.
  void observe(RawSpectrum capsules);

  /// One for each capsule, and padded.
  [[nodiscard]] const float* gains() const { return gains_[0]; }

  /// Goes on with a design for other trims. A capsule that is left alone from now on is back at 1.
  void follow(const GainLearning& design);

  /// Starts a capsule from a gain that was learnt before, unless it is left alone now.
  void resume(int capsule, float gain);

 private:
  const GainLearning* design_;
  float rate_;
  simd::Matrix bins_, pressure_, rows_, gains_;
};

}  // namespace sectord
