#include "clients/ctl/connection.hpp"

#include <fmt/core.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/generic/generic_stub.h>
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
    if constexpr (std::is_same_v<Request, v1::MeasureRequest>) {
      if (status.ok()) return;
      throw failure(status);
    }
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

void Connection::call(const google::protobuf::Message& request, google::protobuf::Message& response) const {
  using google::protobuf::Message;
  const std::string& type = request.GetDescriptor()->name();
  const std::string path = "/sectord.v1.Renderer/" + type.substr(0, type.rfind("Request"));
  grpc::ClientContext context;
  impl_->authorise(context);
  context.set_deadline(std::chrono::system_clock::now() +
                       std::chrono::milliseconds(static_cast<int>(1000 * impl_->timeout_s)));
  grpc::CompletionQueue queue;
  grpc::Status status;
  const auto call = grpc::TemplatedGenericStub<Message, Message>(impl_->channel)
                        .PrepareUnaryCall(&context, path, request, &queue);
  call->StartCall();
  call->Finish(&response, &status, &status);
  void* tag = nullptr;
  bool finished = false;
  queue.Next(&tag, &finished);
  if (!status.ok()) throw impl_->failure(status);
}

v1::GetStatusResponse Connection::status() const {
  return call<v1::GetStatusResponse>(v1::GetStatusRequest());
}

v1::GetSettingsResponse Connection::settings() const {
  return call<v1::GetSettingsResponse>(v1::GetSettingsRequest());
}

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

void Connection::watch(const v1::MeasureRequest& request,
                       const Listener<v1::MeasureResponse>& listener) const {
  impl_->stream(&Stub::Measure, request, listener);
}

}  // namespace sectord::ctl
