#include "clients/ctl/connection.hpp"

#include <fmt/core.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <charconv>
#include <chrono>

#include "clients/ctl/failure.hpp"
#include "config/schema/text.hpp"
#include "sectord/v1/renderer.grpc.pb.h"

namespace sectord::ctl {
namespace {

using Stub = v1::Renderer::Stub;

std::string token_of(const Endpoint& endpoint) {
  const char* variable = secure_getenv("SECTORD_TOKEN");
  std::string token = endpoint.token_file.empty() ? (variable == nullptr ? "" : variable)
                                                  : config::read_text_file(endpoint.token_file);
  token = token.substr(0, token.find_first_of(" \n"));
  if (!std::ranges::all_of(token, [](unsigned char byte) { return byte > ' ' && byte <= '~'; }))
    throw Failure(Cause::kBadInput, "the token holds characters that no token has");
  return token;
}

std::shared_ptr<grpc::ChannelCredentials> credentials(const Endpoint& endpoint) {
  if (!endpoint.tls && endpoint.ca_file.empty()) return grpc::InsecureChannelCredentials();
  grpc::SslCredentialsOptions options;
  if (!endpoint.ca_file.empty()) options.pem_root_certs = config::read_text_file(endpoint.ca_file);
  return grpc::SslCredentials(options);
}

std::shared_ptr<grpc::Channel> open_channel(const Endpoint& endpoint) {
  const std::string& server = endpoint.server;
  // gRPC would take a missing port for 443.
  const std::size_t colon = server.rfind(':');
  const char* end = server.data() + server.size();
  std::uint16_t port = 0;
  if (colon == std::string::npos || colon == 0 || server.find('/') != std::string::npos ||
      std::from_chars(server.data() + colon + 1, end, port).ptr != end || port == 0) {
    throw Failure(Cause::kBadInput, "--server: give HOST:PORT, as in 127.0.0.1:50051, not " + server);
  }
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // A web proxy cannot reach this machine's loopback.
  return grpc::CreateCustomChannel("dns:///" + server, credentials(endpoint), arguments);
}

}  // namespace

struct Connection::Impl {
  std::string server;
  double timeout_s;
  std::string token;
  std::shared_ptr<grpc::Channel> channel;
  std::unique_ptr<Stub> stub = v1::Renderer::NewStub(channel);

  void authorise(grpc::ClientContext& context) const {
    if (!token.empty()) context.AddMetadata("authorization", "Bearer " + token);
  }

  [[nodiscard]] Failure failure(const grpc::Status& status) const {
    switch (status.error_code()) {
      case grpc::StatusCode::INVALID_ARGUMENT:
      case grpc::StatusCode::NOT_FOUND:
      case grpc::StatusCode::ALREADY_EXISTS:
        return {Cause::kBadInput, status.error_message()};
      case grpc::StatusCode::UNAUTHENTICATED:
        return {Cause::kOther, token.empty()
                                   ? "the daemon wants a token; give --token-file, or set SECTORD_TOKEN"
                                   : status.error_message()};
      case grpc::StatusCode::ABORTED:
        return {Cause::kOtherRevision, status.error_message()};
      case grpc::StatusCode::DEADLINE_EXCEEDED:
        return {Cause::kNoDaemon, fmt::format("no answer from {} within {} s", server, timeout_s)};
      case grpc::StatusCode::UNIMPLEMENTED:
        return {Cause::kOther, fmt::format("the server at {} is not sectord, or is an older one", server)};
      case grpc::StatusCode::UNAVAILABLE:
        // On a live connection it is the daemon that says so, and its reason counts.
        if (channel->GetState(false) == GRPC_CHANNEL_READY) return {Cause::kOther, status.error_message()};
        return {Cause::kNoDaemon,
                fmt::format("cannot reach sectord at {}. Is it running? If it listens "
                            "elsewhere, give --server HOST:PORT, and for TLS --tls or --ca-file.\n  ({})",
                            server, status.error_message())};
      default:
        return {Cause::kOther, status.error_message()};
    }
  }

