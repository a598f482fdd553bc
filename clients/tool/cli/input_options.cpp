#include "clients/tool/cli/input_options.hpp"

#include "config/schema/channel_lists.hpp"
#include "config/schema/fields.hpp"

namespace sectord::tool {

void InputOptions::declare(Options& options) {
  options.text("--channels", "LIST", channels_,
               "The channels of IN to use, in this order, as in 3-34 or 1,2,5-8 (all)");
}

std::unique_ptr<Take> InputOptions::open(const std::vector<std::string>& paths,
                                         const io::Observer& observer) const {
  auto take = std::make_unique<Take>(paths, observer);
  if (!channels_.empty()) take->pick(config::parse_channels("--channels", channels_, config::kMaxListItems));
  return take;
}

}  // namespace sectord::tool
