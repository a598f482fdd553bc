#include "daemon/rpc/service.hpp"

#include <fmt/core.h>

#include "config/schema/layouts.hpp"
#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/rpc/errors.hpp"
#include "daemon/rpc/layout_files.hpp"
#include "daemon/rpc/status.hpp"
#include "daemon/rpc/stream_methods.hpp"

namespace sectord::rpc {
namespace {

using access::Role;

// Each holds a thread until it is audible.
constexpr int kMaxWaitingUpdates = 64;

/// The unary calls, which run on gRPC's pool, where they may wait.
class RendererService final : public StreamMethods {
 public:
  RendererService(const Backend& backend, Gate& gate)
      : StreamMethods(backend.controller, backend.board, gate),
        backend_(backend),
        gate_(gate),
        rebuilds_(backend.max_rebuilds_per_s) {}

  grpc::Status GetStatus(grpc::ServerContext* context, const v1::GetStatusRequest* /*request*/,
                         v1::GetStatusResponse* response) override {
    return status_of([&] {
      const Role role = gate_.admit(*context, Role::kDisplay).role;
      *response = seen_by(role, backend_.board.current());
    });
  }

  grpc::Status GetSettings(grpc::ServerContext* context, const v1::GetSettingsRequest* /*request*/,
                           v1::GetSettingsResponse* response) override {
    return serve(*context, Role::kDisplay, [&](const std::string& /*caller*/) {
      *response = to_message<v1::GetSettingsResponse>(controller_.current());
    });
  }

  grpc::Status UpdateSettings(grpc::ServerContext* context, const v1::UpdateSettingsRequest* request,
                              v1::UpdateSettingsResponse* response) override {
    return serve(*context, Role::kOperator, [&](const std::string& caller) {
      apply({.update = {request->settings(), {request->reset().begin(), request->reset().end()}},
             .author = caller},
            *context, *request, *response);
    });
  }

  grpc::Status ResetSettings(grpc::ServerContext* context, const v1::ResetSettingsRequest* request,
                             v1::ResetSettingsResponse* response) override {
    return serve(*context, Role::kOperator, [&](const std::string& caller) {
      control::Change change{.update = {}, .author = caller + " with a reset to the config"};
      change.replacement = std::bind_front(&state::Keeper::reset, &backend_.keeper);
      apply(std::move(change), *context, *request, *response);
    });
  }

  grpc::Status SavePreset(grpc::ServerContext* context, const v1::SavePresetRequest* request,
                          v1::SavePresetResponse* response) override {
    return serve(*context, Role::kOperator, [&](const std::string& caller) {
      *response->mutable_preset() =
          backend_.presets.save(request->name(), controller_.current().settings, request->overwrite());
      log::info("Preset " + config::escaped(request->name()) + " saved by " + caller);
    });
  }

  grpc::Status ListPresets(grpc::ServerContext* context, const v1::ListPresetsRequest* /*request*/,
                           v1::ListPresetsResponse* response) override {
    return serve(*context, Role::kDisplay, [&](const std::string& /*caller*/) {
      for (const v1::Preset& preset : backend_.presets.list(controller_.current().settings))
        *response->add_presets() = preset;
    });
  }

  grpc::Status RecallPreset(grpc::ServerContext* context, const v1::RecallPresetRequest* request,
                            v1::RecallPresetResponse* response) override {
    return serve(*context, Role::kOperator, [&](const std::string& caller) {
      control::Change change{.update = {},
                             .author = caller + " with preset " + config::excerpt(request->name())};
      change.replacement = std::bind_front(state::recalled, backend_.presets.load(request->name()));
      apply(std::move(change), *context, *request, *response);
    });
  }

  grpc::Status DeletePreset(grpc::ServerContext* context, const v1::DeletePresetRequest* request,
                            v1::DeletePresetResponse* /*response*/) override {
    return serve(*context, Role::kOperator, [&](const std::string& caller) {
      backend_.presets.remove(request->name());
      log::info("Preset " + config::escaped(request->name()) + " deleted by " + caller);
    });
  }

