#include "daemon/access/pairing.hpp"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>

#include <array>
#include <memory>

namespace sectord::access {
namespace {

std::vector<std::string> network_addresses() {
  std::vector<std::string> addresses;
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return addresses;
  const std::unique_ptr<ifaddrs, decltype(&freeifaddrs)> owner(first, freeifaddrs);
  for (const ifaddrs* each = first; each != nullptr; each = each->ifa_next) {
    if (each->ifa_addr == nullptr || each->ifa_addr->sa_family != AF_INET ||
        (each->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) != IFF_RUNNING)
      continue;
    std::array<char, INET_ADDRSTRLEN> text{};
    addresses.emplace_back(inet_ntop(AF_INET, &reinterpret_cast<const sockaddr_in*>(each->ifa_addr)->sin_addr,
                                     text.data(), text.size()));
  }
  return addresses;
}

}  // namespace

std::vector<std::string> page_urls(const net::Address& listening, bool tls, const std::string& token) {
  std::vector<std::string> urls = listening.host == "0.0.0.0" || listening.host == "::"
                                      ? network_addresses()
                                      : std::vector{listening.host};
  if (urls.empty()) urls.emplace_back("127.0.0.1");
  const std::string path = token.empty() ? "/" : "/#token=" + token;
  for (std::string& url : urls)
    url = std::string(tls ? "https://" : "http://")
              .append(net::Address{url, listening.port}.text())
              .append(path);
  return urls;
}

}  // namespace sectord::access
