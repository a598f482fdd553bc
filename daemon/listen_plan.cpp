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
      max_rebuilds_per_s(config.max_rebuilds_per_s()),
      adm_reply_port(config.adm_reply_port()) {
  if (const std::string text = line.http.value_or(config.http()); text != "off")
    http = net::parse_address(line.http ? "--http" : "http", text);
  for (const std::string& sender : config.osc_senders()) osc_senders.emplace_back("osc_senders", sender);
  if (config.has_osc() && config.osc() != "off") osc = net::parse_address("osc", config.osc());
  for (const std::string& text : config.adm_receivers()) {
    const net::Address receiver = net::parse_address("adm_receivers", text);
    if (!osc || (osc->is_loopback() && !receiver.is_loopback()))
      throw std::invalid_argument(
          "adm_receivers: they are sent to from the port `osc`, so set that to an address that reaches " +
          receiver.text());
    adm_receivers.push_back({receiver.ip(), receiver.port});
  }
  if (osc && osc_senders.empty() && (require_token || !osc->is_loopback())) {
    throw std::invalid_argument(
        std::string("osc: OSC has no token, so ") +
        (osc->is_loopback() ? "with require_token" : "beyond loopback") +
        " it needs osc_senders, the addresses that may send it, such as [192.168.1.20]");
  }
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
  const std::optional<net::Address> address = port == access::Port::kGrpc   ? grpc
                                              : port == access::Port::kHttp ? http
                                                                            : std::nullopt;
  return address && (require_token || !address->is_loopback());
}

}  // namespace sectord
