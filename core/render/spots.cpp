#include "core/render/spots.hpp"

#include <numeric>
#include <utility>

#include "core/math/decibels.hpp"
#include "core/output/equaliser.hpp"
#include "core/sphere/direction_kernels.hpp"
#include "core/sphere/turn.hpp"

namespace sectord {
namespace {

/// A wide spot is this many points on an arc.
constexpr int kArcPoints = 24;

int delay_frames(const Plan& plan, double delay_ms) {
  const int field = plan.framing.window + (plan.timing.lookahead_hops - 1) * plan.framing.hop;
  return field + static_cast<int>(std::lround(std::clamp(delay_ms, 0.0, kLongestSpotDelayMs) *
                                              plan.framing.sample_rate / 1000));
}

}  // namespace

Spots::Spots(const Plan& plan, const LiveControls& controls)
    : plan_(plan),
      controls_(controls),
      delays_(plan.summary.spot_channels,
              MovingDelay(delay_frames(plan, kLongestSpotDelayMs), kGlideHops * plan.framing.hop)),
      high_passes_(plan.summary.spot_channels),
      samples_(plan.framing.hop, plan.summary.spot_channels),
      folding_(to_float(plan.panner.mesh().folding)),
      points_(3, kArcPoints),
      point_gains_(kArcPoints, folding_.cols()),
      point_harmonics_(plan.summary.ambix_channels, kArcPoints),
      speakers_(samples_.cols(), plan.mix_columns(), plan.framing.hop) {
  if (plan.settings.spots_in_ambix && plan.settings.ambix_output)
    ambix_.emplace(samples_.cols(), plan.summary.ambix_channels, plan.framing.hop);
  for (int i = 0; i < samples_.cols(); ++i) {
    if (const double hz = plan.settings.spots[i].high_pass_hz; hz > 0)
      high_passes_.set(
          i, design_section({.type = EqBand::Type::kHighPass, .frequency_hz = hz}, plan.framing.sample_rate));
  }
}

void Spots::place(int spot, const Placing& placing) {
  const int count = placing.width_deg > 0 ? kArcPoints : 1;
  const double step_deg = placing.width_deg / count;
  const Turn next = count > 1 ? Turn::of({.yaw_deg = step_deg}) : Turn();
  Vec3 point = count > 1 ? Turn::of({.yaw_deg = (step_deg - placing.width_deg) / 2})(placing.direction)
                         : placing.direction;
  std::array<Panner::Pan, kArcPoints> pans;
  for (int i = 0; i < count; ++i, point = next(point)) {
    pans[i] = plan_.panner.pan(point);
    points_[0][i] = static_cast<float>(point.x);
    points_[1][i] = static_cast<float>(point.y);
    points_[2][i] = static_cast<float>(point.z);
  }
  const simd::View gains = point_gains_.view().slice(0, count);
  simd::blend_rows(gains, folding_, pans.data());
  float* row = speakers_.rows[spot];
  simd::column_dots(row, gains, gains);
  for (int l = 0; l < gains.cols; ++l) row[l] = placing.gain * std::sqrt(row[l] / static_cast<float>(count));
  if (!ambix_) return;
  simd::harmonics(point_harmonics_, points_);
  for (int k = 0; k < point_harmonics_.rows(); ++k) {
    const float sum = std::accumulate(point_harmonics_[k], point_harmonics_[k] + count, 0.0F);
    ambix_->rows[spot][k] =
        placing.gain * sum / static_cast<float>(count) / std::sqrt(static_cast<float>(2 * order_of(k) + 1));
  }
}

void Spots::take(simd::ConstView inputs, const TrackedSources& in_room) {
  for (int i = 0; i < samples_.cols(); ++i) {
    const Spot& spot = controls_.tables->spots[i];
    delays_[i].process(samples_[0] + i, samples_.view().stride, std::span(inputs[i], inputs.cols),
                       delay_frames(plan_, spot.delay_ms));
    const Placing placing{
        followers_[i].step(unit_vector(spot.azimuth_deg, spot.elevation_deg), spot.follows, in_room),
        spot.width_deg,
        spot.mute ? 0 : static_cast<float>((spot.inverted ? -1 : 1) * db_to_gain(spot.gain_db))};
    if (std::exchange(placed_[i], placing) != placing) place(i, placing);
  }
  high_passes_.process(samples_);
}

simd::ConstView Spots::Send::add(simd::ConstView others, simd::ConstView samples) {
  glide.go_to(rows);
  glide.step();
  simd::scale(sum, 1, others);
  mix.apply(sum, 1, samples, glide.before(), glide.now());
  return sum;
}

}  // namespace sectord
