#pragma once

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <string>

#include "tests/harness/eventually.hpp"

namespace sectord::harness {

/// A plain TCP connection on loopback, for what a good client would never do.
class Socket {
 public:
  /// The port is what follows the last colon of `address`.
  explicit Socket(const std::string& address) {
    const auto port = static_cast<std::uint16_t>(std::stoi(address.substr(address.rfind(':') + 1)));
    const sockaddr_in peer{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}};
    const timeval patience{kPatience.count(), 0};
    setsockopt(descriptor_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    if (connect(descriptor_, reinterpret_cast<const sockaddr*>(&peer), sizeof peer) != 0)
      throw std::runtime_error("cannot connect to " + address);
  }
  ~Socket() { close(descriptor_); }
  Socket(const Socket&) = delete;
  Socket& operator=(const Socket&) = delete;

  void send(const std::string& bytes) const { ::send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL); }
  void close_own_side() const { shutdown(descriptor_, SHUT_WR); }

  /// Reads until `text` has come, or with none until the peer closes.
  [[nodiscard]] std::string read_until(const std::string& text = "") const {
    std::string bytes;
    std::array<char, 4096> piece{};
    while (text.empty() || bytes.find(text) == std::string::npos) {
      const ssize_t count = recv(descriptor_, piece.data(), piece.size(), 0);
      if (count < 0 && errno == EAGAIN) throw std::runtime_error("nothing more came after: " + bytes);
      if (count <= 0) break;
      bytes.append(piece.data(), count);
    }
    return bytes;
  }

 private:
  int descriptor_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
};

}  // namespace sectord::harness
