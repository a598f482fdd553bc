#pragma once

#include <grpcpp/support/status.h>

#include "daemon/web/http.hpp"

namespace sectord::web {

/// How one protocol puts a call into an HTTP request and its response. Messages are serialised.
class Wire {
 public:
  virtual ~Wire() = default;

  /// How long the caller waits, if it says. Throws rpc::Refusal or std::invalid_argument if the head is bad.
  [[nodiscard]] virtual std::optional<std::chrono::duration<double>> read_head(
      const Request& request) const = 0;
  [[nodiscard]] virtual std::size_t most_body_bytes(std::size_t most_message_bytes) const = 0;
  /// Whether `message_in` would hold up the port's other calls.
  [[nodiscard]] virtual bool is_slow_to_read(const std::string& /*body*/) const { return false; }
  /// Throws std::invalid_argument.
  [[nodiscard]] virtual std::string message_in(std::string body) const = 0;

  /// One message of a stream.
  [[nodiscard]] virtual Response part(const std::string& message) const = 0;
  [[nodiscard]] virtual Response end(const grpc::Status& status,
                                     const std::optional<std::string>& message) const = 0;
  /// For a request that the network has held up.
  [[nodiscard]] virtual Response too_late(const grpc::Status& status) const { return end(status, {}); }
};

}  // namespace sectord::web
