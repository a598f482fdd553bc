#pragma once

#include <functional>
#include <memory>

#include "daemon/access/access.hpp"
#include "daemon/rpc/status_board.hpp"
#include "daemon/state/presets.hpp"
#include "sectord/v1/renderer.pb.h"

namespace grpc {
class Service;
}

namespace sectord::rpc {

/// What the service stands on. It must all outlive it.
struct Backend {
  control::Controller& controller;
  const state::Keeper& keeper;
  state::Presets& presets;
  StatusBoard& board;
  const access::Access& access;
  std::function<v1::GetPairingResponse(access::Role)> pairing;
  double max_rebuilds_per_s;
};

class Gate;

[[nodiscard]] std::unique_ptr<grpc::Service> make_renderer_service(const Backend& backend, Gate& gate);

}  // namespace sectord::rpc
