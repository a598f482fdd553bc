#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <thread>

#include "daemon/audio/jack_error.hpp"

namespace sectord::audio {

/// Makes every request to the JACK server, one at a time. libjack waits without limit for a server that is
/// frozen, so no other thread may talk to it. A job can outlive its caller and must own what it uses.
class JackThread {
 public:
  using Job = std::function<void()>;

  explicit JackThread(std::chrono::milliseconds patience = std::chrono::seconds(5));
  /// Leaves the thread behind if it is stuck in libjack.
  ~JackThread();
  JackThread(const JackThread&) = delete;
  JackThread& operator=(const JackThread&) = delete;

  /// Waits for `job` and passes on what it throws. Throws JackError when patience runs out; a job that has
  /// not begun by then never runs.
  void run(Job job);
  /// The same, however long it takes.
  void run_patiently(Job job);
  void post(Job job);

  /// How long the present job has taken so far.
  [[nodiscard]] std::chrono::steady_clock::duration busy_for() const;

  /// Makes every `run`, present and future, give up at once. Posted jobs still run.
  void stop_waiting();

 private:
  struct Queue;

  void run_within(std::chrono::milliseconds patience, Job job);

  std::chrono::milliseconds patience_;
  std::shared_ptr<Queue> queue_;
  std::thread thread_;
};

}  // namespace sectord::audio
