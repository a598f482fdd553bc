#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace sectord::rpc {

/// Threads for jobs that may wait. They are started as they are needed. Any thread may call it.
class Workers {
 public:
  Workers(std::size_t most_threads, std::size_t most_queued)
      : most_threads_(most_threads), most_queued_(most_queued) {}
  ~Workers() { stop(); }
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  /// False if there is no room, or after `stop`.
  [[nodiscard]] bool post(std::function<void()> job);
  /// Waits for the jobs that it has taken.
  void stop();

 private:
  void work();

  const std::size_t most_threads_, most_queued_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::function<void()>> queue_;
  std::vector<std::thread> threads_;
  std::size_t unfinished_ = 0;
  bool stopping_ = false;
};

}  // namespace sectord::rpc
