#pragma once

#include <algorithm>
#include <vector>

namespace sectord {

/// The value that `share` of the values lie below. It is 0 without values.
[[nodiscard]] inline double quantile(std::vector<double> values, double share = 0.5) {
  if (values.empty()) return 0;
  const auto index = static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  const auto place = values.begin() + std::min(index, std::ssize(values) - 1);
  std::ranges::nth_element(values, place);
  return *place;
}

}  // namespace sectord
