#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "core/engine/analysis.hpp"
#include "core/engine/buses.hpp"
#include "core/engine/meters.hpp"
#include "core/engine/plan.hpp"
#include "core/engine/settings.hpp"
#include "core/output/stimulus.hpp"
#include "core/sphere/turn.hpp"

namespace sectord {

class Feed;

/// The whole way of the sound, for the daemon and for offline rendering alike. Its output depends on its
/// input alone, not on how that is cut into periods.
///
/// Four threads may use it at once: one calls `process`, one swaps and moves, one sets the output and the
/// test noise, and one reads analysis and meters. None of them ever waits for another.
class Engine {
 public:
  enum class Start { kAtOnce, kFadeIn };

  /// Here and in `swap`, `controls` take the place of those that the plan was designed with. A `feed` takes
  /// the place of the inputs.
  explicit Engine(std::shared_ptr<const Plan> plan, const OutputSettings& output = {},
                  Start start = Start::kAtOnce, const std::optional<Controls>& controls = std::nullopt,
                  std::shared_ptr<Feed> feed = nullptr);
  ~Engine();
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  /// Real-time safe, for any number of frames. Missing and null inputs are silent. Null outputs are skipped,
  /// and those that the layout does not use are zeroed. An output may share its buffer with an input.
  void process(std::span<const float* const> inputs, std::span<float* const> outputs, int frames) noexcept;

  /// The same with outputs for every bus, and the spots' inputs.
  void process_buses(std::span<const float* const> inputs, const PerBus<std::span<float* const>>& outputs,
                     int frames, std::span<const float* const> spots = {}) noexcept;

  /// Builds a renderer on the calling thread and hands it over; `process` warms it up and crossfades to it
  /// from whatever sounds. That takes `crossfade_s`, up to 600 s, if the plan is in step with the last, and
  /// otherwise 40 ms. Throws std::logic_error unless it `can_swap`, or if the sample rate differs.
  void swap(std::shared_ptr<const Plan> plan, const std::optional<Controls>& controls = std::nullopt,
            double crossfade_s = 0, std::shared_ptr<Feed> feed = nullptr);

  /// Whether the last swap has ended, or its long crossfade has begun. Poll it; it also frees what the audio
  /// thread has retired.
  [[nodiscard]] bool swapped();

  /// Poll it before a swap. At most three renderers run, so it hurries one out if it has to.
  [[nodiscard]] bool can_swap();

  /// Works out tables on the calling thread, and has every renderer glide to them. Returns the `heard_time`
  /// at which all moves so far are fully audible. Throws std::invalid_argument unless all are numbers.
  std::uint64_t move(const Controls& controls);

  /// Glides to the new values, and returns the `heard_time` at which they are fully audible. Like `move`, it
  /// is allowed at any time and any rate, also during a swap.
  std::uint64_t set_output(const OutputSettings& output);

  /// Turns what the headphones play against the head, within 15 ms. After 2 s without a call, the view eases
  /// back to the front. From one thread at a time. Throws std::invalid_argument unless it is a rotation.
  void turn_head(const Turn& head);

  /// Throws std::invalid_argument if it would be too loud or too long.
  void play_noise(const TestNoise& noise);

  /// Hand each stimulus over once, after the last has ended. From the thread that plays the test noise.
  void measure(const Measuring& measuring);

  /// Whether it has `swapped`, and every other change so far is fully audible.
  [[nodiscard]] bool settled();

  /// Each returns false if nothing new is there. About a third of a second is buffered.
  [[nodiscard]] bool read_analysis(AnalysisFrame& frame);
  [[nodiscard]] bool read_meters(MeterFrame& frame);

  /// Frames taken in so far. Any thread.
  [[nodiscard]] std::uint64_t frame_time() const noexcept;
  /// The same in whole hops, but it waits while the sound fades in, a channel is muted or a ceiling falls.
  [[nodiscard]] std::uint64_t heard_time() const noexcept;
  /// The channel that test noise or a stimulus is playing on, from 1; 0 if none. Any thread.
  [[nodiscard]] int noise_channel() const noexcept;
  /// Frames in which the loudspeakers' limiter has held the level down. Any thread.
  [[nodiscard]] std::uint64_t limited_frames() const noexcept;
  /// Input samples that were NaN, infinite or absurdly large, and were replaced by silence. Any thread.
  [[nodiscard]] std::uint64_t invalid_samples() const noexcept;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace sectord
