#include "daemon/control/stall_recovery.hpp"

#include <stdexcept>

#include "daemon/control/log.hpp"

namespace sectord::control {
namespace {

/// The server may have woken during the probe, and be about to serve this process too.
constexpr std::chrono::seconds kGrace{1};
/// Under systemd, its watchdog comes first.
constexpr std::chrono::seconds kAudioThreadPatience{10};

}  // namespace

StallRecovery::Step StallRecovery::next(Trouble trouble) {
  const Clock::time_point now = Clock::now();
  const auto start_over = [&] {
    last_fine_ = now;
    server_seen_.reset();
  };
  if (trouble == Trouble::kNone) {
    if (probe_ && probe_->result().has_value()) probe_.reset();
    if (now - last_trouble_ > kLongestPatience) patience_ = kPatience;
    start_over();
    return Step::kWait;
  }
  last_trouble_ = now;
  if (trouble == Trouble::kAudioThreadStuck)
    return now - last_fine_ > std::max(patience_, kAudioThreadPatience) ? Step::kRestart : Step::kWait;
  if (now - last_fine_ < patience_) return Step::kWait;

  if (!server_seen_) {
    try {
      if (!probe_) probe_.emplace();
    } catch (const std::runtime_error& failure) {
      log::warning(std::string("Cannot tell why JACK has stalled: ") + failure.what());
      start_over();
      return Step::kWait;
    }
    const std::optional<bool> runs_others = probe_->result();
    if (!runs_others) return Step::kWait;
    probe_.reset();
    server_seen_ = now;
    if (!*runs_others) start_over();
    return Step::kWait;
  }
  if (now - *server_seen_ < kGrace) return Step::kWait;
  start_over();
  patience_ = std::min(2 * patience_, kLongestPatience);
  return trouble == Trouble::kLibraryStuck ? Step::kRestart : Step::kRejoin;
}

}  // namespace sectord::control
