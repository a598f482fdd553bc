#include "core/render/renderer.hpp"

#include <utility>

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

/// The matrices go on following for this long after a move, so that a held note's rests on a long average.
constexpr double kAfterMoveMs = 200;

LiveControls first_controls(const ControlTables* tables, const Framing& framing) {
  return {tables, tables->parametric_share > 0, false, Treatments(framing.hop_ms())};
}

}  // namespace

Renderer::Renderer(std::shared_ptr<const Plan> plan, const std::optional<Controls>& controls)
    : plan_(std::move(plan)),
      feed_(*plan_, controls.value_or(Controls(plan_->settings))),
      controls_(first_controls(feed_.fetch(), plan_->framing)),
      last_steering_(&controls_.steering()),
      last_balance_(controls_.tables->balance),
      linear_runs_(controls_.tables->parametric_share < 1),
      trims_(controls_.tables->capsule_gains),
      analysis_(plan_->framing, static_cast<int>(plan_->channels.size()), plan_->encoder.prefilter),
      encoder_(plan_->encoder, plan_->harmonic_bins),
      tracker_(plan_->tracking_ranges, plan_->framing),
      pans_(*plan_, controls_, !linear_runs_),
      scout_(*plan_),
      separation_(plan_->framing.bins(), plan_->summary.input_channels, plan_->summary.input_order),
      linear_(plan_->linear, controls_.steering().linear),
      synthesis_(plan_->framing, plan_->mix_columns()),
      trimmed_(static_cast<int>(plan_->channels.size()), plan_->framing.hop),
      samples_(trimmed_.cols(), trimmed_.rows()),
      spectrum_(2 * plan_->framing.bins(), plan_->mix_columns()),
      sector_gains_(1, kMaxSectorsPerBand),
      room_(plan_->room, controls_.tables->feed_gains, plan_->framing.hop) {
  const SourceScene scene{tracker_.sources(), pans_, separation_, sector_gains_};
  bands_.reserve(plan_->bands.size());
  std::vector<Band> edges;
  for (const BandPlan& band : plan_->bands) {
    Workspace& workspace = workspaces_.try_emplace(band.band.order, *plan_, band.band.order).first->second;
    bands_.emplace_back(*plan_, band, workspace, scene, controls_, times_);
    edges.push_back(band.band);
  }
  if (plan_->settings.mode == Mode::kParametric) {
    blender_.emplace(plan_->framing, edges, plan_->panner.speaker_count(), plan_->mix_columns(),
                     plan_->timing.lookahead_hops, controls_.tables->parametric_share);
  }
  for (int bus = 0; bus < kBusCount; ++bus) {
    if (const auto& tables = plan_->taps[bus]) taps_[bus].emplace(*tables, controls_.steering().taps[bus]);
  }
  if (const auto& learning = controls_.tables->gain_learning)
    gain_learner_.emplace(*learning, plan_->framing);
  if (plan_->head && plan_->ear_filters && plan_->turning)
    headphones_.emplace(*plan_->head, *plan_->ear_filters, *plan_->turning, plan_->framing.hop);
  if (plan_->summary.spot_channels > 0) spots_.emplace(*plan_, controls_);
  if (plan_->summary.beam_channels > 0) beams_.emplace(*plan_, controls_, scene);
}

/// Returns whether anything has moved that the mixing depends on.
bool Renderer::take_tables(const ControlTables& tables) {
  controls_.tables = &tables;
  room_.go_to(tables.feed_gains);
  if (gain_learner_ && tables.gain_learning) {
    // A new trim takes the place of what was learnt.
    for (int q = 0; q < samples_.cols(); ++q) {
      const float learnt = gain_learner_->gains()[q];
      if (learnt != 1 && !tables.gain_learning->learns(q)) trims_.scale_column(q, learnt);
    }
    gain_learner_->follow(*tables.gain_learning);
  }
  const bool trimmed = trims_.go_to(tables.capsule_gains);
  const bool blended = blender_ && blender_->go_to(tables.parametric_share);
  const bool balanced = std::exchange(last_balance_, tables.balance) != tables.balance;
  const bool steered = std::exchange(last_steering_, tables.steering.get()) != tables.steering.get();
  if (steered) {
    if (linear_runs_) linear_.go_to(tables.steering->linear);
    for (int bus = 0; bus < kBusCount; ++bus) {
      if (auto& tap = taps_[bus]) tap->go_to(tables.steering->taps[bus]);
    }
  }
  if (steered || balanced) std::ranges::for_each(bands_, &BandRenderer::follow_controls);
  return trimmed || steered || balanced || (blended && !controls_.parametric);
}

void Renderer::follow_controls() {
  const ControlTables* tables = feed_.fetch();
  bool moved = tables != nullptr && take_tables(*tables);
  if (tables != nullptr) turn_sources();
  moved |= controls_.treatments.step(controls_.tables->source_gains, in_room_);
  moving_hops_ = moved ? plan_->framing.hops_in(kAfterMoveMs) : std::max(moving_hops_ - 1, 0);
  controls_.moving = moving_hops_ > 0;
  trims_.step();
  if (!blender_) return;

  blender_->step();
  if (blender_->needs_linear() && !linear_runs_) linear_.wake(controls_.steering().linear);
  linear_runs_ = blender_->needs_linear();
  if (const bool runs = blender_->needs_parametric(); std::exchange(controls_.parametric, runs) != runs) {
    for (BandRenderer& band : bands_) band.set_parametric(runs);
  }
  pans_.step(moved, !linear_runs_);
}