  grpc::Status ListLayouts(grpc::ServerContext* context, const v1::ListLayoutsRequest* /*request*/,
                           v1::ListLayoutsResponse* response) override {
    return serve(*context, Role::kDisplay, [&](const std::string& /*caller*/) {
      for (const v1::BuiltinLayout& layout : config::builtin_layouts()) *response->add_layouts() = layout;
    });
  }

  grpc::Status ImportLayout(grpc::ServerContext* context, const v1::ImportLayoutRequest* request,
                            v1::ImportLayoutResponse* response) override {
    return serve(*context, Role::kOperator,
                 [&](const std::string& /*caller*/) { *response = import_layout(*request); });
  }

  grpc::Status ExportLayout(grpc::ServerContext* context, const v1::ExportLayoutRequest* request,
                            v1::ExportLayoutResponse* response) override {
    return serve(*context, Role::kDisplay, [&](const std::string& /*caller*/) {
      *response = export_layout(*request, controller_.current().settings);
    });
  }

  grpc::Status PlayTestNoise(grpc::ServerContext* context, const v1::PlayTestNoiseRequest* request,
                             v1::PlayTestNoiseResponse* response) override {
    return serve(*context, Role::kOperator,
                 [&](const std::string& caller) { *response = controller_.play_noise(*request, caller); });
  }

  grpc::Status StopTestNoise(grpc::ServerContext* context, const v1::StopTestNoiseRequest* /*request*/,
                             v1::StopTestNoiseResponse* /*response*/) override {
    return serve(*context, Role::kOperator,
                 [&](const std::string& caller) { controller_.stop_noise(caller); });
  }

  grpc::Status GetPairing(grpc::ServerContext* context, const v1::GetPairingRequest* request,
                          v1::GetPairingResponse* response) override {
    return serve(*context, Role::kOperator, [&](const std::string& caller) {
      *response = backend_.pairing(request->read_only() ? Role::kDisplay : Role::kOperator);
      log::info("A pairing link was given to " + caller);
    });
  }

 private:
  grpc::Status serve(const grpc::ServerContext& context, Role needed,
                     const std::function<void(const std::string&)>& work) const {
    return status_of([&] { work(gate_.admit(context, needed).name); });
  }

  template <typename Request, typename Response>
  void apply(control::Change change, const grpc::ServerContext& context, const Request& request,
             Response& response) {
    const int waiting = ++waiting_updates_;
    const std::shared_ptr<void> place(nullptr, [this](void*) { --waiting_updates_; });
    // A mute always gets through.
    if (waiting > kMaxWaitingUpdates && !change.update.settings.mute()) {
      throw control::TooMany(fmt::format("{} updates are waiting already; try again when they have returned",
                                         kMaxWaitingUpdates));
    }
    change.dry_run = request.dry_run();
    change.abandoned = [&context] { return context.IsCancelled(); };
    change.before_rebuild = [this] {
      if (!rebuilds_.allow())
        throw control::TooMany(fmt::format(
            "over {} rebuilds a second (max_rebuilds_per_s); try again in a moment", rebuilds_.per_second()));
    };
    if (request.has_expected_revision()) change.expected_revision = request.expected_revision();
    const control::ChangeResult result = controller_.apply(change);
    response = to_message<Response>(result.snapshot);
    for (const std::string& warning : result.warnings) response.add_warnings(warning);
    response.set_audible(result.audible);
  }

  Backend backend_;
  control::Controller& controller_ = backend_.controller;
  Gate& gate_;
  control::RateLimit rebuilds_;
  std::atomic<int> waiting_updates_ = 0;
};

}  // namespace

std::unique_ptr<grpc::Service> make_renderer_service(const Backend& backend, Gate& gate) {
  return std::make_unique<RendererService>(backend, gate);
}

}  // namespace sectord::rpc
