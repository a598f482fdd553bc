#pragma once

#include <memory>
#include <vector>

#include "daemon/net/address.hpp"

namespace sectord::rpc {
class Dispatcher;
}

namespace sectord::osc {

/// The way in by OSC: one UDP port, with a thread of its own. See docs/osc.md.
class Port {
 public:
  /// It starts closed. Without `senders`, it takes packets from whoever can reach it.
  Port(rpc::Dispatcher& dispatcher, std::vector<net::Network> senders, double max_gain_db);
  /// Stop the dispatcher first.
  ~Port();
  Port(const Port&) = delete;
  Port& operator=(const Port&) = delete;

  /// Returns the port, which the system may have chosen. Throws std::system_error, and can then be tried
  /// again.
  int open(const net::Address& address);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace sectord::osc
