#pragma once

#include <string>

namespace sectord::net {

inline constexpr int kMaxMessageBytes = 2 << 20;

struct Address {
  std::string host;  ///< An IPv6 address is without its brackets.
  int port = 0;      ///< 0 lets the system choose.

  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string ip() const { return host == "localhost" ? "127.0.0.1" : host; }
  /// Whether only this machine can reach it.
  [[nodiscard]] bool is_loopback() const;
};

/// Reads IP:PORT, [IPV6]:PORT or localhost:PORT. Other names are not looked up, as what they point at can
/// change. Throws std::invalid_argument, naming `flag`.
[[nodiscard]] Address parse_address(const std::string& flag, const std::string& text);

/// Throws std::system_error if another program holds the address. Other faults may pass.
void require_free(const Address& address);

}  // namespace sectord::net
