#pragma once

#include <arpa/inet.h>
#include <gtest/gtest.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <bit>

#include "tests/harness/daemon.hpp"

/// OSC by hand, and so not by the code under test.
namespace sectord::harness {

inline const Command kWithOsc{"--set", "osc=127.0.0.1:0", "--set", "layout=stereo"};

inline std::string padded(const std::string& text) { return text + std::string(4 - text.size() % 4, '\0'); }

inline std::string word(std::uint32_t value) {
  const auto bytes = std::bit_cast<std::array<char, 4>>(htonl(value));
  return {bytes.begin(), bytes.end()};
}

inline std::string query(const std::string& key) { return padded("/sectord/" + key) + padded(","); }
inline std::string message(const std::string& key, float value) {
  return padded("/sectord/" + key) + padded(",f") + word(std::bit_cast<std::uint32_t>(value));
}
inline std::string message(const std::string& key, const std::string& text) {
  return padded("/sectord/" + key) + padded(",s") + padded(text);
}

inline std::string bundle(const std::vector<std::string>& messages) {
  std::string bytes = padded("#bundle") + word(0) + word(1);
  for (const std::string& each : messages) bytes += word(each.size()) + each;
  return bytes;
}

/// A UDP socket at one of loopback's addresses.
class Desk {
 public:
  explicit Desk(std::uint32_t host = INADDR_LOOPBACK) {
    sockaddr_in own{AF_INET, 0, {htonl(host)}, {}};
    socklen_t size = sizeof own;
    const timeval patience{kPatience.count(), 0};
    setsockopt(descriptor_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    if (bind(descriptor_, reinterpret_cast<sockaddr*>(&own), size) != 0)
      throw std::runtime_error("cannot bind");
    getsockname(descriptor_, reinterpret_cast<sockaddr*>(&own), &size);
    port = std::to_string(ntohs(own.sin_port));
  }
  ~Desk() { close(descriptor_); }
  Desk(const Desk&) = delete;
  Desk& operator=(const Desk&) = delete;

  void send(const std::string& to_port, const std::string& bytes) const {
    const sockaddr_in to{AF_INET, htons(std::stoi(to_port)), {htonl(INADDR_LOOPBACK)}, {}};
    sendto(descriptor_, bytes.data(), bytes.size(), 0, reinterpret_cast<const sockaddr*>(&to), sizeof to);
  }

  [[nodiscard]] std::string receive() const {
    std::array<char, 4096> bytes{};
    const ssize_t size = recv(descriptor_, bytes.data(), bytes.size(), 0);
    if (size < 0) throw std::runtime_error("no packet came");
    return {bytes.data(), static_cast<std::size_t>(size)};
  }

  /// Returns all that came before it.
  std::string receive_until(const std::string& wanted) const {  // NOLINT(modernize-use-nodiscard)
    std::string earlier;
    for (std::string packet = receive(); packet != wanted; packet = receive()) earlier += packet;
    return earlier;
  }

  std::string port;

 private:
  int descriptor_ = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
};

struct OscRig {
  explicit OscRig(const Command& arguments = {}) : daemon(joined(kWithOsc, arguments)) {}

  void oscsend(const Command& words) const {
    EXPECT_EQ(run(joined({"oscsend", "127.0.0.1", port}, words)).exit_code, 0);
  }

  /// Its answer comes after all earlier changes.
  [[nodiscard]] std::string ask(const std::string& key) const {
    desk.send(port, query(key));
    return desk.receive();
  }

  [[nodiscard]] v1::Settings settings() const {
    std::ignore = ask("mute");
    return daemon.client.settings().settings();
  }

  Daemon daemon;
  std::string port = daemon.process.wait_for_line("Taking OSC on 127.0.0.1:");
  Desk desk;
};

}  // namespace sectord::harness
