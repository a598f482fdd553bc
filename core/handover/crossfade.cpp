#include "core/handover/crossfade.hpp"

#include <cmath>

#include "core/simd/elements.hpp"

namespace sectord {

void Crossfade::compare(simd::ConstView from, simd::ConstView to) {
  from_energy_ += simd::sum_of_squares(from);
  to_energy_ += simd::sum_of_squares(to);
  simd::column_dots(ramps_[0], from.slice(0, std::min(from.rows, to.rows)), to);
  shared_energy_ += simd::sum(ramps_.view().slice(0, 1));
}

void Crossfade::fade(simd::View outputs, simd::ConstView from, simd::ConstView to, int hop, int hop_count) {
  // Against silence, a plain ramp is the smoothest.
  const double correlation =
      from_energy_ * to_energy_ == 0
          ? 1
          : std::clamp(shared_energy_ / std::sqrt(from_energy_ * to_energy_), -0.5, 1.0);
  for (int t = 0; t < ramps_.cols(); ++t) {
    const double time = (hop + (t + 1.0) / ramps_.cols()) / hop_count;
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
