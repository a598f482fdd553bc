#pragma once

#include "daemon/control/playout.hpp"

namespace sectord::control {

/// Takes a head's poses to the engine, relative to the front that was set. They are no settings: nothing is
/// saved, logged or undone. Any thread may call it.
class HeadTracker {
 public:
  explicit HeadTracker(Playout& playout) : playout_(playout) {}

  /// Throws std::invalid_argument unless the angles are numbers.
  void turn(const Mounting& angles) {
    if (!std::isfinite(angles.yaw_deg + angles.pitch_deg + angles.roll_deg))
      throw std::invalid_argument("the head's angles must be numbers");
    const std::lock_guard lock(mutex_);
    pose_ = Turn::of(angles);
    post();
  }

  void set_front() {
    const std::lock_guard lock(mutex_);
    heading_ = Turn::of({.yaw_deg = pose_.angles().yaw_deg});
    seat_ = heading_.inverse() * pose_;
    post();
  }

 private:
  void post() {
    if (const auto session = playout_.session())
      session->turn_head(heading_.inverse() * pose_ * seat_.inverse());
  }

  Playout& playout_;
  std::mutex mutex_;
  Turn pose_;
  Turn heading_, seat_;  // The front's direction in the room, and how askew the tracker sits on the head.
};

}  // namespace sectord::control
