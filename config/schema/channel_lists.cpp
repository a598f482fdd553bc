#include "config/schema/channel_lists.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "config/schema/error.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {

std::vector<int> parse_channels(const std::string& name, const std::string& list, int most) {
  const auto number = [&](const std::string& text) {
    const double value = to_number(trimmed(text)).value_or(0);
    if (value >= 1 && value <= most && value == std::floor(value)) return static_cast<int>(value);
    throw KeyError(name,
                   fmt::format("{} is not allowed; give a whole number from 1 to {}", excerpt(text), most));
  };
  std::vector<int> channels;
  for (std::size_t start = 0, end = 0; end < list.size() || start == 0; start = end + 1) {
    end = std::min(list.find(',', start), list.size());
    const std::string item = list.substr(start, end - start);
    const std::size_t dash = item.find('-', 1);
    const int first = number(item.substr(0, dash));
    const int last = dash == std::string::npos ? first : number(item.substr(dash + 1));
    const int step = last < first ? -1 : 1;
    for (int channel = first; channel != last + step; channel += step) channels.push_back(channel);
  }
  return channels;
}

void require_each_once(const std::string& key, const std::vector<int>& channels) {
  for (const int channel : channels) {
    if (std::ranges::count(channels, channel) > 1)
      throw KeyError(key, fmt::format("{} is given twice", channel));
  }
}

}  // namespace sectord::config
