#include "clients/tool/cli/engine_job.hpp"

#include "clients/tool/cli/console.hpp"
#include "clients/tool/signal/aligned_stream.hpp"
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
  if (bus != kSpeakerBus) settings.mode = Mode::kLinear;
  if (bus != kSpeakerBus || settings.binaural.use == Binaural::Use::kMonitor) settings.binaural = {};
  return settings;
}

}  // namespace

void EngineJob::declare(Options& options) {
  options.required("IN", input_,
                   "Recording of the capsules, or Ambisonics with --set input=ambix, n3d or fuma");
  output_.declare(options);
  settings_.declare(options);
}

PlanSummary EngineJob::write(Bus bus) const {
  output_.protect(input_);
  SoundReader file(input_, console_observer());
  const Settings settings = settings_.load_for(file);
  const int sample_rate = file.shape().sample_rate;
  if (sample_rate < kMinSampleRate || sample_rate > kMaxSampleRate) {
    fail("{} has a sample rate of {} Hz; allowed are {} to {}", file.name(), sample_rate, kMinSampleRate,
         kMaxSampleRate);
  }
  const auto plan = design_plan(only_for(bus, settings.render), sample_rate);
  const PlanSummary& design = summary(*plan);
  const auto coverage = coverage_warning(directions_of(panned_speakers(settings.render.layout)));
  for (const std::string& warning : design.warnings) {
    if (bus == kSpeakerBus || warning != coverage) warn(warning);
  }
  if (bus == kSpeakerBus) std::ranges::for_each(settings.output_warnings, warn);

  Engine engine(plan, settings.output);
  float least_limiter_gain = 1;
  AlignedStream stream(
      file, design.bus_channels()[bus], design.latency_frames,
      [&](std::span<const float* const> inputs, std::span<float* const> outputs, int frames) {
        PerBus<std::span<float* const>> buses;
        buses[bus] = outputs;
        engine.process_buses(inputs, buses, frames);
        for (MeterFrame meters; engine.read_meters(meters);)
          least_limiter_gain = std::min(least_limiter_gain, meters.limiter_gain);
      });
  output_.write(stream);
  if (bus == kSpeakerBus && engine.limited_frames() > 0) {
    warn(
        fmt::format("the limiter acted for {:.2f} s, by up to {:.1f} dB; lower gain_db, or set "
                    "limiter.enabled=false",
                    static_cast<double>(engine.limited_frames()) / sample_rate,
                    std::abs(gain_to_db(least_limiter_gain))));
  }
  if (engine.invalid_samples() > 0) {
    warn(fmt::format("{} samples of {} were NaN, infinite or absurdly large, and were taken as silence",
                     engine.invalid_samples(), file.name()));
  }
  return design;
}

}  // namespace sectord::tool
