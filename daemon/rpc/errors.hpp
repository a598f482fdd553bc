#pragma once

#include <grpcpp/support/status.h>

#include <functional>
#include <stdexcept>

namespace sectord::rpc {

/// For a fault that has no type of its own.
class Refusal : public std::runtime_error {
 public:
  Refusal(grpc::StatusCode its_code, const std::string& text) : std::runtime_error(text), code(its_code) {}

  grpc::StatusCode code;
};

/// Runs `call`, and turns what it throws into the code and text that a client gets.
[[nodiscard]] grpc::Status status_of(const std::function<void()>& call);

}  // namespace sectord::rpc
