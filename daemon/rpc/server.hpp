#pragma once

#include <memory>

#include "daemon/access/tls.hpp"
#include "daemon/net/address.hpp"
#include "daemon/rpc/service.hpp"

namespace grpc {
class Channel;
}

namespace sectord::rpc {

/// Serves sectord.v1.Renderer, with reflection and the standard health service, until it is destroyed. Those
/// two need no token: they tell only what the published schema does, and whether JACK runs.
class Server {
 public:
  /// Throws std::runtime_error if it cannot listen.
  Server(const Backend& backend, const net::Address& address, const std::optional<access::TlsIdentity>& tls);
  ~Server();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  /// With the port that the system chose, if it was asked to.
  [[nodiscard]] const net::Address& address() const { return address_; }

  /// A way in from within the process.
  [[nodiscard]] std::shared_ptr<grpc::Channel> inner_channel() const;

  void set_healthy(bool healthy);

 private:
  struct Running;

  net::Address address_;
  std::unique_ptr<Running> running_;
};

}  // namespace sectord::rpc
