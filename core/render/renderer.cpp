#include "core/render/renderer.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {

Renderer::Renderer(std::shared_ptr<const Plan> plan)
    : plan_(std::move(plan)),
      analysis_(plan_->framing, static_cast<int>(plan_->channels.size()), plan_->encoder.prefilter),
      encoder_(plan_->encoder, plan_->harmonic_bins),
      tracker_(plan_->tracking_ranges, plan_->framing),
      pans_(*plan_),
      scout_(*plan_),
      separation_(plan_->framing.bins(), plan_->summary.input_channels, plan_->summary.input_order),
      linear_(plan_->linear),
      synthesis_(plan_->framing, plan_->mix_columns()),
      trimmed_(static_cast<int>(plan_->channels.size()), plan_->framing.hop),
      samples_(trimmed_.cols(), trimmed_.rows()),
      spectrum_(2 * plan_->framing.bins(), plan_->mix_columns()),
      sector_gains_(1, kMaxSectorsPerBand),
      room_(plan_->room, plan_->framing.hop) {
  const SourceScene scene{tracker_.sources(), pans_, separation_, sector_gains_};
  bands_.reserve(plan_->bands.size());
  std::vector<Band> edges;
  for (const BandPlan& band : plan_->bands) {
    Workspace& workspace = workspaces_.try_emplace(band.band.order, *plan_, band.band.order).first->second;
    bands_.emplace_back(*plan_, band, workspace, scene, times_);
    edges.push_back(band.band);
  }
  if (const double share = plan_->settings.parametric_share(); share > 0 && share < 1)
    blender_.emplace(plan_->framing, edges, plan_->panner.speaker_count(), share);
  for (int bus = 0; bus < kBusCount; ++bus) {
    if (const auto& tables = plan_->taps[bus]) taps_[bus].emplace(*tables);
  }
  if (plan_->gain_learning) gain_learner_.emplace(*plan_->gain_learning, plan_->framing);
  if (plan_->head && plan_->ear_filters)
    headphones_.emplace(*plan_->head, *plan_->ear_filters, plan_->framing.hop);
}

void Renderer::follow_sources() {
  pans_.follow(tracker_.sources());
  separation_.aim(tracker_.sources());
}

void Renderer::analyse_and_mix(RawSpectrum raw) {
  const simd::ConstView harmonics = encoder_.process(raw);
  times_.charge(Stage::kEncoder);
  if (tracker_.process(harmonics)) follow_sources();
  times_.charge(Stage::kTracking);
  for (std::size_t i = 0; i < bands_.size(); ++i) {
    const auto [first_bin, bin_count, order] = bands_[i].band();
    const simd::View frame = bands_[i].next_frame();
    if (order > 0) {
      simd::scale_columns(frame, harmonics.bins(first_bin, bin_count), plan_->bands[i].input_gains[0]);
    } else {
      simd::hann_spectrum(frame, raw.around(first_bin, bin_count));
      simd::multiply_spectra(frame, frame, plan_->capsule_filter.view().bins(first_bin + 1, bin_count));
    }
    times_.charge(Stage::kEncoder);
    scout_.listen(static_cast<int>(i), frame);
    times_.charge(Stage::kTracking);
    bands_[i].analyse(i > 0 ? &bands_[i - 1] : nullptr);
    if (plan_->settings.parametric_share() > 0) bands_[i].mix(spectrum_.view().bins(first_bin, bin_count));
  }
  scout_.report(tracker_);
  times_.charge(Stage::kTracking);
}

simd::ConstView Renderer::panned_samples() {
  if (!linear_) return synthesis_.process(spectrum_);
  const simd::ConstView linear = linear_->process(samples_);
  if (!blender_) return linear;
  blender_->weigh(spectrum_);
  return blender_->add(synthesis_.process(spectrum_), linear);
}

PerBus<simd::ConstView> Renderer::process(simd::ConstView inputs, const NoiseHop& noise) {
  times_.start();
  for (int i = 0; i < trimmed_.rows(); ++i)
    simd::scale(trimmed_.view().slice(i, 1), static_cast<float>(plan_->trims[i]),
                inputs.slice(plan_->channels[i], 1));
  simd::transpose(samples_, trimmed_);
  if (gain_learner_) simd::scale_columns(samples_, samples_, gain_learner_->gains());
  const RawSpectrum raw = analysis_.process(samples_);
  if (gain_learner_) gain_learner_->observe(raw);
  times_.charge(Stage::kFilterBank);
  analyse_and_mix(raw);
  const simd::ConstView panned = panned_samples();
  times_.charge(Stage::kFilterBank);
  PerBus<simd::ConstView> outputs{};
  const bool for_headphones = plan_->settings.binaural.use == Binaural::Use::kAsLayout;
  if (!for_headphones) outputs[kSpeakerBus] = room_.process(panned, noise);
  if (headphones_) {
    headphones_->play_loudspeakers(panned);
    for (int k = 0; k < plan_->source_columns; ++k)
      headphones_->add_source(k, panned, plan_->panner.speaker_count() + k, pans_.direction(k));
    outputs[for_headphones ? kSpeakerBus : kMonitorBus] = headphones_->ears();
  }
  for (int bus = 0; bus < kBusCount; ++bus) {
    if (auto& tap = taps_[bus]) outputs[bus] = tap->process(samples_);
  }
  times_.charge(Stage::kOutput);
  return outputs;
}

void Renderer::report(AnalysisFrame& frame) const {
  const TrackedSources& sources = tracker_.sources();
  PerSource energies{};
  frame.band_count = 0;
  for (const BandRenderer& band : bands_) band.report(frame, energies);
  frame.source_count = 0;
  for (int k = 0; k < kMaxSources; ++k) {
    const auto [x, y, z] = sources[k].direction;
    if (sources[k].id != 0)
      frame.sources[frame.source_count++] = {sources[k].id, static_cast<float>(x), static_cast<float>(y),
                                             static_cast<float>(z), energies[k]};
  }
}

void Renderer::adopt_gains(const Renderer& other) {
  if (!gain_learner_ || !other.gain_learner_ || plan_->settings.input != other.plan_->settings.input) return;
  const std::vector<int>& before = other.plan_->channels;
  for (int i = 0; i < std::ssize(plan_->channels); ++i) {
    if (const auto found = std::ranges::find(before, plan_->channels[i]); found != before.end())
      gain_learner_->resume(i, other.gain_learner_->gains()[found - before.begin()]);
  }
}

void Renderer::adopt(const Renderer& other) {
  adopt_gains(other);
  const Mounting& from = other.plan_->settings.microphone.mounting;
  const Mounting& to = plan_->settings.microphone.mounting;
  tracker_.adopt(other.tracker_, [&](Vec3 in_room) {
    return to.to_room({dot(in_room, from.to_room({1, 0, 0})), dot(in_room, from.to_room({0, 1, 0})),
                       dot(in_room, from.to_room({0, 0, 1}))});
  });
  follow_sources();
}

}  // namespace sectord
