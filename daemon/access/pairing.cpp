#include "daemon/access/pairing.hpp"

#include "io/network/own_addresses.hpp"

namespace sectord::access {

std::vector<std::string> page_urls(const net::Address& listening, bool tls, const std::string& token) {
  std::vector<std::string> urls = listening.host == "0.0.0.0" || listening.host == "::"
                                      ? io::own_addresses()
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
