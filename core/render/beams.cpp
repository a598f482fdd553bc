#include "core/render/beams.hpp"

#include "core/math/decibels.hpp"
#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

/// A source this near is what the beam is meant for. Any further off gets a null.
constexpr double kMeantDeg = 20;
/// A bin is halved where the beam holds this share of the rest: about what a real microphone lets leak.
constexpr float kLeakShare = 0.04F;
constexpr double kHushAveragingMs = 8;

/// A model without the capsules' size promises more treble than real ones give, and a beam, unlike the
/// renderer, has only the model to go by. This makes up most of what capsules like an em32's lose.
float treble_lift(const std::optional<Array>& array, double frequency_hz) {
  if (!array || array->baffle != Baffle::kRigid || array->capsule_diameter_m > 0) return 1;
  Array real = *array;
  real.capsule_diameter_m = std::min(em32().radius_m, array->radius_m) / 3;
  return static_cast<float>(
      std::pow(diffuse_field_gain(*array, frequency_hz) / diffuse_field_gain(real, frequency_hz), 0.7));
}

}  // namespace

Beams::Beams(const Plan& plan, const LiveControls& controls, const SourceScene& scene)
    : plan_(plan),
      controls_(controls),
      sources_(scene.sources),
      talker_(plan.framing.hop_ms()),
      workspace_(plan.framing.bins(), plan.summary.input_channels, plan.summary.input_order),
      spectrum_(2 * plan.framing.bins(), plan.summary.beam_channels),
      levels_(1, plan.framing.bins()),
      mean_levels_(levels_),
      mean_energies_(plan.framing.bins(), spectrum_.cols()),
      wanted_gains_(1, spectrum_.cols()),
      outputs_(spectrum_.cols(), plan.framing.hop),
      gains_(wanted_gains_),
      synthesis_(plan.framing, spectrum_.cols()),
      delays_(spectrum_.cols(), DelayLine(plan.timing.lookahead_hops * plan.framing.hop)) {
  const BeamScene shared{scene.sources, scene.workspace, aims_, workspace_, spectrum_.cols()};
  for (int bin = 0; bin < plan.framing.bins(); ++bin)
    lifts_.push_back(treble_lift(plan.array, bin * plan.framing.bin_hz()));
  int dealt = 0;
  for (const BandPlan& band : plan.bands) {
    std::vector<BeamFilters>& zones = bands_.emplace_back();
    for (const Zone& zone : band.zones) zones.emplace_back(zone, shared, dealt++, plan.framing.hop_ms());
  }
}

void Beams::adopt(const Beams& other) {
  followers_ = other.followers_;
  talker_ = other.talker_;
}

void Beams::aim(const TrackedSources& in_room) {
  const int talker = talker_.step(in_room, energies_);
  energies_ = {};
  for (int b = 0; b < spectrum_.cols(); ++b) {
    const Beam& beam = controls_.tables->beams[b];
    const Vec3 aim = followers_[b].step(unit_vector(beam.azimuth_deg, beam.elevation_deg),
                                        beam.follow == Beam::Follow::kSource, in_room);
    const int source =
        beam.follow == Beam::Follow::kTalker && talker >= 0 ? talker : source_near(in_room, aim, kMeantDeg);
    aims_[b] =
        source >= 0 ? sources_[source] : TrackedSource{.direction = controls_.steering().turn.inverse()(aim)};
    aims_[b].presence = 1;
    wanted_gains_[0][b] = beam.mute ? 0 : static_cast<float>(db_to_gain(beam.gain_db));
  }
  workspace_.aim(aims_);
}

void Beams::listen(int band, simd::ConstView frame, const BandSources& sources) {
  const BandPlan& own = plan_.bands[band];
  for (std::size_t i = 0; i < own.zones.size(); ++i) {
    const Zone& zone = own.zones[i];
    const Separator& separator = sources.separators()[i];
    const int first = own.band.first_bin + zone.first_bin;
    bands_[band][i].process(spectrum_.view().bins(first, zone.bin_count), levels_[0] + first,
                            frame.bins(zone.first_bin, zone.bin_count), separator);
    for (int k = 0; k < kMaxSources; ++k) energies_[k] += separator.energies()[k];
  }
}

// In the bass a null is only as deep as the capsules are alike. A bin that holds just such a leak is lowered.
void Beams::hush() {
  const float kept = kept_after(plan_.framing.hop_ms(), kHushAveragingMs);
  simd::combine(mean_levels_, kept, mean_levels_, 1 - kept, levels_);
  for (int bin = 0; bin < mean_energies_.rows(); ++bin) {
    float* __restrict real = spectrum_[2 * bin];
    float* __restrict imaginary = spectrum_[2 * bin + 1];
    float* __restrict energies = mean_energies_[bin];
    const float level = mean_levels_[0][bin];
    const float lift = lifts_[bin];
    for (int b = 0; b < kMaxBeams; ++b) {
      energies[b] = kept * energies[b] + (1 - kept) * (real[b] * real[b] + imaginary[b] * imaginary[b]);
      const float gain = lift * energies[b] / ((1 - kLeakShare) * energies[b] + kLeakShare * level + 1e-30F);
      real[b] *= gain;
      imaginary[b] *= gain;
    }
  }
}

simd::ConstView Beams::finish() {
  hush();
  simd::transpose(outputs_, synthesis_.process(spectrum_));
  gains_.go_to(wanted_gains_);
  gains_.step();
  for (int b = 0; b < outputs_.rows(); ++b) {
    const simd::View row = outputs_.view().slice(b, 1);
    delays_[b].process(std::span(row[0], row.cols));
    gains_.apply(row, b, row);
  }
  return outputs_;
}

}  // namespace sectord
