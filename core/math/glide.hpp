#pragma once

#include "core/simd/matrix.hpp"

namespace sectord {

/// Some 19 ms.
inline constexpr int kGlideHops = 7;

/// Gains that follow their targets hop by hop, as the mean of the last few under a Hann window. That stops
/// the steps of 100 targets a second, never overshoots, and ends exactly. Real-time safe once it is built.
class Glide {
 public:
  explicit Glide(simd::ConstView start);
  explicit Glide(float start);

  /// Each returns whether the target is a new one.
  bool go_to(simd::ConstView target);
  bool go_to(float target);

  /// For gains that are not heard just now. `rows` go from `first_row` on.
  void jump_to(simd::ConstView rows, int first_row = 0);
  /// Takes a gain over from elsewhere, to glide on from the product.
  void scale_column(int column, float gain);

  /// Once for each hop, before its gains are read.
  void step();

  /// Whether this hop goes from `before` to `now`. Otherwise `now` holds for all of it.
  [[nodiscard]] bool moving() const { return moving_; }
  [[nodiscard]] simd::ConstView now() const { return now_; }
  [[nodiscard]] simd::ConstView before() const { return moving_ ? before_ : now_; }

  /// For a single row: the largest magnitude that a gain has in this hop, or will have on its way.
  [[nodiscard]] float greatest(int column = 0) const;

  /// For a single row: applies a gain to channels that have a column for each sample of the hop.
  void apply(simd::View out, int column, simd::ConstView in) const;

 private:
  [[nodiscard]] simd::View past(int slot);

  simd::Matrix target_, now_, before_, history_;
  int slot_ = 0;
  int hops_left_ = 0;
  bool moving_ = false;
};

}  // namespace sectord
