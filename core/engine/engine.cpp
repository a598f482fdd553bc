#include "core/engine/engine.hpp"

#include <stdexcept>

#include "core/handover/frame_ring.hpp"
#include "core/handover/mailbox.hpp"
#include "core/health/bass_tap.hpp"
#include "core/health/howl.hpp"
#include "core/math/decibels.hpp"
#include "core/output/head_pose.hpp"
#include "core/output/master.hpp"
#include "core/output/stimulus_player.hpp"
#include "core/plan/check.hpp"
#include "core/render/swapper.hpp"
#include "core/simd/denormals.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

constexpr PerBus<int> kBusSizes{kMaxOutputChannels, kMaxInputChannels, kMaxSectorOutputs, 2, kMaxBeams};
constexpr int kAnalysisHops = 4;
constexpr int kBufferedHops = 128;

PerBus<Master::Settings> master_settings(const OutputSettings& output) {
  const auto gain = [&](double extra_db) {
    return output.mute ? 0 : static_cast<float>(db_to_gain(output.gain_db + extra_db));
  };
  PerBus<Master::Settings> settings{};
  settings[kSpeakerBus] = {gain(0), output.muted_channels, output.limiter};
  settings[kMonitorBus] = {gain(output.monitor_gain_db), {}, output.limiter};
  return settings;
}

void add_levels(std::span<Level> levels, simd::ConstView channels) {
  for (int c = 0; c < channels.rows; ++c) {
    levels[c].peak = std::max(levels[c].peak, simd::peak(channels.slice(c, 1)));
    levels[c].mean_square +=
        simd::sum_of_squares(channels.slice(c, 1)) / static_cast<float>(kMeterHops * channels.cols);
  }
}

/// The channel may lie beyond the `count` in use.
void add_to_channel(simd::View channels, int& count, const NoiseHop& noise) {
  if (noise.channel == 0) return;
  if (noise.channel > count)
    std::fill(channels[std::exchange(count, noise.channel)], channels[noise.channel], 0.0F);
  float* samples = channels[noise.channel - 1];
  std::transform(samples, samples + channels.cols, noise.samples, samples, std::plus());
}

}  // namespace

/// Gathers periods into hops. A hop's output is played while the next one is gathered, so the delay is the
/// same for every period.
class Engine::Impl {
 public:
  Impl(std::shared_ptr<const Plan> plan, const OutputSettings& output, Start start,
       const std::optional<Controls>& controls, std::shared_ptr<Feed> feed)
      : framing(plan->framing),
        swapper(std::make_unique<Renderer>(std::move(plan), controls), std::move(feed)),
        noise_(framing.sample_rate, framing.hop),
        stimuli_(framing.sample_rate, framing.hop),
        bass_tap_(kMaxInputChannels, framing.hop),
        head_(framing),
        inputs_(kInputRows, framing.hop) {
    for (int bus = 0; bus < kBusCount; ++bus) {
      buffers_[bus] = simd::Matrix(kBusSizes[bus], framing.hop);
      masters_.emplace_back(framing, kBusSizes[bus], master_settings(output)[bus], start == Start::kFadeIn);
    }
  }

  void process(std::span<const float* const> inputs, const PerBus<std::span<float* const>>& outputs,
               int frames, std::span<const float* const> spots) {
    for (int done = 0; done < frames;) {
      if (filled_ == 0) swapper.accept_offer();
      const int count = std::min(frames - done, framing.hop - filled_);
      gather(inputs_.view().slice(0, swapper.input_count()), inputs, done, count);
      gather(inputs_.view().slice(kMaxInputChannels, kMaxSpots), spots, done, count);
      for (int bus = 0; bus < kBusCount; ++bus) play(outputs[bus], outputs_[bus], done, count);
      done += count;
      filled_ += count;
      frame_time.store(frame_time.load(std::memory_order_relaxed) + count, std::memory_order_relaxed);
      if (filled_ == framing.hop) render_hop();
    }
  }

  /// For a change that has just been posted, and takes `hops` once it is fetched. A hop may have begun
  /// without it, and its end has the limiter's delay and a hop's playing still ahead.
  [[nodiscard]] std::uint64_t heard_after(int hops) const {
    return frame_time + static_cast<std::uint64_t>(hops + 3) * framing.hop;
  }

