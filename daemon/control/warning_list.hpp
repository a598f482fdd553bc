#pragma once

#include <algorithm>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "daemon/control/log.hpp"

namespace sectord::control {

/// Warnings that last for as long as their cause. Each is logged when it begins. Any thread may call it.
class WarningList {
 public:
  void set(const std::vector<std::string>& warnings) {
    std::unique_lock lock(mutex_);
    const std::vector<std::string> before = std::exchange(warnings_, warnings);
    lock.unlock();
    for (const std::string& warning : warnings) {
      if (std::ranges::count(before, warning) == 0) log::warning(warning);
    }
  }

  [[nodiscard]] std::vector<std::string> get() const {
    const std::lock_guard lock(mutex_);
    return warnings_;
  }

 private:
  mutable std::mutex mutex_;
  std::vector<std::string> warnings_;
};

}  // namespace sectord::control
