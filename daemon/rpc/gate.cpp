#include "daemon/rpc/gate.hpp"

#include <grpcpp/server_context.h>

#include "daemon/control/rate_limit.hpp"

namespace sectord::rpc {
namespace {

constexpr int kMaxStreams = 128;
/// Displays leave the rest to operators.
constexpr int kMaxStreamsForDisplays = 96;

std::string_view header(const grpc::ServerContextBase& context, const char* key) {
  const auto found = context.client_metadata().find(key);
  return found == context.client_metadata().end()
             ? std::string_view()
             : std::string_view(found->second.data(), found->second.size());
}

}  // namespace

Caller Gate::admit(const grpc::ServerContextBase& context, access::Role needed) const {
  const bool forwarded =
      access::same_secret(header(context, access::kForwardingSecretKey), access_.forwarding_secret());
  return {access_.admit(forwarded ? access::Port::kHttp : access::Port::kGrpc,
                        header(context, "authorization"), needed),
          forwarded ? "web:" + std::string(header(context, access::kForwardedPeerKey)) : context.peer()};
}

std::shared_ptr<void> Gate::open_stream(const grpc::ServerContextBase& context) {
  const int most = admit(context, access::Role::kDisplay).role == access::Role::kOperator
                       ? kMaxStreams
                       : kMaxStreamsForDisplays;
  const int open = ++streams_;
  std::shared_ptr<void> place(nullptr, [this](void*) { --streams_; });
  if (open > most)
    throw control::TooMany(std::to_string(most) + " streams are open already; close one first");
  return place;
}

}  // namespace sectord::rpc
