#include "core/sectors/drift.hpp"

#include "core/math/curves.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

constexpr double kQuickMs = 40;
constexpr double kSlowMs = 200;
// Both compare squares.
constexpr float kLeastDrift = 0.03F * 0.03F;
constexpr float kLeastDriftOverScatter = 25;

}  // namespace

Drift::Drift(int channels, double observation_ms)
    : quick_step_(1 - kept_after(observation_ms, kQuickMs)),
      slow_step_(1 - kept_after(observation_ms, kSlowMs)),
      now_(1, channels),
      held_(now_),
      slow_(now_),
      difference_(now_) {}

bool Drift::observe(simd::ConstView frame, float mobility) {
  simd::column_dots(now_[0], frame, frame);
  simd::scale(now_, 1 / (simd::sum(now_) + 1e-30F), now_);
  if (!following_ && mobility == 1) simd::scale(held_, 1, now_);
  following_ = mobility == 1;
  simd::combine(held_, 1 - mobility * quick_step_, held_, mobility * quick_step_, now_);
  simd::combine(slow_, 1 - slow_step_, slow_, slow_step_, now_);
  if (mobility == 1) simd::scale(slow_, 1, held_);
  simd::combine(difference_, 1, now_, -1, slow_);
  scatter_ += slow_step_ * (simd::sum_of_squares(difference_) - scatter_);
  simd::combine(difference_, 1, slow_, -1, held_);
  return mobility == 0 && simd::sum_of_squares(difference_) >
                              kLeastDrift * simd::sum_of_squares(held_) + kLeastDriftOverScatter * scatter_;
}

}  // namespace sectord
