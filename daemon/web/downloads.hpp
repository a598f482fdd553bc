#pragma once

#include <filesystem>

#include "daemon/rpc/workers.hpp"
#include "daemon/web/http.hpp"

namespace sectord::web {

/// Sends files piece by piece. It reads them on threads of its own, so that a slow disk holds up no mute.
class Downloads {
 public:
  void send(const std::filesystem::path& file, const std::shared_ptr<Exchange>& exchange);

 private:
  struct Transfer;

  void send_next(const std::shared_ptr<Transfer>& transfer);

  rpc::Workers readers_{2, 256};
};

}  // namespace sectord::web
