#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "core/health/monitor.hpp"

namespace sectord {

/// What the operator is told about the capsules. They count from 1.
struct CapsuleReport {
  ArrayHealth health{};
  std::vector<int> excluded{};
  std::string why_not_excluded{};  ///< Set when `auto_exclude` leaves faulty capsules in.

  [[nodiscard]] bool is_excluded(int capsule) const { return std::ranges::count(excluded, capsule) > 0; }
  /// Those that are faulty and not excluded.
  [[nodiscard]] std::vector<int> harmful() const;
};

/// One sentence for each kind of fault, however many capsules have it.
[[nodiscard]] std::vector<std::string> warnings(const CapsuleReport& report);

/// Sentences on the faults that have begun and ended.
struct CapsuleNews {
  std::vector<std::string> bad, good;
};
[[nodiscard]] CapsuleNews news_between(const CapsuleReport& before, const CapsuleReport& after);

}  // namespace sectord
