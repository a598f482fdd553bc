#pragma once

#include <string>
#include <vector>

#include "daemon/web/http.hpp"

namespace sectord::web {

/// The names that this server answers to. Refusing all others keeps a foreign page from reaching it through
/// the operator's browser, be it from its own origin or by pointing its own name here.
class OwnHosts {
 public:
  /// Besides `extra`: localhost, this machine's name with and without .local, and the address that a request
  /// came to.
  explicit OwnHosts(const std::vector<std::string>& extra);

  /// Why the request must be refused; empty if it need not be.
  [[nodiscard]] std::string objection(const Request& request) const;

 private:
  std::vector<std::string> names_{"localhost", "127.0.0.1", "::1"};
};

}  // namespace sectord::web
