#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>

namespace sectord::control {

/// A thread that calls `tick` after every pause, until it is destroyed.
class Ticker {
 public:
  enum class First { kAfterPause, kAtOnce };

  Ticker(std::chrono::milliseconds pause, std::function<void()> tick, First first = First::kAfterPause)
      : thread_([pause, first, tick = std::move(tick)](const std::stop_token& stop) {
          if (first == First::kAtOnce) tick();
          std::mutex mutex;
          std::condition_variable_any stopped;
          std::unique_lock lock(mutex);
          while (!stopped.wait_for(lock, stop, pause, [&stop] { return stop.stop_requested(); })) tick();
        }) {}

 private:
  std::jthread thread_;
};

}  // namespace sectord::control