void Renderer::trim(simd::ConstView inputs) {
  for (int i = 0; i < trimmed_.rows(); ++i) {
    const simd::View row = trimmed_.view().slice(i, 1);
    if (plan_->has_measured_gains()) {
      simd::scale(row, 1, inputs.slice(plan_->channels[i], 1));
    } else {
      trims_.apply(row, i, inputs.slice(plan_->channels[i], 1));
    }
  }
}

void Renderer::turn_sources() {
  in_room_ = tracker_.sources();
  for (TrackedSource& source : in_room_) source.direction = controls_.steering().turn(source.direction);
}

void Renderer::follow_sources() {
  turn_sources();
  pans_.follow(tracker_.sources());
  separation_.aim(tracker_.sources());
}

void Renderer::analyse_and_mix(RawSpectrum raw) {
  const simd::ConstView harmonics = encoder_.process(raw);
  times_.charge(Stage::kEncoder);
  if (tracker_.process(harmonics)) follow_sources();
  if (beams_) beams_->aim(in_room_);
  times_.charge(Stage::kTracking);
  for (std::size_t i = 0; i < bands_.size(); ++i) {
    const auto [first_bin, bin_count, order] = bands_[i].band();
    const simd::View frame = bands_[i].next_frame();
    if (order > 0) {
      simd::scale_columns(frame, harmonics.bins(first_bin, bin_count), plan_->bands[i].input_gains[0]);
    } else {
      simd::hann_spectrum(frame, raw.around(first_bin, bin_count));
      simd::multiply_spectra(frame, frame, plan_->capsule_filter.view().bins(first_bin + 1, bin_count));
      if (plan_->has_measured_gains()) simd::scale_columns(frame, frame, trims_.now()[0]);
    }
    times_.charge(Stage::kEncoder);
    scout_.listen(static_cast<int>(i), frame);
    if (beams_) beams_->listen(static_cast<int>(i), frame, bands_[i].sources());
    times_.charge(Stage::kTracking);
    bands_[i].analyse(i > 0 ? &bands_[i - 1] : nullptr);
    if (controls_.parametric) bands_[i].mix(spectrum_.view().bins(first_bin, bin_count));
  }
  scout_.report(tracker_);
  times_.charge(Stage::kTracking);
}

simd::ConstView Renderer::panned_samples() {
  if (!linear_runs_) return synthesis_.process(spectrum_);
  const simd::ConstView linear = linear_.process(samples_);
  if (!blender_ || !controls_.parametric) return linear;
  blender_->weigh(spectrum_);
  return blender_->add(synthesis_.process(spectrum_), linear);
}

PerBus<simd::ConstView> Renderer::process(simd::ConstView inputs, const NoiseHop& noise, const Turn& head) {
  times_.start();
  follow_controls();
  trim(inputs);
  simd::transpose(samples_, trimmed_);
  if (gain_learner_) simd::scale_columns(samples_, samples_, gain_learner_->gains());
  const RawSpectrum raw = analysis_.process(samples_);
  if (gain_learner_) gain_learner_->observe(raw);
  times_.charge(Stage::kFilterBank);
  analyse_and_mix(raw);
  simd::ConstView panned = panned_samples();
  times_.charge(Stage::kFilterBank);
  if (spots_) {
    spots_->take(inputs.slice(kMaxInputChannels, plan_->summary.spot_channels), in_room_);
    panned = spots_->with_speakers(panned);
  }
  PerBus<simd::ConstView> outputs{};
  const bool for_headphones = plan_->settings.binaural.use == Binaural::Use::kAsLayout;
  if (!for_headphones) outputs[kSpeakerBus] = room_.process(panned, noise);
  if (headphones_) {
    headphones_->play_loudspeakers(panned, head);
    for (int k = 0; controls_.parametric && k < plan_->source_columns; ++k)
      headphones_->add_source(k, panned, plan_->panner.speaker_count() + k, pans_.direction(k));
    outputs[for_headphones ? kSpeakerBus : kMonitorBus] = headphones_->ears();
  }
  for (int bus = 0; bus < kBusCount; ++bus) {
    if (auto& tap = taps_[bus])
      outputs[bus] = tap->process(samples_, bus == kAmbixBus && spots_ ? &*spots_ : nullptr);
  }
  if (beams_) outputs[kBeamBus] = beams_->finish();
  times_.charge(Stage::kOutput);
  return outputs;
}

void Renderer::report(AnalysisFrame& frame) const {
  const TrackedSources& sources = tracker_.sources();
  PerSource energies{};
  frame.band_count = 0;
  for (const BandRenderer& band : bands_) band.report(frame, energies);
  const Turn& turn = controls_.steering().turn;
  if (!turn.is_none()) {
    const AnalysisFrame::Band& last = frame.bands[frame.band_count - 1];
    for (AnalysisFrame::Sector& sector :
         std::span(frame.sectors).first(last.first_sector + last.sector_count)) {
      const auto [x, y, z] = turn({sector.x, sector.y, sector.z});
      sector = {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z), sector.energy};
    }
  }
  frame.source_count = 0;
  for (int k = 0; k < kMaxSources; ++k) {
    const auto [x, y, z] = turn(sources[k].direction);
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
  controls_.treatments = other.controls_.treatments;
  if (spots_ && other.spots_) spots_->adopt(*other.spots_);
  if (beams_ && other.beams_) beams_->adopt(*other.beams_);
  const Mounting from{other.plan_->settings.microphone.mounting.position};
  const Mounting to{plan_->settings.microphone.mounting.position};
  tracker_.adopt(other.tracker_, [&](Vec3 in_room) {
    return to.to_room({dot(in_room, from.to_room({1, 0, 0})), dot(in_room, from.to_room({0, 1, 0})),
                       dot(in_room, from.to_room({0, 0, 1}))});
  });
  follow_sources();
}

}  // namespace sectord
