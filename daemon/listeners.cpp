#include "daemon/listeners.hpp"

#include "config/schema/fields.hpp"
#include "daemon/access/pairing.hpp"
#include "daemon/control/log.hpp"
#include "daemon/web/metrics.hpp"
#include "daemon/web/site.hpp"

namespace sectord {

ListenPlan::ListenPlan(const CommandLine& line, const v1::DaemonConfig& config)
    : grpc(net::parse_address(line.listen ? "--listen" : "listen", line.listen.value_or(config.listen()))),
      http_was_chosen(
          line.http ||
          config.http() !=
              config::rule_of(*v1::DaemonConfig::descriptor()->FindFieldByName("http")).default_value()),
      require_token(config.require_token()),
      tls(access::load_tls(config.tls())),
      http_hosts(config.http_hosts().begin(), config.http_hosts().end()),
      max_rebuilds_per_s(config.max_rebuilds_per_s()) {
  if (const std::string text = line.http.value_or(config.http()); text != "off")
    http = net::parse_address(line.http ? "--http" : "http", text);
}

void ListenPlan::require_free() {
  net::require_free(grpc);
  try {
    if (http) net::require_free(*http);
  } catch (const std::system_error& failure) {
    if (http_was_chosen) throw;
    log::warning(std::string("No tablet page and no metrics, as sectord ") + failure.what() +
                 "; give another with --http");
    http.reset();
  }
}

bool ListenPlan::locks(access::Port port) const {
  const std::optional<net::Address> address = port == access::Port::kGrpc ? grpc : http;
  return address && (require_token || !address->is_loopback());
}

Listeners::Listeners(ListenPlan plan, const std::filesystem::path& state_dir, state::Keeper& keeper)
    : plan_(std::move(plan)),
      access_(state_dir, plan_.locks(access::Port::kGrpc), plan_.locks(access::Port::kHttp)),
      presets_(state_dir / "presets"),
      board_(keeper),
      grpc_({keeper.controller(), keeper, presets_, board_, access_,
             std::bind_front(&Listeners::pairing, this), plan_.max_rebuilds_per_s},
            plan_.grpc, plan_.tls) {
  control::Controller& controller = keeper.controller();
  set_healthy(controller.status().jack.state == audio::JackState::kRunning);
  if (plan_.http) {
    const auto metrics = [this, &controller] {
      return web::metrics_text(board_.current(), controller.current().settings.mute());
    };
    http_port_ = http_
                     .emplace(*plan_.http, plan_.tls,
                              web::Site(access_, plan_.http_hosts, grpc_.inner_channel(), metrics,
                                        [this] { return board_.uptime_s(); }))
                     .port();
    log::info("The tablet page is at " +
              access::page_urls({plan_.http->host, http_port_}, plan_.tls.has_value(), "").front());
  }
  const bool exposed = !plan_.grpc.is_loopback() || (plan_.http && !plan_.http->is_loopback());
  if (exposed && !plan_.tls)
    log::warning("Without TLS, others on the network may be able to read the tokens");
  log::info("Listening on " + grpc_.address().text());
}

v1::GetPairingResponse Listeners::pairing(access::Role role) const {
  v1::GetPairingResponse response;
  response.set_token(access_.token(role));
  if (!plan_.http) return response;
  for (const std::string& url :
       access::page_urls({plan_.http->host, http_port_}, plan_.tls.has_value(), response.token()))
    response.add_urls(url);
  response.set_loopback_only(plan_.http->is_loopback());
  return response;
}

}  // namespace sectord
