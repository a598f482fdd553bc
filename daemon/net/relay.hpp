#pragma once

#include <array>
#include <boost/asio/local/stream_protocol.hpp>

#include "daemon/net/connection.hpp"

namespace sectord::net {

/// Passes a connection's plain bytes to and from a local socket. It is closed if it stays silent at first, or
/// if a stranger leaves it unused.
class Relay final : public Connection {
 public:
  /// Takes the other end of the socket, which it must close, when the client first speaks.
  using HandOver = std::function<void(int descriptor, const std::shared_ptr<Connection>&)>;

  Relay(Accepted accepted, HandOver hand_over)
      : Connection(std::move(accepted)), hand_over_(std::move(hand_over)) {}

  void close() override;
  void wind_down() override;

 private:
  void serve() override;
  void pass_in();
  void pass_out();
  void close_when_unused();
  [[nodiscard]] bool connect();

  HandOver hand_over_;
  asio::local::stream_protocol::socket inner_{io()};
  std::array<char, 8 << 10> incoming_{}, outgoing_{};
};

}  // namespace sectord::net
