#include "core/render/renderer.hpp"

#include "core/simd/elements.hpp"

namespace sectord {

Renderer::Renderer(std::shared_ptr<const Plan> plan)
    : plan_(std::move(plan)),
      analysis_(plan_->framing, static_cast<int>(plan_->channels.size())),
      encoder_(plan_->encoder, plan_->harmonic_bins),
      synthesis_(plan_->framing, plan_->panner.speaker_count()),
      trimmed_(static_cast<int>(plan_->channels.size()), plan_->framing.hop),
      spectrum_(2 * plan_->framing.bins(), plan_->panner.speaker_count()),
      room_(plan_->room, plan_->framing.hop) {
  bands_.reserve(plan_->bands.size());
  for (const BandPlan& band : plan_->bands) {
    Workspace& workspace = workspaces_.try_emplace(band.band.order, *plan_, band.band.order).first->second;
    bands_.emplace_back(*plan_, band, workspace, times_);
    blenders_.emplace_back(plan_->framing, plan_->settings.parametric_share());
  }
  for (int bus = 0; bus < kBusCount; ++bus) {
    if (const auto& tables = plan_->taps[bus])
      taps_[bus].emplace(*tables, plan_->framing, plan_->timing.lookahead_hops);
  }
  if (plan_->linear) linear_.emplace(*plan_->linear, plan_->framing, plan_->timing.lookahead_hops);
  if (plan_->ear_filters) binaural_.emplace(*plan_->ear_filters, plan_->framing);
}

simd::ConstView Renderer::with_linear(simd::ConstView linear) {
  if (plan_->settings.parametric_share() == 0) return linear;
  for (std::size_t i = 0; i < bands_.size(); ++i) {
    const Band& band = bands_[i].band();
    blenders_[i].blend(spectrum_.view().bins(band.first_bin, band.bin_count),
                       linear.bins(band.first_bin, band.bin_count));
  }
  return spectrum_;
}

PerBus<simd::ConstView> Renderer::process(simd::ConstView inputs, const NoiseHop& noise) {
  times_.start();
  for (int i = 0; i < trimmed_.rows(); ++i)
    simd::scale(trimmed_.view().slice(i, 1), static_cast<float>(plan_->trims[i]),
                inputs.slice(plan_->channels[i], 1));
  const RawSpectrum raw = analysis_.process(trimmed_);
  times_.charge(Stage::kFilterBank);
  const bool parametric = plan_->settings.parametric_share() > 0;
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
    if (parametric) bands_[i].mix(spectrum_.view().bins(first_bin, bin_count));
  }
  const simd::ConstView spectrum = linear_ ? with_linear(linear_->process(raw)) : spectrum_;
  times_.charge(Stage::kMixing);
  PerBus<simd::ConstView> outputs{};
  const bool for_headphones = plan_->settings.binaural.use == Binaural::Use::kAsLayout;
  if (!for_headphones) {
    const simd::ConstView panned = synthesis_.process(spectrum);
    times_.charge(Stage::kFilterBank);
    outputs[kSpeakerBus] = room_.process(panned, noise);
  }
  if (binaural_) outputs[for_headphones ? kSpeakerBus : kMonitorBus] = binaural_->process(spectrum);
  for (int bus = 0; bus < kBusCount; ++bus) {
    if (auto& tap = taps_[bus]) outputs[bus] = tap->process(raw);
  }
  times_.charge(Stage::kOutput);
  return outputs;
}

void Renderer::report(AnalysisFrame& frame) const {
  frame.band_count = 0;
  for (const BandRenderer& band : bands_) band.report(frame);
}

}  // namespace sectord