  template <typename Request, typename Response>
  Response call(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
                const Request& request = {}) const {
    grpc::ClientContext context;
    authorise(context);
    context.set_deadline(std::chrono::system_clock::now() +
                         std::chrono::milliseconds(static_cast<int>(1000 * timeout_s)));
    Response response;
    const grpc::Status status = (*stub.*method)(&context, request, &response);
    if (!status.ok()) throw failure(status);
    return response;
  }

  template <typename Method, typename Request, typename Report>
  void stream(Method method, const Request& request, const Listener<Report>& listener) const {
    grpc::ClientContext context;
    authorise(context);
    const auto reader = (*stub.*method)(&context, request);
    for (Report report; reader->Read(&report);) {
      if (listener(report)) continue;
      context.TryCancel();
      return;
    }
    const grpc::Status status = reader->Finish();
    if (status.ok() || status.error_code() == grpc::StatusCode::UNAVAILABLE ||
        status.error_code() == grpc::StatusCode::CANCELLED) {
      throw Failure(Cause::kNoDaemon,
                    fmt::format("sectord at {} has stopped, or the connection was lost", server));
    }
    throw failure(status);
  }
};

Connection::Connection(const Endpoint& endpoint)
    : impl_(new Impl{endpoint.server, endpoint.timeout_s, token_of(endpoint), open_channel(endpoint)}) {}

Connection::~Connection() = default;

v1::GetStatusResponse Connection::status() const { return impl_->call(&Stub::GetStatus); }

v1::GetSettingsResponse Connection::settings() const { return impl_->call(&Stub::GetSettings); }

v1::GetConfigResponse Connection::whole_config() const { return impl_->call(&Stub::GetConfig); }

v1::UpdateSettingsResponse Connection::update(const v1::UpdateSettingsRequest& request) const {
  return impl_->call(&Stub::UpdateSettings, request);
}

v1::ListLayoutsResponse Connection::layouts() const { return impl_->call(&Stub::ListLayouts); }

v1::ListPresetsResponse Connection::presets() const { return impl_->call(&Stub::ListPresets); }

v1::GetPairingResponse Connection::pairing(const v1::GetPairingRequest& request) const {
  return impl_->call(&Stub::GetPairing, request);
}

v1::ListTokensResponse Connection::tokens() const { return impl_->call(&Stub::ListTokens); }

v1::RevokeTokenResponse Connection::revoke(const v1::RevokeTokenRequest& request) const {
  return impl_->call(&Stub::RevokeToken, request);
}

v1::SavePresetResponse Connection::save(const v1::SavePresetRequest& request) const {
  return impl_->call(&Stub::SavePreset, request);
}

v1::ResetSettingsResponse Connection::reset(const v1::ResetSettingsRequest& request) const {
  return impl_->call(&Stub::ResetSettings, request);
}

v1::RecallPresetResponse Connection::recall(const v1::RecallPresetRequest& request) const {
  return impl_->call(&Stub::RecallPreset, request);
}

v1::DeletePresetResponse Connection::remove(const v1::DeletePresetRequest& request) const {
  return impl_->call(&Stub::DeletePreset, request);
}

v1::ExportLayoutResponse Connection::export_layout(const std::string& format, bool with_tuning) const {
  v1::ExportLayoutRequest request;
  request.set_format(format);
  request.set_with_tuning(with_tuning);
  return impl_->call(&Stub::ExportLayout, request);
}

v1::PlayTestNoiseResponse Connection::play_noise(const v1::PlayTestNoiseRequest& request) const {
  return impl_->call(&Stub::PlayTestNoise, request);
}

void Connection::stop_noise() const { impl_->call(&Stub::StopTestNoise); }

void Connection::watch(const v1::WatchAnalysisRequest& request,
                       const Listener<v1::WatchAnalysisResponse>& listener) const {
  impl_->stream(&Stub::WatchAnalysis, request, listener);
}

void Connection::watch(const v1::WatchMetersRequest& request,
                       const Listener<v1::WatchMetersResponse>& listener) const {
  impl_->stream(&Stub::WatchMeters, request, listener);
}

void Connection::watch(const v1::WatchSettingsRequest& request,
                       const Listener<v1::WatchSettingsResponse>& listener) const {
  impl_->stream(&Stub::WatchSettings, request, listener);
}

}  // namespace sectord::ctl
