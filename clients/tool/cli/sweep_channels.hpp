#pragma once

#include "clients/tool/cli/console.hpp"
#include "config/schema/channel_lists.hpp"
#include "core/math/limits.hpp"

namespace sectord::tool {

/// The --channels of sweeps and of measure.
[[nodiscard]] inline std::vector<int> sweep_channels(const std::string& list) {
  if (list.empty()) throw UsageError("give --channels, the loudspeakers' channels, as in 1-8 or 1,2,5-8");
  std::vector<int> channels = config::parse_channels("--channels", list, kMaxOutputChannels);
  config::require_each_once("--channels", channels);
  return channels;
}

}  // namespace sectord::tool
