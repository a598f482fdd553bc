#include "core/render/renderer.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {

Renderer::Renderer(std::shared_ptr<const Plan> plan)
    : plan_(std::move(plan)),
      analysis_(plan_->framing, static_cast<int>(plan_->channels.size()), plan_->encoder.tilt),
      encoder_(plan_->encoder, plan_->harmonic_bins),
      linear_(plan_->linear),
      synthesis_(plan_->framing, plan_->panner.speaker_count()),
      trimmed_(static_cast<int>(plan_->channels.size()), plan_->framing.hop),
      samples_(trimmed_.cols(), trimmed_.rows()),
      spectrum_(2 * plan_->framing.bins(), plan_->panner.speaker_count()),
      room_(plan_->room, plan_->framing.hop) {
  bands_.reserve(plan_->bands.size());
  std::vector<Band> edges;
  for (const BandPlan& band : plan_->bands) {
    Workspace& workspace = workspaces_.try_emplace(band.band.order, *plan_, band.band.order).first->second;
    bands_.emplace_back(*plan_, band, workspace, times_);
    edges.push_back(band.band);
  }
  if (const double share = plan_->settings.parametric_share(); share > 0 && share < 1)
    blender_.emplace(plan_->framing, edges, plan_->panner.speaker_count(), share);
  for (int bus = 0; bus < kBusCount; ++bus) {
    if (const auto& tables = plan_->taps[bus]) taps_[bus].emplace(*tables);
  }
  if (plan_->head && plan_->ear_filters)
    headphones_.emplace(*plan_->head, *plan_->ear_filters, plan_->framing.hop);
}

void Renderer::analyse_and_mix(RawSpectrum raw) {
  const simd::ConstView harmonics = encoder_.process(raw);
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
    bands_[i].analyse();
    if (plan_->settings.parametric_share() > 0) bands_[i].mix(spectrum_.view().bins(first_bin, bin_count));
  }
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
  const RawSpectrum raw = analysis_.process(samples_);
  times_.charge(Stage::kFilterBank);
  analyse_and_mix(raw);
  const simd::ConstView panned = panned_samples();
  times_.charge(Stage::kFilterBank);
  PerBus<simd::ConstView> outputs{};
  const bool for_headphones = plan_->settings.binaural.use == Binaural::Use::kAsLayout;
  if (!for_headphones) outputs[kSpeakerBus] = room_.process(panned, noise);
  if (headphones_) {
    headphones_->play_loudspeakers(panned);
    outputs[for_headphones ? kSpeakerBus : kMonitorBus] = headphones_->ears();
  }
  for (int bus = 0; bus < kBusCount; ++bus) {
    if (auto& tap = taps_[bus]) outputs[bus] = tap->process(samples_);
  }
  times_.charge(Stage::kOutput);
  return outputs;
}

void Renderer::report(AnalysisFrame& frame) const {
  frame.band_count = 0;
  frame.source_count = 0;
  for (const BandRenderer& band : bands_) band.report(frame);
}

}  // namespace sectord
