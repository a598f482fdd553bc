#include "daemon/web/own_hosts.hpp"

#include <algorithm>

#include "config/schema/text.hpp"
#include "io/network/own_addresses.hpp"

namespace sectord::web {
namespace {

/// Empty if more than a port follows the name.
std::string without_port(const std::string& host) {
  const bool bracketed = host.starts_with('[');
  const std::size_t end = bracketed ? host.find(']') + 1 : std::min(host.find(':'), host.size());
  const bool only_port =
      end == host.size() ||
      (host[end] == ':' && host.find_first_not_of("0123456789", end + 1) == std::string::npos);
  if (!only_port) return "";
  return bracketed ? host.substr(1, end - 2) : host.substr(0, end);
}

}  // namespace

OwnHosts::OwnHosts(const std::vector<std::string>& extra) {
  for (const std::string& each : io::own_names()) names_.push_back(each);
  for (const std::string& each : extra) names_.push_back(config::lower_case(each));
}

std::string OwnHosts::objection(const Request& request) const {
  // Browsers always name the host.
  if (!request.host && !request.origin) return "";
  const std::string host = config::lower_case(request.host.value_or(""));
  const std::string name = without_port(host);
  if (name.empty() || (name != request.local_ip && std::ranges::count(names_, name) == 0)) {
    return "The host " + config::excerpt(request.host.value_or("")) +
           " is not this server's. If it should be, add its name to http_hosts.\n";
  }
  const std::string origin = config::lower_case(request.origin.value_or("http://" + host));
  return origin == "http://" + host || origin == "https://" + host
             ? ""
             : "Pages from another origin may not use this server.\n";
}

}  // namespace sectord::web
