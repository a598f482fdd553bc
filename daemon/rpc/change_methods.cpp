#include <fmt/core.h>

#include "config/schema/changes.hpp"
#include "config/schema/text.hpp"
#include "daemon/rpc/service.hpp"

namespace sectord::rpc {
namespace {

using access::Role;

config::Update update_of(const v1::UpdateSettingsRequest& request) {
  config::Update update{request.settings(), {request.reset().begin(), request.reset().end()}};
  if (request.has_based_on()) update.based_on = request.based_on();
  return update;
}

Urgency urgency_of(const v1::UpdateSettingsRequest& request, const control::Controller& controller) {
  if (request.dry_run() || request.settings().ByteSizeLong() == 0) return Urgency::kOrdinary;
  if (request.settings().mute()) {
    v1::Settings rest = request.settings();
    rest.clear_mute();
    return rest.ByteSizeLong() == 0 && request.reset().empty() ? Urgency::kMute : Urgency::kCut;
  }
  try {
    const v1::Settings present = controller.current().settings;
    const v1::Settings wanted = config::updated(present, update_of(request));
    // One that changes nothing now could still undo a cut that is under way.
    const bool cuts = config::only_cuts(present, wanted) && !config::only_cuts(wanted, present);
    return cuts ? Urgency::kCut : Urgency::kOrdinary;
  } catch (const std::exception&) {
    return Urgency::kOrdinary;  // It is refused in its turn, with the cause.
  }
}

/// What the calls that change the settings have in common.
class Changer {
 public:
  explicit Changer(const Backend& backend)
      : controller_(backend.controller), rebuilds_(backend.max_rebuilds_per_s) {}

  template <typename Response, typename Request>
  Response apply(control::Change change, const Request& request, const Caller& caller) {
    change.dry_run = request.dry_run();
    change.abandoned = caller.abandoned;
    change.before_rebuild = [this] {
      if (!rebuilds_.allow())
        throw control::TooMany(fmt::format(
            "over {} rebuilds a second (max_rebuilds_per_s); try again in a moment", rebuilds_.per_second()));
    };
    if (request.has_expected_revision()) change.expected_revision = request.expected_revision();
    const control::ChangeResult result = controller_.apply(change);
    auto response = to_message<Response>(result.snapshot);
    for (const std::string& warning : result.warnings) response.add_warnings(warning);
    response.set_audible(result.audible);
    return response;
  }

 private:
  control::Controller& controller_;
  control::RateLimit rebuilds_;
};

}  // namespace

void add_change_methods(Methods& methods, const Backend& backend) {
  const auto changer = std::make_shared<Changer>(backend);
  const auto update = [changer](const v1::UpdateSettingsRequest& request, const Caller& caller) {
    return changer->apply<v1::UpdateSettingsResponse>({.update = update_of(request), .author = caller.name},
                                                      request, caller);
  };
  methods.add_unary<v1::UpdateSettingsRequest>(kRenderer + "UpdateSettings", Role::kOperator, update)
      .urgency = [backend](const Method::Message& request) {
    return urgency_of(static_cast<const v1::UpdateSettingsRequest&>(request), backend.controller);
  };
  methods.add_unary<v1::ResetSettingsRequest>(
      kRenderer + "ResetSettings", Role::kOperator,
      [changer, backend](const v1::ResetSettingsRequest& request, const Caller& caller) {
        control::Change change{.update = {}, .author = caller.name + " with a reset to the config"};
        change.replacement = std::bind_front(&state::Keeper::reset, &backend.keeper);
        return changer->apply<v1::ResetSettingsResponse>(std::move(change), request, caller);
      });
  methods.add_unary<v1::RecallPresetRequest>(
      kRenderer + "RecallPreset", Role::kOperator,
      [changer, backend](const v1::RecallPresetRequest& request, const Caller& caller) {
        control::Change change{.update = {},
                               .author = caller.name + " with preset " + config::excerpt(request.name())};
        change.replacement = std::bind_front(state::recalled, backend.presets.load(request.name()));
        return changer->apply<v1::RecallPresetResponse>(std::move(change), request, caller);
      });
}

}  // namespace sectord::rpc
