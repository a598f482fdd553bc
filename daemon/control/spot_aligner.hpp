#pragma once

#include "daemon/control/controller.hpp"

namespace sectord::control {

/// Listens to the inputs, and finds where and when the microphone hears a spot's source.
class SpotAligner {
 public:
  explicit SpotAligner(Controller& controller) : controller_(controller) {}

  /// `spot` counts from 1. Returns the update that aligns it. Throws config::KeyError, Busy, Outdated or
  /// audio::JackError.
  [[nodiscard]] config::Update align(int spot, double seconds, const std::function<bool()>& abandoned);

 private:
  Controller& controller_;
  std::mutex turn_mutex_;
};

}  // namespace sectord::control
