#include "config/schema/changes.hpp"
#include "config/schema/text.hpp"
#include "daemon/rpc/changer.hpp"

namespace sectord::rpc {
namespace {

using access::Role;

constexpr std::size_t kLongestGestureBytes = 80;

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
    const v1::Settings present = controller.sounding().settings;
    const v1::Settings wanted = config::updated(present, update_of(request));
    // One that changes nothing now could still undo a cut that is under way.
    const bool cuts = config::only_cuts(present, wanted) && !config::only_cuts(wanted, present);
    return cuts ? Urgency::kCut : Urgency::kOrdinary;
  } catch (const std::exception&) {
    return Urgency::kOrdinary;  // It is refused in its turn, with the cause.
  }
}

template <typename Request, typename Response>
void add_step(Methods& methods, const std::string& name, control::Step step,
              const std::shared_ptr<Changer>& changer) {
  methods.add_unary<Request>(
      kRenderer + name, Role::kOperator, [=](const Request& request, const Caller& caller) {
        const control::ChangeResult result = changer->make(
            {.update = {}, .fade_s = request.fade_s(), .step = step, .title = config::lower_case(name)},
            request, caller);
        auto response = response_to<Response>(result);
        response.set_step(result.title);
        return response;
      });
}

}  // namespace

void add_change_methods(Methods& methods, const Backend& backend) {
  const auto changer = std::make_shared<Changer>(backend);
  const auto update = [changer](const v1::UpdateSettingsRequest& request, const Caller& caller) {
    if (request.gesture().size() > kLongestGestureBytes)
      throw config::KeyError("gesture", "is over 80 bytes");
    return response_to<v1::UpdateSettingsResponse>(changer->make(
        {.update = update_of(request), .fade_s = request.fade_s(), .gesture = request.gesture()}, request,
        caller));
  };
  methods.add_unary<v1::UpdateSettingsRequest>(kRenderer + "UpdateSettings", Role::kOperator, update)
      .urgency = [backend](const Method::Message& request) {
    return urgency_of(static_cast<const v1::UpdateSettingsRequest&>(request), backend.controller);
  };
  methods.add_unary<v1::ResetSettingsRequest>(
      kRenderer + "ResetSettings", Role::kOperator,
      [changer, backend](const v1::ResetSettingsRequest& request, const Caller& caller) {
        control::Change change{.update = {}, .title = "a reset to the config"};
        change.replacement = std::bind_front(&state::Keeper::reset, &backend.keeper);
        return response_to<v1::ResetSettingsResponse>(changer->make(std::move(change), request, caller));
      });
  add_step<v1::UndoRequest, v1::UndoResponse>(methods, "Undo", control::Step::kUndo, changer);
  add_step<v1::RedoRequest, v1::RedoResponse>(methods, "Redo", control::Step::kRedo, changer);
  add_scene_methods(methods, backend, changer);
  add_measure_methods(methods, backend, changer);
  add_source_methods(methods, backend, changer);
  add_show_methods(methods, backend, changer);
}

}  // namespace sectord::rpc
