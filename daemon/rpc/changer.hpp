#pragma once

#include "daemon/rpc/service.hpp"

namespace sectord::rpc {

/// What the calls that change the settings have in common.
class Changer {
 public:
  explicit Changer(const Backend& backend)
      : controller_(backend.controller), rooms_(backend.show.rooms), rebuilds_(backend.max_rebuilds_per_s) {}

  template <typename Request>
  control::ChangeResult make(control::Change change, const Request& request, const Caller& caller) {
    change.dry_run = request.dry_run();
    if (request.has_expected_revision()) change.expected_revision = request.expected_revision();
    return make(std::move(change), caller);
  }

 private:
  control::ChangeResult make(control::Change change, const Caller& caller);

  control::Controller& controller_;
  state::Rooms& rooms_;
  control::RateLimit rebuilds_;
};

template <typename Response>
Response response_to(const control::ChangeResult& result) {
  auto response = to_message<Response>(result.snapshot);
  for (const std::string& warning : result.warnings) response.add_warnings(warning);
  response.set_audible(result.audible);
  *response.mutable_effect() = result.effect;
  return response;
}

// The parts of the service that use it.
void add_scene_methods(Methods& methods, const Backend& backend, const std::shared_ptr<Changer>& changer);
void add_measure_methods(Methods& methods, const Backend& backend, const std::shared_ptr<Changer>& changer);
void add_source_methods(Methods& methods, const Backend& backend, const std::shared_ptr<Changer>& changer);
void add_show_methods(Methods& methods, const Backend& backend, const std::shared_ptr<Changer>& changer);

}  // namespace sectord::rpc
