#pragma once

#include <optional>

#include "core/bands/framing.hpp"
#include "core/simd/matrix.hpp"

namespace sectord {

/// Fades between two sets of channels. Like signals add by amplitude and unlike ones by power, so the fade's
/// law follows their correlation, and the level holds either way.
class Crossfade {
 public:
  explicit Crossfade(const Framing& framing);

  void reset();

  /// Call it for some hops before the fade.
  void compare(simd::ConstView from, simd::ConstView to);

  /// Call it for each hop of a fade that is long enough for the programme to change.
  void keep_comparing(simd::ConstView from, simd::ConstView to);

  /// Writes the hop that goes from `start` to `end` of the way, in as many rows as the larger set has. `from`
  /// may lie in `outputs`.
  void fade(simd::View outputs, simd::ConstView from, simd::ConstView to, double start, double end);

 private:
  simd::Matrix ramps_;
  double sums_kept_, law_kept_;
  double from_energy_ = 0, to_energy_ = 0, shared_energy_ = 0;
  std::optional<double> correlation_;  ///< That the last hop ended with.
};

}  // namespace sectord
