#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/health/capsule_report.hpp"
#include "daemon/control/telemetry.hpp"
#include "daemon/control/ticker.hpp"

namespace sectord::control {

class Controller;
struct Snapshot;

/// Judges the capsules from the meters, logs what changes, and with `auto_exclude` excludes the faulty ones
/// as any client would.
class CapsuleWatch final : private Listener<Timed<MeterFrame>> {
 public:
  explicit CapsuleWatch(Controller& controller);
  ~CapsuleWatch() override;
  CapsuleWatch(const CapsuleWatch&) = delete;
  CapsuleWatch& operator=(const CapsuleWatch&) = delete;

  /// Any thread.
  [[nodiscard]] CapsuleReport report();

 private:
  void on_event(const Timed<MeterFrame>& meters) override;
  void on_close() override {}

  void tick();
  void follow_settings();
  /// Returns why not, or nothing.
  [[nodiscard]] std::string exclude(const Snapshot& settings, const std::vector<int>& capsules);

  Controller& controller_;

  std::mutex mutex_;  // Guards the next four; never held while designing or waiting.
  std::optional<HealthMonitor> monitor_;
  std::uint64_t revision_ = 0;
  std::vector<int> excluded_;
  std::string why_not_excluded_;

  CapsuleReport logged_;
  std::pair<std::uint64_t, std::vector<int>> last_attempt_;  // The revision, and the capsules.
  std::optional<Ticker> ticker_;
};

}  // namespace sectord::control
