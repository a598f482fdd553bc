#include "daemon/control/head_tracker.hpp"
#include "daemon/control/spot_aligner.hpp"
#include "daemon/rpc/changer.hpp"

namespace sectord::rpc {

void add_source_methods(Methods& methods, const Backend& backend, const std::shared_ptr<Changer>& changer) {
  using access::Role;
  constexpr double kUsualListeningS = 5;
  const auto aligner = std::make_shared<control::SpotAligner>(backend.controller);
  methods.add_unary<v1::AlignSpotRequest>(
      kRenderer + "AlignSpot", Role::kOperator,
      [=](const v1::AlignSpotRequest& request, const Caller& caller) {
        const config::Update update = aligner->align(
            request.spot(), request.seconds() == 0 ? kUsualListeningS : request.seconds(), caller.abandoned);
        auto response = response_to<v1::AlignSpotResponse>(changer->make(
            {.update = update, .title = "aligning spot " + std::to_string(request.spot())}, request, caller));
        *response.mutable_spot() = update.settings.spots(request.spot() - 1);
        return response;
      });

  const auto head = std::make_shared<control::HeadTracker>(backend.controller.playout());
  methods.add_unary<v1::TurnHeadRequest>(
      kRenderer + "TurnHead", Role::kOperator,
      [head](const v1::TurnHeadRequest& request, const Caller& /*caller*/) {
        head->turn(
            {.yaw_deg = request.yaw_deg(), .pitch_deg = request.pitch_deg(), .roll_deg = request.roll_deg()});
        return v1::TurnHeadResponse();
      });
  methods.add_unary<v1::SetHeadFrontRequest>(kRenderer + "SetHeadFront", Role::kOperator,
                                             [head](const auto& /*request*/, const Caller& /*caller*/) {
                                               head->set_front();
                                               return v1::SetHeadFrontResponse();
                                             });
}

}  // namespace sectord::rpc
