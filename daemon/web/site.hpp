#pragma once

#include <map>

#include "daemon/rpc/service.hpp"
#include "daemon/web/api.hpp"
#include "daemon/web/downloads.hpp"
#include "daemon/web/own_hosts.hpp"

namespace sectord::web {

/// What the HTTP port serves: the tablet page, the API, takes, /health and /metrics.
class Site {
 public:
  /// Reads the page from ../share/sectord/tablet beside the program.
  Site(rpc::Backend backend, rpc::Dispatcher& dispatcher, const std::vector<std::string>& extra_hosts);

  void operator()(const Request& request, const std::shared_ptr<Exchange>& exchange) const;

 private:
  [[nodiscard]] Response get(const Request& request) const;

  rpc::Backend backend_;
  Api api_;
  OwnHosts hosts_;
  std::shared_ptr<Downloads> downloads_ = std::make_shared<Downloads>();
  std::map<std::string, Response> pages_;  ///< By path. No request ever names a file.
};

}  // namespace sectord::web
