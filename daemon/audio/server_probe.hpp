#pragma once

#include <sys/types.h>

#include <optional>

namespace sectord::audio {

/// Asks a new process whether JACK runs it. That tells a server in trouble from trouble in this process.
class ServerProbe {
 public:
  /// Throws std::runtime_error.
  ServerProbe();
  ~ServerProbe();
  ServerProbe(const ServerProbe&) = delete;
  ServerProbe& operator=(const ServerProbe&) = delete;

  /// Empty while it runs, which is for at most 3 s. It does not wait.
  [[nodiscard]] std::optional<bool> result();

 private:
  pid_t id_;
  std::optional<bool> result_;
};

}  // namespace sectord::audio
