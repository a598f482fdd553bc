#pragma once

#include <atomic>
#include <chrono>

namespace sectord::audio {

/// Tells an audio thread that is stuck in the callback from one that JACK merely does not call. There is one
/// for the process, because a stuck thread outlives its session.
class CallbackWatch {
 public:
  using Clock = std::chrono::steady_clock;

  static void enter(Clock::time_point now) noexcept { entered.store(now, std::memory_order_relaxed); }
  static void leave() noexcept { entered.store(kOutside, std::memory_order_relaxed); }

  /// Long enough to be heard, and to be the cause if the sound has stopped.
  [[nodiscard]] static bool overdue() noexcept { return entered.load() < Clock::now() - kOverdue; }
  /// Long enough to give it up.
  [[nodiscard]] static bool stuck() noexcept { return entered.load() < Clock::now() - kLongestCallback; }

 private:
  static constexpr std::chrono::milliseconds kOverdue{50};
  static constexpr std::chrono::seconds kLongestCallback{1};
  static constexpr Clock::time_point kOutside = Clock::time_point::max();
  static inline std::atomic<Clock::time_point> entered = kOutside;
};

}  // namespace sectord::audio
