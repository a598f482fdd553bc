#pragma once

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {

/// Mixes a hop, with a row for each sample, by a matrix that moves with each sample.
class MovingMix {
 public:
  MovingMix(int inputs, int outputs, int hop) : change_(inputs, outputs), lag_(hop, outputs) {}

  /// out = keep * out + in * matrix. It stands still if both ends are the same view.
  void apply(simd::View out, float keep, simd::ConstView in, simd::ConstView before, simd::ConstView now) {
    simd::multiply(out, in, now, keep);
    if (before.data == now.data) return;
    simd::combine(change_, 1, before, -1, now);
    simd::multiply(lag_, in, change_);
    for (int t = 0; t < out.rows; ++t) {
      const float behind = 1 - static_cast<float>(t + 1) / static_cast<float>(out.rows);
      simd::combine(out.slice(t, 1), 1, out.slice(t, 1), behind, lag_.view().slice(t, 1));
    }
  }

 private:
  simd::Matrix change_, lag_;
};

}  // namespace sectord
