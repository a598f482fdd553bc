#include "io/network/own_addresses.hpp"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <unistd.h>

#include <array>
#include <memory>

#include "io/text/words.hpp"

namespace sectord::io {

std::vector<std::string> own_addresses() {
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

std::vector<std::string> own_names() {
  std::array<char, 256> machine{};
  gethostname(machine.data(), machine.size() - 1);
  const std::string name = lower_case(machine.data());
  if (name.empty()) return {};
  return {name, name.substr(0, name.find('.')) + ".local"};
}

}  // namespace sectord::io
