#include "core/handover/crossfade.hpp"

#include <cmath>

#include "core/math/curves.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

constexpr double kAveragingMs = 200;
/// After a silence the measured correlation jumps.
constexpr double kLawMs = 50;

}  // namespace

Crossfade::Crossfade(const Framing& framing)
    : ramps_(2, framing.hop),
      sums_kept_(kept_after(framing.hop_ms(), kAveragingMs)),
      law_kept_(kept_after(framing.hop_ms(), kLawMs)) {}

void Crossfade::reset() {
  from_energy_ = to_energy_ = shared_energy_ = 0;
  correlation_.reset();
}

void Crossfade::compare(simd::ConstView from, simd::ConstView to) {
  from_energy_ += simd::sum_of_squares(from);
  to_energy_ += simd::sum_of_squares(to);
  simd::column_dots(ramps_[0], from.slice(0, std::min(from.rows, to.rows)), to);
  shared_energy_ += simd::sum(ramps_.view().slice(0, 1));
}

void Crossfade::keep_comparing(simd::ConstView from, simd::ConstView to) {
  for (double* energy : {&from_energy_, &to_energy_, &shared_energy_}) *energy *= sums_kept_;
  compare(from, to);
}

void Crossfade::fade(simd::View outputs, simd::ConstView from, simd::ConstView to, double start, double end) {
  // Against silence, a plain ramp is the smoothest.
  const double measured = from_energy_ * to_energy_ > 0
                              ? std::clamp(shared_energy_ / std::sqrt(from_energy_ * to_energy_), -0.5, 1.0)
                              : 1;
  const double first = correlation_.value_or(measured);
  const double last = correlation_.emplace(std::lerp(measured, first, law_kept_));
  for (int t = 0; t < ramps_.cols(); ++t) {
    const double part = (t + 1.0) / ramps_.cols();
    const double time = start + part * (end - start);
    const double correlation = first + part * (last - first);
    const double rise = time * time * (3 - 2 * time);
    const double level = std::sqrt(1 - 2 * (1 - correlation) * rise * (1 - rise));
    ramps_[0][t] = static_cast<float>((1 - rise) / level);
    ramps_[1][t] = static_cast<float>(rise / level);
  }
  if (to.rows > from.rows) std::fill(outputs[from.rows], outputs[to.rows], 0.0F);
  simd::scale_columns(outputs.slice(0, from.rows), from, ramps_[0]);
  simd::add_scaled_columns(outputs.slice(0, to.rows), to, ramps_[1]);
}

}  // namespace sectord
