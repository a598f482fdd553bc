#pragma once

#include "daemon/rpc/dispatcher.hpp"
#include "daemon/web/http.hpp"

namespace sectord::web {

/// Makes a POST into a call, by the protocol that its content type names. None of those types is one that a
/// browser sends to another site without asking it first.
class Api {
 public:
  explicit Api(rpc::Dispatcher& dispatcher) : dispatcher_(dispatcher) {}

  /// `late` tells whether its Sectord-Valid-Until has passed.
  void serve(const Request& request, const std::shared_ptr<Exchange>& exchange,
             std::function<bool()> late) const;

 private:
  rpc::Dispatcher& dispatcher_;
  /// For large JSON, so that a mute does not wait while that is parsed.
  std::shared_ptr<rpc::Workers> parser_ = std::make_shared<rpc::Workers>(1, 15);
};

}  // namespace sectord::web
