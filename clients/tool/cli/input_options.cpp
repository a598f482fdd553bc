#include "clients/tool/cli/input_options.hpp"

namespace sectord::tool {
namespace {

constexpr Range kChannelNumbers{1, 1024, true};

/// As in 3-34 or 1,2,5-8.
std::vector<int> parse_channels(const std::string& list) {
  std::vector<int> channels;
  for (const std::string& item : split(list, ',')) {
    const std::size_t dash = item.find('-', 1);
    const auto first = static_cast<int>(parse_number("--channels", item.substr(0, dash), kChannelNumbers));
    const int last =
        dash == std::string::npos
            ? first
            : static_cast<int>(parse_number("--channels", item.substr(dash + 1), kChannelNumbers));
    const int step = last < first ? -1 : 1;
    for (int channel = first; channel != last + step; channel += step) channels.push_back(channel);
  }
  return channels;
}

}  // namespace

void InputOptions::declare(Options& options) {
  options.text("--channels", "LIST", channels_,
               "The channels of IN to use, in this order, as in 3-34 or 1,2,5-8 (all)");
}

std::unique_ptr<Take> InputOptions::open(const std::vector<std::string>& paths,
                                         const io::Observer& observer) const {
  auto take = std::make_unique<Take>(paths, observer);
  if (!channels_.empty()) take->pick(parse_channels(channels_));
  return take;
}

}  // namespace sectord::tool
