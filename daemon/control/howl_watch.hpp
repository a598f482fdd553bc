#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/health/howl.hpp"
#include "daemon/control/telemetry.hpp"
#include "daemon/control/ticker.hpp"

namespace sectord::control {

class Controller;
struct Snapshot;

struct HowlReport {
  double hz = 0;  ///< Of one that is going on or has just ended; otherwise 0.
  std::vector<std::string> warnings{};
};

/// Warns of a howl, and with `howl_duck` lowers the master as any client would. If the tone does not follow,
/// it was no howl, and the master goes back.
class HowlWatch final : private Listener<Timed<MeterFrame>> {
 public:
  explicit HowlWatch(Controller& controller);
  ~HowlWatch() override;
  HowlWatch(const HowlWatch&) = delete;
  HowlWatch& operator=(const HowlWatch&) = delete;

  /// Any thread.
  [[nodiscard]] HowlReport report() const;

 private:
  using Clock = std::chrono::steady_clock;

  struct Heard {
    double howl_hz = 0;
    double tone_db = 0;
    double limiter_reduction_db = 0;
    bool clipping = false;
    double time_s = 0;  ///< By the sound's own clock.
  };

  struct Duck {
    double from_db, to_db;
    Heard before;            ///< At the last step.
    bool confirmed = false;  ///< The tone has followed.
  };

  void on_event(const Timed<MeterFrame>& meters) override;
  void on_close() override {}

  void tick();
  void steer(const Heard& heard, const Snapshot& now);
  void step_down(const Heard& heard, const Snapshot& now);
  /// False if someone else has changed the settings meanwhile.
  bool set_gain(double gain_db, const Snapshot& now);

  Controller& controller_;

  mutable std::mutex mutex_;  // Guards the next four.
  std::optional<HowlDetector> detector_;
  int sample_rate_ = 0;
  Heard heard_;
  HowlReport report_;

  double howl_hz_ = 0;
  Clock::time_point last_howl_;
  std::optional<Duck> duck_;
  std::optional<Ticker> ticker_;
};

}  // namespace sectord::control
