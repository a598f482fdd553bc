#pragma once

#include <atomic>
#include <filesystem>
#include <optional>

#include "daemon/listen_plan.hpp"
#include "daemon/osc/port.hpp"
#include "daemon/rpc/dispatcher.hpp"
#include "daemon/rpc/grpc_port.hpp"
#include "daemon/rpc/service.hpp"

namespace sectord {

/// The gRPC, HTTP and OSC ports, in front of one controller. A port whose address, token or certificate is
/// not usable stays closed with a warning, and is tried again each second.
class Listeners {
 public:
  Listeners(ListenPlan plan, const std::filesystem::path& state_dir, state::Keeper& keeper,
            takes::Deck& deck);
  /// Stop the controller first.
  ~Listeners();
  Listeners(const Listeners&) = delete;
  Listeners& operator=(const Listeners&) = delete;

  /// Reads the tokens and the certificate again, and ends the streams of revoked tokens.
  void reload();

 private:
  void read_certificate();
  void open_ports();
  /// Adds a warning if it stays closed.
  bool open(access::Port port, const net::Address& address, net::Listener& listener, std::atomic<int>& number,
            std::vector<std::string>& warnings);
  void open_osc(std::vector<std::string>& warnings);
  [[nodiscard]] v1::GetPairingResponse pairing(const std::string& token) const;

  const ListenPlan plan_;
  access::Access access_;
  state::Show show_;
  control::WarningList warnings_;
  rpc::StatusBoard board_;
  const rpc::Backend backend_;
  rpc::Dispatcher dispatcher_;
  std::atomic<int> grpc_port_ = 0, http_port_ = 0, osc_port_ = 0;  // 0 while closed.
  rpc::GrpcPort grpc_;
  std::optional<net::Listener> http_;
  std::optional<osc::Port> osc_;

  std::mutex mutex_;  // For opening and reloading, and guards the next two.
  std::optional<access::TlsIdentity> certificate_;
  std::string certificate_problem_;
  std::optional<control::Ticker> retries_;
};

}  // namespace sectord
