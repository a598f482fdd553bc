#pragma once

#include <memory>

#include "daemon/net/listener.hpp"

namespace sectord::rpc {

class Dispatcher;

/// The way in by gRPC. The daemon accepts the connections itself and relays them to the library, whose own
/// listener can neither limit them, nor outlive a lack of descriptors, nor take a new certificate.
class GrpcPort {
 public:
  explicit GrpcPort(Dispatcher& dispatcher);
  /// Stop the dispatcher first.
  ~GrpcPort();
  GrpcPort(const GrpcPort&) = delete;
  GrpcPort& operator=(const GrpcPort&) = delete;

  [[nodiscard]] net::Listener& listener();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace sectord::rpc