  const Framing framing;
  Swapper swapper;
  Mailbox<PerBus<Master::Settings>> output_settings;
  Mailbox<TestNoise> test_noise;
  Mailbox<Measuring> measuring;
  Mailbox<Turn> head_turns;
  FrameRing<AnalysisFrame> analysis{kBufferedHops / kAnalysisHops};
  FrameRing<MeterFrame> meters{kBufferedHops / kMeterHops};
  std::atomic<std::uint64_t> frame_time = 0;
  std::atomic<std::uint64_t> heard_time = 0;
  std::atomic<std::uint64_t> output_due = 0;
  std::uint64_t move_due = 0;
  std::atomic<std::uint64_t> invalid_samples = 0;
  std::atomic<std::uint64_t> limited_frames = 0;
  std::atomic<int> noise_channel = 0;

 private:
  void gather(simd::View rows, std::span<const float* const> inputs, int offset, int count) {
    int invalid = 0;
    for (int c = 0; c < rows.rows; ++c) {
      float* to = rows[c] + filled_;
      if (c < std::ssize(inputs) && inputs[c] != nullptr) {
        invalid += simd::copy_valid(to, inputs[c] + offset, count, kLargestSample);
      } else {
        std::fill_n(to, count, 0.0F);
      }
    }
    if (invalid > 0) invalid_samples.fetch_add(invalid, std::memory_order_relaxed);
  }

  void play(std::span<float* const> outputs, simd::ConstView hop, int offset, int count) const {
    for (int c = 0; c < std::ssize(outputs); ++c) {
      if (outputs[c] == nullptr) continue;
      if (c < hop.rows) {
        std::copy_n(hop[c] + filled_, count, outputs[c] + offset);
      } else {
        std::fill_n(outputs[c] + offset, count, 0.0F);
      }
    }
  }

  void take_changes() {
    if (const auto* settings = output_settings.fetch()) {
      for (int bus = 0; bus < kBusCount; ++bus) masters_[bus].set((*settings)[bus]);
    }
    // Two hops late, when the end of a ramp has passed the limiter's delay and been played.
    const bool steady = std::ranges::all_of(masters_, &Master::steady);
    if (std::exchange(was_steady_, steady) && steady) heard_time = frame_time.load(std::memory_order_relaxed);
    if (const TestNoise* noise = test_noise.fetch()) noise_.start(*noise);
    if (const Measuring* next = measuring.fetch()) stimuli_.set(*next);
  }

  void render_hop() {
    filled_ = 0;
    take_changes();
    const simd::ConstView heard = swapper.take_inputs(inputs_).slice(0, swapper.input_count());
    meter_inputs(heard);
    const float master_gain = masters_[kSpeakerBus].greatest_gain();
    const NoiseHop noise = stimuli_.is_busy() ? stimuli_.next(heard, master_gain) : noise_.next(master_gain);
    noise_channel.store(noise.channel, std::memory_order_relaxed);
    PerBus<simd::View> buffers;
    std::ranges::copy(buffers_, buffers.begin());
    PerBus<int> counts = swapper.process(buffers, noise, head_.step(head_turns.fetch()));
    if (noise.entry == NoiseHop::Entry::kAfterTuning)
      add_to_channel(buffers[kSpeakerBus], counts[kSpeakerBus], noise);
    for (int bus = 0; bus < kBusCount; ++bus)
      outputs_[bus] = masters_[bus].process(buffers[bus], counts[bus]);
    add_levels(levels_.outputs, outputs_[kSpeakerBus]);
    const float limiter_gain = masters_[kSpeakerBus].limiter_gain();
    levels_.limiter_gain = std::min(levels_.limiter_gain, limiter_gain);
    if (limiter_gain < 1) limited_frames.fetch_add(framing.hop, std::memory_order_relaxed);
    publish();
  }

  void meter_inputs(simd::ConstView channels) {
    add_levels(levels_.inputs, channels);
    const std::uint64_t hops_before = frame_time.load(std::memory_order_relaxed) / framing.hop - 1;
    bass_tap_.process(levels_.bass[hops_before % kMeterHops], channels);
    take_waveform(std::span(levels_.waveform)
                      .subspan(hops_before % kMeterHops * kWaveformSamplesPerHop)
                      .first<kWaveformSamplesPerHop>(),
                  channels);
  }

  void publish() {
    const std::uint64_t now = frame_time.load(std::memory_order_relaxed);
    const Renderer& renderer = swapper.current();
    if (now / framing.hop % kAnalysisHops == 0) {
      analysis.write([&](AnalysisFrame& frame) {
        frame.frame_time = now;
        renderer.report(frame);
      });
    }
    if (now / framing.hop % kMeterHops == 0) {
      levels_.frame_time = now;
      levels_.noise_channel = noise_channel.load(std::memory_order_relaxed);
      levels_.input_count = renderer.plan().summary.input_channels;
      levels_.output_count = renderer.plan().summary.output_channels;
      meters.write([&](MeterFrame& frame) { frame = levels_; });
      levels_ = {};
    }
  }

