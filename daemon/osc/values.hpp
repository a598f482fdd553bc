#pragma once

#include "daemon/osc/key.hpp"
#include "daemon/osc/packet.hpp"
#include "sectord/v1/settings.pb.h"

/// Settings as OSC messages. Sent back, each would set the value that it tells.
namespace sectord::osc {

/// One for the key, or one for each key below it that is within reach.
[[nodiscard]] std::vector<Message> values_at(const Key& key, const v1::Settings& settings);

/// Those that bring someone who knows `before` up to date.
[[nodiscard]] std::vector<Message> changed_values(const v1::Settings& before, const v1::Settings& after);

}  // namespace sectord::osc
