#pragma once

#include <atomic>
#include <filesystem>
#include <optional>

#include "daemon/command_line.hpp"
#include "daemon/rpc/server.hpp"
#include "daemon/web/http_server.hpp"

namespace sectord {

/// Where the daemon listens, and on what terms.
struct ListenPlan {
  /// A flag wins over its key. Throws std::invalid_argument.
  ListenPlan(const CommandLine& line, const v1::DaemonConfig& config);

  /// Throws std::system_error if a port is taken, unless it is only the HTTP port's default: the sound
  /// matters more.
  void require_free();

  /// Whether it asks for a token.
  [[nodiscard]] bool locks(access::Port port) const;

  net::Address grpc;
  std::optional<net::Address> http;
  bool http_was_chosen;
  bool require_token;
  std::optional<access::TlsIdentity> tls;
  std::vector<std::string> http_hosts;
  double max_rebuilds_per_s;
};

/// The gRPC and HTTP servers, in front of one controller.
class Listeners {
 public:
  Listeners(ListenPlan plan, const std::filesystem::path& state_dir, state::Keeper& keeper);

  void set_healthy(bool healthy) { grpc_.set_healthy(healthy); }

 private:
  [[nodiscard]] v1::GetPairingResponse pairing(access::Role role) const;

  ListenPlan plan_;
  access::Access access_;
  state::Presets presets_;
  rpc::StatusBoard board_;
  std::atomic<int> http_port_ = 0;
  rpc::Server grpc_;
  std::optional<web::HttpServer> http_;
};

}  // namespace sectord
