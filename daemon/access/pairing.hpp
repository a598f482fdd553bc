#pragma once

#include <string>
#include <vector>

#include "daemon/net/address.hpp"

namespace sectord::access {

/// The tablet page's addresses, one for each of this machine's networks if it listens on all. The token goes
/// into the fragment, which a browser never sends.
[[nodiscard]] std::vector<std::string> page_urls(const net::Address& listening, bool tls,
                                                 const std::string& token);

}  // namespace sectord::access
