#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>

#include "core/engine/engine.hpp"
#include "daemon/audio/levels.hpp"

namespace sectord::audio {

/// Passes changes to an engine, which takes them from one thread and one swap at a time, in an order that is
/// never louder than what was asked for. Any thread may call it.
class ChangeQueue {
 public:
  /// `levels` are what `engine` was made with.
  ChangeQueue(Engine& engine, const Levels& levels)
      : engine_(engine), latest_{levels}, for_engine_plan_{levels}, given_(levels) {}

  /// Crossfades to `plan` with its `feed`, if there is a plan, as soon as the engine is free and in place of
  /// any that is still waiting. Cuts and mutes wait for nothing. A rise waits for a swap and for steep cuts
  /// elsewhere, as it may be safe only behind them: a rising gain times a falling one peaks far above both of
  /// its ends.
  void change(std::shared_ptr<const Plan> plan, const Levels& levels, double crossfade_s = 0,
              std::shared_ptr<Feed> feed = nullptr);
  /// Takes the place of any that is playing.
  void play_noise(const TestNoise& noise);
  void measure(const Measuring& measuring);

  /// Counts the start and every call of `change`.
  [[nodiscard]] std::uint64_t asked();
  /// Moves waiting changes on, frees what the audio thread has retired, and tells how many are audible.
  std::uint64_t advance();

 private:
  struct Request {
    Levels levels;
    std::uint64_t number = 1;
  };

  /// A request that the engine has in full, and the engine's `heard_time` at which it is audible.
  struct Given {
    std::uint64_t number, due;
  };

  void step();
  void give(const Levels& levels);
  [[nodiscard]] bool is_clear_for(Stage stage) const;

  Engine& engine_;
  std::mutex mutex_;
  std::shared_ptr<const Plan> waiting_plan_;
  std::shared_ptr<Feed> waiting_feed_;
  double waiting_crossfade_s_ = 0;
  Request latest_;
  Request for_engine_plan_;  // The latest that was meant for the plan that the engine was last given.
  Levels given_;
  std::array<std::uint64_t, kStageCount> steep_due_{};
  std::uint64_t all_due_ = 1;
  bool swapping_ = false;
  std::deque<Given> unheard_{{1, 1}};
  std::uint64_t audible_ = 0;
};

}  // namespace sectord::audio
