#include "daemon/rpc/workers.hpp"

#include <utility>

namespace sectord::rpc {

bool Workers::post(std::function<void()> job) {
  const std::lock_guard lock(mutex_);
  if (stopping_ || unfinished_ >= most_threads_ + most_queued_) return false;
  try {
    if (unfinished_ >= threads_.size() && threads_.size() < most_threads_)
      threads_.emplace_back([this] { work(); });
  } catch (const std::system_error&) {
    if (threads_.empty()) return false;
  }
  ++unfinished_;
  queue_.push_back(std::move(job));
  changed_.notify_one();
  return true;
}

void Workers::work() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [this] { return stopping_ || !queue_.empty(); });
    if (queue_.empty()) return;
    std::function<void()> job = std::move(queue_.front());
    queue_.pop_front();
    lock.unlock();
    std::exchange(job, nullptr)();
    lock.lock();
    --unfinished_;
  }
}

void Workers::stop() {
  std::unique_lock lock(mutex_);
  stopping_ = true;
  std::vector<std::thread> threads = std::move(threads_);
  changed_.notify_all();
  lock.unlock();
  for (std::thread& thread : threads) thread.join();
}

}  // namespace sectord::rpc
