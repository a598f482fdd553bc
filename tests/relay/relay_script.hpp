#pragma once

#include "tests/harness/process.hpp"

namespace sectord::harness {

/// The command of the sender's or the receiver's unit, with `settings` as its environment file would give
/// them.
inline Command relay_command(const std::string& role, const Command& settings) {
  return joined(joined({"env"}, settings), {SECTORD_SOURCE_DIR "/systemd/relay.sh", role});
}

}  // namespace sectord::harness
