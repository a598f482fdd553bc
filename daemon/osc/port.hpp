#pragma once

#include <memory>
#include <vector>

#include "daemon/net/address.hpp"

namespace sectord::rpc {
class Dispatcher;
}

namespace sectord::osc {

struct PortOptions {
  std::vector<net::Network> senders{};  ///< Without any, it takes packets from whoever can reach it.
  std::vector<net::Address> adm_receivers{};
  int adm_reply_port = 0;
};

/// The way in by OSC: one UDP port, with a thread of its own. See docs/osc.md.
class Port {
 public:
  /// It starts closed.
  Port(rpc::Dispatcher& dispatcher, const PortOptions& options, double max_gain_db);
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
