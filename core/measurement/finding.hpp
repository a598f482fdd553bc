#pragma once

#include <string>

#include "core/measurement/reading.hpp"

namespace sectord::measurement {

enum class Problem { kNone, kClipped, kNoisy, kDisturbed, kSlipped, kUnclear, kUnconnected };

/// What two sweeps tell of one channel.
struct Finding : Reading {
  [[nodiscard]] bool is_usable() const { return found && trust >= 0.5; }
  [[nodiscard]] bool is_main() const { return is_usable() && !subwoofer; }

  int channel = 0;
  Problem problem = Problem::kNone;
  double trust = 1;  ///< From 0 to 1.
};

/// Both arrivals count from their own sweep's start. What the two do not agree on is not trusted.
[[nodiscard]] Finding compared(int channel, const Reading& first, const Reading& second);

/// Once all are measured: takes mere crosstalk for silence, and counts the arrivals from the earliest.
void relate(std::vector<Finding>& findings);

/// Averages the responses of another microphone position into those of `positions` earlier ones.
void add_position(std::vector<Finding>& findings, int positions, const std::vector<Finding>& more);

/// The cause and the cure; empty for none.
[[nodiscard]] std::string problem_text(const Finding& finding);

}  // namespace sectord::measurement
