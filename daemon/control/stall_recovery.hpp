#pragma once

#include <chrono>
#include <optional>

#include "daemon/audio/server_probe.hpp"

namespace sectord::control {

/// Decides what to do about a long silence. While the server runs no other client either, there is nothing to
/// do but wait. If it does, the fault is here: the daemon joins anew, or restarts if libjack will not let go.
class StallRecovery {
 public:
  enum class Trouble { kNone, kNoCycles, kLibraryStuck, kAudioThreadStuck };
  enum class Step { kWait, kRejoin, kRestart };

  /// It is more patient after a restart, so that a fault that lasts does not keep the daemon away.
  explicit StallRecovery(bool restarted) : patience_(restarted ? kLongestPatience : kPatience) {}

  /// Call it often, from one thread. It does not wait.
  [[nodiscard]] Step next(Trouble trouble);

 private:
  using Clock = std::chrono::steady_clock;

  static constexpr std::chrono::seconds kPatience{4};
  static constexpr std::chrono::seconds kLongestPatience{32};

  std::chrono::seconds patience_;
  Clock::time_point last_fine_ = Clock::now();
  Clock::time_point last_trouble_ = Clock::now();
  std::optional<audio::ServerProbe> probe_;
  std::optional<Clock::time_point> server_seen_;
};

}  // namespace sectord::control