  NoisePlayer noise_;
  StimulusPlayer stimuli_;
  std::vector<Master> masters_;
  bool was_steady_ = false;
  BassTap bass_tap_;
  HeadPose head_;
  simd::Matrix inputs_;
  PerBus<simd::Matrix> buffers_;
  PerBus<simd::ConstView> outputs_{};
  MeterFrame levels_;

  int filled_ = 0;
};

Engine::Engine(std::shared_ptr<const Plan> plan, const OutputSettings& output, Start start,
               const std::optional<Controls>& controls, std::shared_ptr<Feed> feed) {
  if (controls) require_numbers(*controls);
  impl_ = std::make_unique<Impl>(std::move(plan), output, start, controls, std::move(feed));
}

Engine::~Engine() = default;

void Engine::process(std::span<const float* const> inputs, std::span<float* const> outputs,
                     int frames) noexcept {
  process_buses(inputs, {outputs}, frames);
}

void Engine::process_buses(std::span<const float* const> inputs,
                           const PerBus<std::span<float* const>>& outputs, int frames,
                           std::span<const float* const> spots) noexcept {
  const simd::FlushDenormals flush;
  impl_->process(inputs, outputs, frames, spots);
}

void Engine::swap(std::shared_ptr<const Plan> plan, const std::optional<Controls>& controls,
                  double crossfade_s, std::shared_ptr<Feed> feed) {
  if (controls) require_numbers(*controls);
  if (!can_swap()) throw std::logic_error("the last swap has not settled");
  if (plan->framing.sample_rate != impl_->framing.sample_rate)
    throw std::logic_error("the plan is for another sample rate");
  const bool is_long = crossfade_s > kShortCrossfadeS && are_in_step(impl_->swapper.newest_plan(), *plan);
  impl_->swapper.offer(std::make_unique<Renderer>(std::move(plan), controls), std::move(feed),
                       is_long ? std::min(crossfade_s, kLongestCrossfadeS) : 0);
}

bool Engine::swapped() { return impl_->swapper.idle(); }

bool Engine::can_swap() { return impl_->swapper.has_room(); }

std::uint64_t Engine::move(const Controls& controls) {
  require_numbers(controls);
  if (const int hops = impl_->swapper.move(controls); hops > 0)
    impl_->move_due = std::max(impl_->move_due, impl_->heard_after(hops));
  return impl_->move_due;
}

std::uint64_t Engine::set_output(const OutputSettings& output) {
  impl_->output_settings.post(master_settings(output));
  return impl_->output_due = impl_->heard_after(kGlideHops);
}

void Engine::turn_head(const Turn& head) {
  require(std::isfinite(head.unit().cosine), "the head's turn must be a rotation");
  impl_->head_turns.post(head.unit());
}

void Engine::play_noise(const TestNoise& noise) {
  require(noise.level_db <= kLoudestTestNoiseDb, "test noise may be at most -20 dB");
  require(noise.seconds_each >= 0.1 && noise.seconds_each <= kLongestTestNoiseS,
          "test noise lasts 0.1 to 120 s on each loudspeaker");
  impl_->test_noise.post(noise);
}

void Engine::measure(const Measuring& measuring) {
  if (const Stimulus* stimulus = measuring.stimulus.get()) {
    require(stimulus->channel >= 0 && stimulus->channel <= kMaxOutputChannels, "there is no such channel");
    require(std::ranges::all_of(stimulus->heard,
                                [&](const auto& row) { return row.size() == stimulus->samples.size(); }),
            "a stimulus needs as much room as it has samples");
  }
  impl_->measuring.post(measuring);
}

int Engine::noise_channel() const noexcept { return impl_->noise_channel.load(std::memory_order_relaxed); }

std::uint64_t Engine::limited_frames() const noexcept {
  return impl_->limited_frames.load(std::memory_order_relaxed);
}

bool Engine::settled() {
  return swapped() && heard_time() >= std::max(impl_->move_due, impl_->output_due.load());
}

std::uint64_t Engine::heard_time() const noexcept { return impl_->heard_time; }

bool Engine::read_analysis(AnalysisFrame& frame) { return impl_->analysis.read(frame); }

bool Engine::read_meters(MeterFrame& frame) { return impl_->meters.read(frame); }

std::uint64_t Engine::frame_time() const noexcept {
  return impl_->frame_time.load(std::memory_order_relaxed);
}

std::uint64_t Engine::invalid_samples() const noexcept {
  return impl_->invalid_samples.load(std::memory_order_relaxed);
}

}  // namespace sectord
