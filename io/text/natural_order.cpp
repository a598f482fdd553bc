#include "io/text/natural_order.hpp"

#include <algorithm>

#include "io/text/words.hpp"

namespace sectord::io {

NameParts name_parts(const std::string& name) {
  NameParts parts{{"", -1}};
  for (const char letter : lower_case(name)) {
    if (letter >= '0' && letter <= '9') {
      parts.back().second = 10 * std::max(0.0, parts.back().second) + (letter - '0');
      continue;
    }
    if (parts.back().second >= 0) parts.emplace_back("", -1);
    parts.back().first += letter;
  }
  return parts;
}

void sort_naturally(std::vector<std::string>& names) {
  std::ranges::sort(names, {}, [](const std::string& name) { return std::pair(name_parts(name), name); });
}

}  // namespace sectord::io
