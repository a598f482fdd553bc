#include "daemon/rpc/server.hpp"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "daemon/rpc/gate.hpp"

namespace sectord::rpc {
namespace {

// Streams to stalled clients, and idle reflection streams, end only by being cancelled.
constexpr std::chrono::milliseconds kShutdownGrace{200};

// A tablet that leaves the network never closes its streams.
constexpr int kKeepaliveMs = 30'000;
constexpr int kShortestClientPingMs = 5'000;

constexpr int kMaxCallsPerConnection = 256;
constexpr int kMaxThreads = 512;

std::shared_ptr<grpc::ServerCredentials> credentials(const std::optional<access::TlsIdentity>& tls) {
  if (!tls) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options;
  options.pem_key_cert_pairs.push_back({tls->private_key, tls->certificate_chain});
  return grpc::SslServerCredentials(options);
}

}  // namespace

struct Server::Running {
  explicit Running(const access::Access& access) : gate(access) {}

  Gate gate;
  std::unique_ptr<grpc::Service> service;
  std::unique_ptr<grpc::Server> server;
  std::optional<bool> healthy;
};

Server::Server(const Backend& backend, const net::Address& address,
               const std::optional<access::TlsIdentity>& tls)
    : address_(address), running_(std::make_unique<Running>(backend.access)) {
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  running_->service = make_renderer_service(backend, running_->gate);

  grpc::ServerBuilder builder;
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);  // Or two daemons would share the calls.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMs);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, kShortestClientPingMs);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, kMaxCallsPerConnection);
  builder.SetMaxReceiveMessageSize(net::kMaxMessageBytes);
  builder.SetResourceQuota(grpc::ResourceQuota().SetMaxThreads(kMaxThreads));
  builder.AddListeningPort(address.text(), credentials(tls), &address_.port);
  builder.RegisterService(running_->service.get());
  running_->server = builder.BuildAndStart();
  if (!running_->server) throw std::runtime_error("cannot listen on " + address.text());
}

Server::~Server() { running_->server->Shutdown(std::chrono::system_clock::now() + kShutdownGrace); }

std::shared_ptr<grpc::Channel> Server::inner_channel() const {
  return running_->server->InProcessChannel({});
}

void Server::set_healthy(bool healthy) {
  if (running_->healthy == healthy) return;
  running_->healthy = healthy;
  grpc::HealthCheckServiceInterface& health = *running_->server->GetHealthCheckService();
  health.SetServingStatus("", healthy);
  health.SetServingStatus("sectord.v1.Renderer", healthy);
}

}  // namespace sectord::rpc
