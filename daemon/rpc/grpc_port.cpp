#include "daemon/rpc/grpc_port.hpp"

#include <grpcpp/resource_quota.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <grpcpp/server_posix.h>

#include <thread>

#include "daemon/control/log.hpp"
#include "daemon/net/relay.hpp"
#include "daemon/rpc/dispatcher.hpp"
#include "daemon/rpc/grpc_call.hpp"

namespace sectord::rpc {
namespace {

/// For calls that have been answered, and whose answer is still on its way.
constexpr std::chrono::milliseconds kShutdownGrace{100};
constexpr int kKeepaliveMs = 30'000;
constexpr int kMostCallsPerConnection = 256;
/// A refused call lasts until its client reads the refusal.
constexpr int kMostCallsForStrangers = 512;
constexpr int kMostCalls = 4096;
constexpr int kFewCalls = 4;
/// What a call may send before it is admitted.
constexpr int kWindowBytes = 16 << 10;
constexpr std::size_t kMostBufferedBytes = 64 << 20;

std::string name_of(const net::Address& peer) {
  return (peer.host.find(':') == std::string::npos ? "ipv4:" : "ipv6:") + peer.text();
}

std::string authorization_of(const grpc::ServerContext& context) {
  const auto found = context.client_metadata().find("authorization");
  return found == context.client_metadata().end() ? ""
                                                  : std::string(found->second.data(), found->second.size());
}

}  // namespace

class GrpcPort::Impl {
 public:
  explicit Impl(Dispatcher& dispatcher) : dispatcher_(dispatcher) {
    grpc::ServerBuilder builder;
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMs);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0);  // Clients may ping as they like.
    builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, kMostCallsPerConnection);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_STREAM_LOOKAHEAD_BYTES, kWindowBytes);
    builder.AddChannelArgument(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0);  // GrpcCall does it.
    builder.SetMaxReceiveMessageSize(net::kMaxMessageBytes);
    builder.SetResourceQuota(grpc::ResourceQuota().Resize(kMostBufferedBytes));
    builder.RegisterAsyncGenericService(&service_);
    queue_ = builder.AddCompletionQueue();
    server_ = builder.BuildAndStart();
    if (!server_) throw std::runtime_error("cannot start gRPC");
    await_call();
    thread_ = std::thread([this] {
      bool ok = false;
      for (void* tag = nullptr; queue_->Next(&tag, &ok);) std::exchange(*static_cast<Tag*>(tag), nullptr)(ok);
    });
    listener.emplace("h2", [this](net::Accepted accepted) {
      return std::make_shared<net::Relay>(std::move(accepted), std::bind_front(&Impl::adopt, this));
    });
  }

  ~Impl() {
    const auto deadline = std::chrono::steady_clock::now() + kShutdownGrace;
    while (open_calls_ > 0 && std::chrono::steady_clock::now() < deadline)
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    listener.reset();
    std::unique_lock lock(mutex_);
    stopping_ = true;
    lock.unlock();
    server_->Shutdown(std::chrono::system_clock::now());
    queue_->Shutdown();
    thread_.join();
  }

  std::optional<net::Listener> listener;

 private:
  void adopt(int descriptor, const std::shared_ptr<net::Connection>& connection) {
    std::unique_lock lock(mutex_);
    connections_["fd:" + std::to_string(descriptor)] = connection;
    lock.unlock();
    grpc::AddInsecureChannelFromFd(server_.get(), descriptor);
  }

  void await_call() {
    const std::lock_guard lock(mutex_);
    if (stopping_) return;
    next_ = std::make_unique<Incoming>();
    arrived_ = [this](bool ok) {
      if (!ok) return;
      std::unique_ptr<Incoming> incoming = std::move(next_);
      await_call();
      begin(std::move(incoming));
    };
    service_.RequestCall(&next_->context, &next_->stream, queue_.get(), queue_.get(), &arrived_);
  }

  void begin(std::unique_ptr<Incoming> incoming) {
    std::string peer = incoming->context.peer();
    std::unique_lock lock(mutex_);
    const std::shared_ptr<net::Connection> connection = connections_[peer].lock();
    lock.unlock();
    if (connection) peer = name_of(connection->peer());
    ++open_calls_;
    const std::shared_ptr<void> busy(
        nullptr, [this, own = connection ? connection->begin_call() : nullptr](void*) { --open_calls_; });
    if (connection && connection->open_calls() > kFewCalls &&
        open_calls_ > (connection->trusted() ? kMostCalls : kMostCallsForStrangers)) {
      log::refusal("Closed the connection from " + peer + ", which does not read its answers");
      connection->post([full = connection.get()] { full->close(); });
    }
    const auto trust = [known = std::weak_ptr(connection)] {
      if (const auto alive = known.lock()) alive->trust();
    };
    Head head{incoming->context.method(), authorization_of(incoming->context), peer, access::Port::kGrpc};
    dispatcher_.serve(GrpcCall::start(std::move(head), std::move(incoming), trust, busy));
  }

  Dispatcher& dispatcher_;
  grpc::AsyncGenericService service_;
  std::unique_ptr<grpc::ServerCompletionQueue> queue_;
  std::unique_ptr<grpc::Server> server_;
  std::unique_ptr<Incoming> next_;
  Tag arrived_;
  std::atomic<int> open_calls_ = 0;
  std::mutex mutex_;                                                   // Guards the next two.
  std::map<std::string, std::weak_ptr<net::Connection>> connections_;  // By gRPC's name for the peer.
  bool stopping_ = false;
  std::thread thread_;
};

GrpcPort::GrpcPort(Dispatcher& dispatcher) : impl_(std::make_unique<Impl>(dispatcher)) {}

GrpcPort::~GrpcPort() = default;

net::Listener& GrpcPort::listener() { return *impl_->listener; }

}  // namespace sectord::rpc
