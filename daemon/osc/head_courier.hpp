#pragma once

#include "core/sphere/turn.hpp"
#include "daemon/osc/service.hpp"
#include "sectord/v1/sources.pb.h"

namespace sectord::osc {

/// Takes a head's newest pose to the service, past all changes that wait. It runs on the port's thread.
class HeadCourier {
 public:
  explicit HeadCourier(Service& service) : service_(service) {}

  void take(const Turn& pose, const std::string& sender) { newest_ = {pose.angles(), sender}; }

  /// Call it after every event. One call at a time keeps the poses in their order.
  void advance() {
    if (!newest_ || is_calling_) return;
    const auto [angles, sender] = *newest_;
    newest_.reset();
    v1::TurnHeadRequest request;
    request.set_yaw_deg(angles.yaw_deg);
    request.set_pitch_deg(angles.pitch_deg);
    request.set_roll_deg(angles.roll_deg);
    is_calling_ = true;
    service_.call(
        "TurnHead", request, sender,
        {[this](const grpc::Status& /*status*/, const std::string& /*response*/) { is_calling_ = false; }});
  }

 private:
  Service& service_;
  std::optional<std::pair<Mounting, std::string>> newest_;
  bool is_calling_ = false;
};

}  // namespace sectord::osc
