#pragma once

#include <array>
#include <cstdint>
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

  bool operator==(const Address&) const = default;
};

/// A range of IP addresses.
class Network {
 public:
  /// Reads IP or IP/BITS, of either version. Throws std::invalid_argument, naming `key`.
  Network(const std::string& key, const std::string& text);

  [[nodiscard]] bool contains(const std::string& ip) const;

 private:
  std::array<std::uint8_t, 16> start_{};  // IPv4 is mapped into IPv6.
  int bits_ = 128;
};

/// Reads IP:PORT, [IPV6]:PORT or localhost:PORT. Other names are not looked up, as what they point at can
/// change. Throws std::invalid_argument, naming `flag`.
[[nodiscard]] Address parse_address(const std::string& flag, const std::string& text);

/// Throws std::system_error if another program holds the address. Other faults may pass.
void require_free(const Address& address);

}  // namespace sectord::net
