#pragma once

#include <algorithm>
#include <chrono>
#include <mutex>
#include <stdexcept>

namespace sectord::control {

/// A client has asked for more than its share.
class TooMany : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Allows a steady rate, and a burst: by default two seconds' worth. Any thread may call it.
class RateLimit {
 public:
  using Clock = std::chrono::steady_clock;

  explicit RateLimit(double per_second) : RateLimit(per_second, std::max(2 * per_second, 1.0)) {}
  RateLimit(double per_second, double burst) : per_second_(per_second), burst_(burst) {}

  [[nodiscard]] bool allow(Clock::time_point now = Clock::now()) {
    const std::lock_guard lock(mutex_);
    owed_ = std::max(0.0,
                     owed_ - per_second_ * std::max(0.0, std::chrono::duration<double>(now - last_).count()));
    last_ = std::max(last_, now);
    if (owed_ + 1 > burst_) return false;
    ++owed_;
    return true;
  }

  [[nodiscard]] double per_second() const { return per_second_; }

 private:
  double per_second_;
  double burst_;
  std::mutex mutex_;
  double owed_ = 0;
  Clock::time_point last_;
};

}  // namespace sectord::control
