#include "clients/tool/cli/engine_job.hpp"

#include <utility>

#include "clients/tool/cli/console.hpp"
#include "clients/tool/signal/aligned_stream.hpp"
#include "clients/tool/take/fit.hpp"
#include "clients/tool/take/input_check.hpp"
#include "clients/tool/take/venue.hpp"
#include "config/schema/layouts.hpp"
#include "core/engine/engine.hpp"
#include "core/layout/coverage.hpp"
#include "core/layout/speakers.hpp"
#include "core/math/decibels.hpp"

namespace sectord::tool {
namespace {

/// Spends no time on the other buses.
RenderSettings only_for(Bus bus, RenderSettings settings) {
  const Preserve preserve = settings.sector_output.value_or(Preserve::kAmplitude);
  settings.ambix_output = bus == kAmbixBus;
  settings.sector_output = bus == kSectorBus ? std::optional(preserve) : std::nullopt;
  if (bus != kBeamBus) settings.beams.clear();
  if (bus == kBeamBus && settings.beams.empty()) settings.beams = {{.follow = Beam::Follow::kTalker}};
  if (bus != kSpeakerBus) settings.mode = Mode::kLinear;
  if (bus != kSpeakerBus || settings.binaural.use == Binaural::Use::kMonitor) settings.binaural = {};
  return settings;
}

/// The libraries behind a design are not all made for threads.
std::mutex& design_mutex() {
  static std::mutex mutex;
  return mutex;
}

}  // namespace

void EngineJob::declare(Options& options) {
  files_.declare(options);
  output_.declare(options);
  settings_.declare(options);
  if (bus_ != kSpeakerBus) return;
  options.flag("--no-room", no_room_,
               "Leave out the config's mute, gain, trims, delays, EQ, bass management and ceiling");
  delivery_.declare(options);
}

void EngineJob::run(const std::function<void(const PlanSummary&)>& done) const {
  v1::Settings settings = settings_.read().settings;
  const config::Update assigned = settings_.assigned();
  if (bus_ == kSpeakerBus) {
    if (no_room_) settings = without_venue(settings, assigned.settings);
    std::ranges::for_each(venue_warnings(settings, assigned.settings), warn);
  }
  files_.run([&](Take& take, const std::string& path, Progress& progress) {
    done(write(take, with_own_microphone(take, settings, assigned), path, progress));
  });
}

PlanSummary EngineJob::write(Take& take, const v1::Settings& given, const std::string& path,
                             Progress& progress) const {
  const int sample_rate = take.shape().sample_rate;
  std::unique_lock designing(design_mutex());
  const Settings settings = core_settings(fit(take, given));
  check_claim(take, given);
  if (sample_rate < kMinSampleRate || sample_rate > kMaxSampleRate)
    fail("{} has a sample rate of {} Hz; allowed are {} to {}", take.name(), sample_rate, kMinSampleRate,
         kMaxSampleRate);
  const auto plan = design_plan(only_for(bus_, settings.render), sample_rate);
  const PlanSummary& design = summary(*plan);
  if (design.spot_channels > 0 && take.shape().channels == design.input_channels && bus_ == kSpeakerBus)
    warn(take.name() + " has no channels for the spots, so they are silent");
  const auto coverage = coverage_warning(directions_of(panned_speakers(settings.render.layout)));
  for (const std::string& warning : design.warnings) {
    if (bus_ == kSpeakerBus || warning != coverage) warn(warning);
  }
  if (bus_ == kSpeakerBus) std::ranges::for_each(settings.output_warnings, warn);
  Engine engine(plan, settings.output);
  designing.unlock();

  InputCheck check(settings.render);
  float least_limiter_gain = 1;
  const auto meters = std::make_unique<MeterFrame>();
  AlignedStream stream(
      take, design.bus_channels()[bus_], design.latency_frames,
      [&](std::span<const float* const> inputs, std::span<float* const> outputs, int frames) {
        PerBus<std::span<float* const>> buses;
        buses[bus_] = outputs;
        const std::span microphone =
            inputs.first(std::min<std::size_t>(inputs.size(), design.input_channels));
        engine.process_buses(microphone, buses, frames, inputs.subspan(microphone.size()));
        while (engine.read_meters(*meters)) {
          least_limiter_gain = std::min(least_limiter_gain, meters->limiter_gain);
          // The silence that pushes the end out is not the take's.
          if (std::cmp_less_equal(meters->frame_time, take.position())) check.add(*meters);
        }
      });
  if (bus_ == kSpeakerBus) {
    const v1::Layout* builtin = config::find_builtin_layout(given.layout());
    delivery_.write(output_, path, stream, settings.render, builtin == nullptr ? "" : builtin->name(),
                    progress);
  } else {
    output_.write(path, stream, progress);
  }

  check_claim(take, given);  // A pipe's tags may come last.
  for (const std::string& finding : check.findings()) warn(take.name() + ": " + finding);
  if (bus_ == kSpeakerBus && engine.limited_frames() > 0) {
    warn(fmt::format(
        "{}: the limiter acted for {:.2f} s, by up to {:.1f} dB; lower gain_db, or set limiter.enabled=false",
        take.name(), static_cast<double>(engine.limited_frames()) / sample_rate,
        std::abs(gain_to_db(least_limiter_gain))));
  }
  if (engine.invalid_samples() > 0) {
    warn(fmt::format("{} samples of {} were NaN, infinite or absurdly large, and were taken as silence",
                     engine.invalid_samples(), take.name()));
  }
  return design;
}

}  // namespace sectord::tool
