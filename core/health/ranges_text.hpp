#pragma once

#include <string>
#include <vector>

namespace sectord {

/// Such as "3, 9-16".
[[nodiscard]] inline std::string ranges_text(const std::vector<int>& rising) {
  std::string text;
  for (std::size_t first = 0; first < rising.size();) {
    std::size_t last = first;
    while (last + 1 < rising.size() && rising[last + 1] == rising[last] + 1) ++last;
    text += (first > 0 ? ", " : "") + std::to_string(rising[first]);
    if (last > first) text += "-" + std::to_string(rising[last]);
    first = last + 1;
  }
  return text;
}

}  // namespace sectord
