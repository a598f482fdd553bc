#pragma once

#include "daemon/web/wire.hpp"

namespace sectord::web {

/// gRPC-Web, binary or as base64 text. Null if the request has another content type.
[[nodiscard]] std::unique_ptr<Wire> grpc_web_wire(const Request& request);

}  // namespace sectord::web
