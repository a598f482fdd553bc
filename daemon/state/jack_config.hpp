#pragma once

#include "daemon/audio/options.hpp"
#include "sectord/v1/daemon_config.pb.h"

/// Between the config's lists of ports and JACK's connections.
namespace sectord::state {

[[nodiscard]] std::vector<audio::Connection> connections_of(v1::JackConfig jack);

/// Puts `present` into the lists, in place of what they say of those ports. A list holds one connection for
/// each port, so it returns warnings of the others. The ports in `patch` keep what the lists say.
[[nodiscard]] std::vector<std::string> store_connections(const audio::Connections& present,
                                                         const audio::Patch& patch, v1::JackConfig& jack);

}  // namespace sectord::state
