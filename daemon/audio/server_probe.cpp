#include "daemon/audio/server_probe.hpp"

#include <sys/wait.h>

#include <csignal>

#include "io/process/helper.hpp"

namespace sectord::audio {

ServerProbe::ServerProbe() : id_(io::start_helper("sectord-jack", {"probe"})) {}

ServerProbe::~ServerProbe() {
  if (result_) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

std::optional<bool> ServerProbe::result() {
  if (int status = -1; !result_ && waitpid(id_, &status, WNOHANG) != 0) result_ = status == 0;
  return result_;
}

}  // namespace sectord::audio
