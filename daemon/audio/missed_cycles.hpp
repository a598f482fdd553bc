#pragma once

#include <chrono>
#include <cstdint>

namespace sectord::audio {

/// Tells when a server goes on without the client. One that waits for its clients, however long, begins at
/// most one cycle between two of theirs.
class MissedCycles {
 public:
  using Clock = std::chrono::steady_clock;

  /// Call it often, with the cycles that the client has finished and the start of the server's last.
  [[nodiscard]] bool left_behind(std::uint64_t own_cycles, std::uint32_t server_frame_time,
                                 Clock::time_point now) {
    if (own_cycles != own_cycles_) {
      last_progress_ = now;
      missed_ = 0;
    } else if (server_frame_time != server_frame_time_) {
      ++missed_;
    }
    own_cycles_ = own_cycles;
    server_frame_time_ = server_frame_time;
    return own_cycles > 0 && missed_ >= 2 && now - last_progress_ >= kPatience;
  }

 private:
  /// Longer than an ordinary xrun.
  static constexpr std::chrono::milliseconds kPatience{80};

  std::uint64_t own_cycles_ = 0;
  std::uint32_t server_frame_time_ = 0;
  std::uint64_t missed_ = 0;
  Clock::time_point last_progress_;
};

}  // namespace sectord::audio
