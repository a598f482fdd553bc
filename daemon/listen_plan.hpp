#pragma once

#include <optional>

#include "daemon/access/access.hpp"
#include "daemon/access/tls.hpp"
#include "daemon/command_line.hpp"
#include "daemon/net/address.hpp"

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
  std::optional<v1::TlsConfig> tls;
  std::vector<std::string> http_hosts;
  double max_rebuilds_per_s;
  std::optional<net::Address> osc;
  std::vector<net::Network> osc_senders;
  std::vector<net::Address> adm_receivers;
  int adm_reply_port;
};

}  // namespace sectord
