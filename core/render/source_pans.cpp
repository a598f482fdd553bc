#include "core/render/source_pans.hpp"

#include <utility>

#include "core/math/curves.hpp"
#include "core/sectors/spatial_filter_bank.hpp"
#include "core/sources/tracker.hpp"

namespace sectord {

SourcePans::SourcePans(const Plan& plan)
    : plan_(plan),
      step_(1 - kept_after(kTrackingHops * plan.framing.hop_ms(),
                           std::max(plan.settings.averaging_ms - RenderSettings().averaging_ms, 1e-3))),
      folding_(to_float(plan.panner.mesh().folding)),
      rows_(kMaxSources, plan.mix_columns()) {}

void SourcePans::follow(const TrackedSources& sources) {
  const double direct_gain = std::min(1 + plan_.settings.direct_diffuse_balance, 1.0);
  for (int k = 0; k < kMaxSources; ++k) {
    if (sources[k].presence == 0) continue;
    TrackedSource& shown = shown_[k];
    const bool is_new = std::exchange(shown.id, sources[k].id) != sources[k].id;
    shown.direction =
        normalised(shown.direction + (is_new ? 1 : step_) * (sources[k].direction - shown.direction));
    const auto gain =
        static_cast<float>(direct_gain * gain_toward(plan_.settings.direction_gains, shown.direction));
    if (plan_.source_columns > 0) {
      rows_[k][plan_.panner.speaker_count() + k] = gain;
      continue;
    }
    Panner::Pan pan = plan_.panner.pan(shown.direction);
    for (float& corner : pan.gains) corner *= gain;
    simd::blend_rows(rows_.view().slice(k, 1), folding_, &pan);
  }
}

}  // namespace sectord
