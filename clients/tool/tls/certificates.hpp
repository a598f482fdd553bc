#pragma once

#include <string>
#include <vector>

namespace sectord::tool {

/// In PEM.
struct Credentials {
  std::string certificate, key;
};

/// Apple's devices refuse a server's certificate that lasts over 825 days, and ours begins a day early.
inline constexpr int kLongestServerDays = 823;

[[nodiscard]] Credentials make_authority(const std::string& name);

/// `hosts` are names and IP addresses. Throws std::invalid_argument if one is neither, or if `authority`
/// cannot sign.
[[nodiscard]] Credentials make_server_credentials(const Credentials& authority,
                                                  const std::vector<std::string>& hosts, int days);

}  // namespace sectord::tool
