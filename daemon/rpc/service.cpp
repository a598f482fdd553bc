#include "daemon/rpc/service.hpp"

#include "config/schema/layouts.hpp"
#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/control/patch.hpp"
#include "daemon/rpc/layout_files.hpp"
#include "daemon/rpc/status.hpp"

namespace sectord::rpc {
namespace {

using access::Role;

void add_state_methods(Methods& methods, const Backend& backend) {
  methods.add_unary<v1::GetStatusRequest>(kRenderer + "GetStatus", Role::kDisplay,
                                          [backend](const auto& /*request*/, const Caller& caller) {
                                            return seen_by(caller.role, backend.board.current());
                                          });
  methods.add_unary<v1::GetConfigRequest>(
      kRenderer + "GetConfig", Role::kOperator,
      [backend](const auto& /*request*/, const Caller& /*caller*/) { return backend.keeper.whole_config(); });
  methods.add_unary<v1::GetSettingsRequest>(
      kRenderer + "GetSettings", Role::kDisplay,
      [backend](const auto& /*request*/, const Caller& /*caller*/) {
        return to_message<v1::GetSettingsResponse>(backend.controller.current());
      });
}

void add_layout_methods(Methods& methods, const Backend& backend) {
  methods.add_unary<v1::ListLayoutsRequest>(
      kRenderer + "ListLayouts", Role::kDisplay, [](const auto& /*request*/, const Caller& /*caller*/) {
        v1::ListLayoutsResponse response;
        for (const v1::BuiltinLayout& layout : config::builtin_layouts()) *response.add_layouts() = layout;
        return response;
      });
  methods.add_unary<v1::ImportLayoutRequest>(
      kRenderer + "ImportLayout", Role::kOperator,
      [](const auto& request, const Caller& /*caller*/) { return import_layout(request); });
  methods.add_unary<v1::ExportLayoutRequest>(
      kRenderer + "ExportLayout", Role::kDisplay, [backend](const auto& request, const Caller& /*caller*/) {
        return export_layout(request, backend.controller.current().settings);
      });
  methods.add_unary<v1::ListPortsRequest>(kRenderer + "ListPorts", Role::kDisplay,
                                          [backend](const auto& /*request*/, const Caller& /*caller*/) {
                                            return control::ports_message(backend.controller.list_ports());
                                          });
  methods.add_unary<v1::PlayTestNoiseRequest>(kRenderer + "PlayTestNoise", Role::kOperator,
                                              [backend](const auto& request, const Caller& caller) {
                                                return backend.controller.play_noise(request, caller.name);
                                              });
  const auto stop_noise = [backend](const auto& /*request*/, const Caller& caller) {
    backend.controller.stop_noise(caller.name);
    return v1::StopTestNoiseResponse();
  };
  methods.add_unary<v1::StopTestNoiseRequest>(kRenderer + "StopTestNoise", Role::kOperator, stop_noise)
      .urgency = [](const Method::Message& /*request*/) { return Urgency::kCut; };
}

void add_token_methods(Methods& methods, const Backend& backend) {
  methods.add_unary<v1::GetPairingRequest>(
      kRenderer + "GetPairing", Role::kOperator, [backend](const auto& request, const Caller& caller) {
        const std::string token =
            backend.access.token(request.read_only() ? Role::kDisplay : Role::kOperator, request.name());
        log::info("A pairing link " +
                  (request.name().empty() ? "" : "for " + config::escaped(request.name()) + " ") +
                  "was given to " + caller.name);
        return backend.pairing(token);
      });
  methods.add_unary<v1::ListTokensRequest>(
      kRenderer + "ListTokens", Role::kOperator,
      [backend](const auto& /*request*/, const Caller& /*caller*/) { return backend.access.named_tokens(); });
  methods.add_unary<v1::RevokeTokenRequest>(
      kRenderer + "RevokeToken", Role::kOperator, [backend](const auto& request, const Caller& caller) {
        backend.access.revoke(request.name());
        log::info("The token of " + config::escaped(request.name()) + " was revoked by " + caller.name);
        backend.on_revoked();
        return v1::RevokeTokenResponse();
      });
}

}  // namespace

Methods service_methods(const Backend& backend) {
  Methods methods;
  for (const auto add : {add_state_methods, add_change_methods, add_layout_methods, add_token_methods,
                         add_take_methods, add_stream_methods, add_standard_methods})
    add(methods, backend);
  return methods;
}

}  // namespace sectord::rpc
