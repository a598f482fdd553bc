#pragma once

#include "core/simd/matrix.hpp"

namespace sectord {

/// Fades between two sets of channels. Like signals add by amplitude and unlike ones by power, so the fade's
/// law follows their correlation, and the level holds either way.
class Crossfade {
 public:
  explicit Crossfade(int hop) : ramps_(2, hop) {}

  void reset() { from_energy_ = to_energy_ = shared_energy_ = 0; }

  /// Call it for some hops before the fade.
  void compare(simd::ConstView from, simd::ConstView to);

  /// Writes hop number `hop` of `hop_count`, in as many rows as the larger set has.
  void fade(simd::View outputs, simd::ConstView from, simd::ConstView to, int hop, int hop_count);

 private:
  simd::Matrix ramps_;
  double from_energy_ = 0, to_energy_ = 0, shared_energy_ = 0;
};

}  // namespace sectord
