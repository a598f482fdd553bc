#include "core/render/source_pans.hpp"

#include <utility>

#include "core/math/curves.hpp"
#include "core/simd/elements.hpp"
#include "core/sources/tracker.hpp"

namespace sectord {
namespace {

/// Each hop, so that a band which lags the tracker catches up without a jump.
constexpr float kUrgeStep = 0.25F;

Turn turn_in(simd::ConstView row) { return {row[0][0], {row[0][1], row[0][2], row[0][3]}}; }

}  // namespace

SourcePans::SourcePans(const Plan& plan, const LiveControls& controls, bool alone)
    : plan_(plan),
      controls_(controls),
      step_(1 - kept_after(kTrackingHops * plan.framing.hop_ms(),
                           std::max(plan.settings.averaging_ms - RenderSettings().averaging_ms, 1e-3))),
      alone_(alone),
      folding_(to_float(plan.panner.mesh().folding)),
      rows_(kMaxSources, plan.mix_columns()),
      glide_(rows_),
      heard_turn_(controls.steering().turn),
      quaternion_(1, 4),
      turning_(quaternion_) {
  aim_turn();
  turning_.jump_to(quaternion_);
}

void SourcePans::place(int source) {
  const Steering& steering = controls_.steering();
  const Vec3 direction = controls_.treatments.played(source, steering.turn(shown_[source].direction));
  const float gain = controls_.tables->balance.direct_gain * steering.gains.toward(direction) *
                     controls_.treatments.gain(source);
  const simd::View row = rows_.view().slice(source, 1);
  if (plan_.source_columns > 0) std::fill(row[0], row[1], 0.0F);
  // A blend weighs the loudspeakers' signals against the linear ones, so there the sources must be among
  // them.
  if (plan_.source_columns > 0 && alone_) {
    row[0][plan_.panner.speaker_count() + source] = gain;
    return;
  }
  Panner::Pan pan = plan_.panner.pan(direction);
  for (float& corner : pan.gains) corner *= gain;
  simd::blend_rows(row.columns(0, folding_.cols()), folding_, &pan);
}

void SourcePans::follow(const TrackedSources& sources) {
  for (int k = 0; k < kMaxSources; ++k) {
    if (sources[k].presence == 0) continue;
    TrackedSource& shown = shown_[k];
    const bool is_new = std::exchange(shown.id, sources[k].id) != sources[k].id;
    shown.direction =
        normalised(shown.direction + (is_new ? 1 : step_) * (sources[k].direction - shown.direction));
    place(k);
    if (is_new) glide_.jump_to(rows_.view().slice(k, 1), k);
  }
}

void SourcePans::aim_turn() {
  // A quaternion and its negative are the same rotation. The nearer one takes the short way.
  const auto [cosine, axis] = controls_.steering().turn;
  const Turn last = turn_in(quaternion_);
  const double sign = cosine * last.cosine + dot(axis, last.axis) < 0 ? -1 : 1;
  std::ranges::copy(std::array{sign * cosine, sign * axis.x, sign * axis.y, sign * axis.z}, quaternion_[0]);
  turning_.go_to(quaternion_);
}

void SourcePans::step_turn() {
  turning_.step();
  const double norm = std::sqrt(simd::sum_of_squares(turning_.now()));
  const auto [cosine, axis] = turn_in(turning_.now());
  heard_turn_ =
      turning_.moving() && norm > 0 ? Turn{cosine / norm, 1 / norm * axis} : controls_.steering().turn;
}

void SourcePans::step(bool moved, bool alone) {
  if (std::exchange(alone_, alone) != alone || moved) {
    if (urge_ == 0) glide_.jump_to(rows_);
    for (int k = 0; k < kMaxSources; ++k) {
      if (shown_[k].id != 0) place(k);
    }
    aim_turn();
    gliding_hops_ = kGlideHops + 1;
  }
  urge_ = gliding_hops_ > 0 ? std::min(urge_ + kUrgeStep, 1.0F) : 0;
  if (gliding_hops_ == 0) return;
  --gliding_hops_;
  glide_.go_to(rows_);
  glide_.step();
  step_turn();
}

}  // namespace sectord
