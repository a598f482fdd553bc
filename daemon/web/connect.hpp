#pragma once

#include "daemon/web/wire.hpp"

namespace sectord::web {

/// The Connect protocol's unary form, as JSON or binary. Null if the request has another content type, or is
/// for a stream.
[[nodiscard]] std::unique_ptr<Wire> connect_wire(const Request& request);

/// Connect's JSON for an error.
[[nodiscard]] Response connect_error(const grpc::Status& status);

/// Whether the path names a method that streams.
[[nodiscard]] bool is_stream(const Request& request);

}  // namespace sectord::web
