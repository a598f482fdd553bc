#include "daemon/audio/jack_thread.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <utility>

namespace sectord::audio {
namespace {

// Leaving the graph takes two periods, and a period can last 186 ms.
constexpr std::chrono::milliseconds kLastJobsPatience{700};

struct Task {
  JackThread::Job job;
  bool done = false;
  std::exception_ptr failure{};
};

}  // namespace

struct JackThread::Queue {
  std::mutex mutex;
  std::condition_variable changed;
  std::deque<std::shared_ptr<Task>> tasks;
  std::optional<std::chrono::steady_clock::time_point> busy_since;
  bool impatient = false;
  bool closing = false;
  bool finished = false;

  void serve() {
    std::unique_lock lock(mutex);
    while (true) {
      changed.wait(lock, [this] { return closing || !tasks.empty(); });
      if (tasks.empty()) break;
      const std::shared_ptr<Task> task = std::move(tasks.front());
      tasks.pop_front();
      busy_since = std::chrono::steady_clock::now();
      lock.unlock();
      try {
        std::exchange(task->job, nullptr)();  // What the job owns is released here too, on this thread.
      } catch (const std::exception&) {
        task->failure = std::current_exception();
      }
      lock.lock();
      busy_since.reset();
      task->done = true;
      changed.notify_all();
    }
    finished = true;
    changed.notify_all();
  }
};

JackThread::JackThread(std::chrono::milliseconds patience)
    : patience_(patience), queue_(std::make_shared<Queue>()), thread_([queue = queue_] { queue->serve(); }) {}

JackThread::~JackThread() {
  std::unique_lock lock(queue_->mutex);
  queue_->closing = true;
  queue_->changed.notify_all();
  const bool finished =
      queue_->changed.wait_for(lock, kLastJobsPatience, [this] { return queue_->finished; });
  lock.unlock();
  if (finished) {
    thread_.join();
  } else {
    thread_.detach();
  }
}

void JackThread::run(Job job) { run_within(patience_, std::move(job)); }

void JackThread::run_patiently(Job job) { run_within(std::chrono::years(1), std::move(job)); }

std::chrono::steady_clock::duration JackThread::busy_for() const {
  const std::lock_guard lock(queue_->mutex);
  const auto now = std::chrono::steady_clock::now();
  return now - queue_->busy_since.value_or(now);
}

void JackThread::run_within(std::chrono::milliseconds patience, Job job) {
  const auto task = std::make_shared<Task>(Task{std::move(job)});
  std::unique_lock lock(queue_->mutex);
  if (!queue_->impatient) queue_->tasks.push_back(task);
  queue_->changed.notify_all();
  queue_->changed.wait_for(lock, patience, [&] { return task->done || queue_->impatient; });
  if (!task->done) {
    std::erase(queue_->tasks, task);
    throw JackError(queue_->impatient ? "sectord is stopping" : "the JACK server does not answer");
  }
  if (task->failure) std::rethrow_exception(task->failure);
}

void JackThread::post(Job job) {
  const std::lock_guard lock(queue_->mutex);
  queue_->tasks.push_back(std::make_shared<Task>(Task{std::move(job)}));
  queue_->changed.notify_all();
}

void JackThread::stop_waiting() {
  const std::lock_guard lock(queue_->mutex);
  queue_->impatient = true;
  queue_->changed.notify_all();
}

}  // namespace sectord::audio
