#include "daemon/net/address.hpp"

#include <arpa/inet.h>
#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <system_error>

namespace sectord::net {
namespace {

std::optional<std::array<std::uint8_t, 16>> ipv6_bytes(const std::string& ip) {
  std::array<std::uint8_t, 16> bytes{};
  const std::string text = ip.find(':') == std::string::npos ? "::ffff:" + ip : ip.substr(0, ip.find('%'));
  const bool whole = ip.find_first_of(".:") != std::string::npos;  // Or ::ffff:12 would pass for IPv4.
  return whole && inet_pton(AF_INET6, text.c_str(), bytes.data()) == 1 ? std::optional(bytes) : std::nullopt;
}

}  // namespace

bool Address::is_loopback() const {
  in_addr v4{};
  in6_addr v6{};
  if (inet_pton(AF_INET, ip().c_str(), &v4) == 1) return ntohl(v4.s_addr) >> 24U == IN_LOOPBACKNET;
  return inet_pton(AF_INET6, host.c_str(), &v6) == 1 && IN6_IS_ADDR_LOOPBACK(&v6);
}

std::string Address::text() const {
  return (host.find(':') == std::string::npos ? host : "[" + host + "]") + ":" + std::to_string(port);
}

Address parse_address(const std::string& flag, const std::string& text) {
  const std::size_t colon = text.rfind(':');
  const char* const end = text.data() + text.size();
  std::uint16_t port = 0;
  if (colon == std::string::npos ||
      std::from_chars(text.data() + colon + 1, end, port) != std::from_chars_result{end, std::errc{}}) {
    throw std::invalid_argument(flag + ": '" + text + "' is not HOST:PORT with a port up to 65535, as in " +
                                "127.0.0.1:50051");
  }
  std::string host = text.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  if (in6_addr bits{}; host != "localhost" && inet_pton(AF_INET, host.c_str(), &bits) != 1 &&
                       inet_pton(AF_INET6, host.c_str(), &bits) != 1) {
    throw std::invalid_argument(
        flag + ": '" + host +
        "' is not an IP address; give 127.0.0.1 for this machine alone, or 0.0.0.0 for all its networks");
  }
  return {host, port};
}

Network::Network(const std::string& key, const std::string& text) {
  const std::size_t slash = text.find('/');
  const auto start = ipv6_bytes(Address{text.substr(0, slash)}.ip());
  const unsigned most = text.find(':') == std::string::npos ? 32 : 128;
  unsigned bits = most;
  const char* const end = text.data() + text.size();
  const bool has_length = slash == std::string::npos || std::from_chars(text.data() + slash + 1, end, bits) ==
                                                            std::from_chars_result{end, std::errc{}};
  if (!start || !has_length || bits > most) {
    throw std::invalid_argument(
        key + ": '" + text + "' is not an IP address or a network, such as 192.168.1.20 or 192.168.1.0/24");
  }
  start_ = *start;
  bits_ -= static_cast<int>(most - bits);
}

bool Network::contains(const std::string& ip) const {
  const auto bytes = ipv6_bytes(ip);
  if (!bytes) return false;
  for (int bit = 0; bit < bits_; ++bit) {
    if ((((*bytes)[bit / 8] ^ start_[bit / 8]) & (0x80U >> (bit % 8))) != 0) return false;
  }
  return true;
}

void require_free(const Address& address) {
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  hints.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV;
  const std::string host = address.ip();
  const std::string failure = "cannot listen on " + address.text();
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), std::to_string(address.port).c_str(), &hints, &found) != 0) return;
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> target(found, freeaddrinfo);

  const int probe = socket(target->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (probe < 0) return;
  const int yes = 1;
  setsockopt(probe, SOL_SOCKET, SO_REUSEADDR, &yes,
             sizeof yes);  // Closed connections may linger on the port.
  const int error = bind(probe, target->ai_addr, target->ai_addrlen) == 0 ? 0 : errno;
  close(probe);
  if (error == EADDRINUSE) throw std::system_error(error, std::generic_category(), failure);
}

}  // namespace sectord::net
