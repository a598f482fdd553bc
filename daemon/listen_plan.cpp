#include "daemon/listen_plan.hpp"

#include "config/schema/fields.hpp"
#include "daemon/control/log.hpp"

namespace sectord {

ListenPlan::ListenPlan(const CommandLine& line, const v1::DaemonConfig& config)
    : grpc(net::parse_address(line.listen ? "--listen" : "listen", line.listen.value_or(config.listen()))),
      http_was_chosen(
          line.http ||
          config.http() !=
              config::rule_of(*v1::DaemonConfig::descriptor()->FindFieldByName("http")).default_value()),
      require_token(config.require_token()),
      tls(access::uses_tls(config.tls()) ? std::optional(config.tls()) : std::nullopt),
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

}  // namespace sectord
