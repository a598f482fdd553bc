#pragma once

#include "daemon/web/http.hpp"

namespace sectord::rpc {
class Dispatcher;
}

namespace sectord::web {

/// Makes a binary gRPC-Web request into a call. `late` tells whether its Sectord-Valid-Until has passed.
void serve_grpc_web(rpc::Dispatcher& dispatcher, const Request& request,
                    const std::shared_ptr<Exchange>& exchange, std::function<bool()> late);

}  // namespace sectord::web
