#include "core/render/source_pans.hpp"

#include "core/sectors/spatial_filter_bank.hpp"

namespace sectord {

SourcePans::SourcePans(const Plan& plan)
    : plan_(plan), folding_(to_float(plan.panner.mesh().folding)), rows_(kMaxSources, plan.mix_columns()) {}

void SourcePans::follow(const TrackedSources& sources) {
  const double direct_gain = std::min(1 + plan_.settings.direct_diffuse_balance, 1.0);
  for (int k = 0; k < kMaxSources; ++k) {
    if (sources[k].presence == 0) continue;
    const auto gain =
        static_cast<float>(direct_gain * gain_toward(plan_.settings.direction_gains, sources[k].direction));
    if (plan_.source_columns > 0) {
      rows_[k][plan_.panner.speaker_count() + k] = gain;
      continue;
    }
    Panner::Pan pan = plan_.panner.pan(sources[k].direction);
    for (float& corner : pan.gains) corner *= gain;
    simd::blend_rows(rows_.view().slice(k, 1), folding_, &pan);
  }
}

}  // namespace sectord
