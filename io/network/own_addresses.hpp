#pragma once

#include <string>
#include <vector>

namespace sectord::io {

/// This machine's IPv4 addresses on the networks that are up, without loopback.
[[nodiscard]] std::vector<std::string> own_addresses();

/// Its name, plain and as mDNS has it.
[[nodiscard]] std::vector<std::string> own_names();

}  // namespace sectord::io
