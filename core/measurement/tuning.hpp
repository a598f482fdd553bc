#pragma once

#include "core/measurement/equalisation.hpp"
#include "core/measurement/finding.hpp"

namespace sectord::measurement {

struct TuningGoal {
  bool equalise = true;
  double tilt_db = 0;  ///< For each octave upward.
  double crossover_hz = 80;
  int sample_rate = 48000;
};

/// All that a loudspeaker needs. Only the differences between gains, and between delays, have a meaning.
struct Tuning {
  int channel = 0;
  double gain_db = 0;
  double delay_ms = 0;
  bool inverted = false;
  std::vector<EqBand> eq{};  ///< On top of the bands that the layout keeps.
  Curve powers{};            ///< Expected behind all bands, at the measured level.
  Curve target_db{};
  bool is_too_quiet = false;  ///< It would need more gain than is safe.
};

/// One for each usable finding. The bands of `kept`'s loudspeakers stay in place.
[[nodiscard]] std::vector<Tuning> tune(const std::vector<Finding>& findings, const Layout& kept,
                                       const TuningGoal& goal);

/// For findings through a tuned room: by how much a subwoofer's phase is off the mains' at the crossover.
[[nodiscard]] double crossover_error_deg(const Finding& subwoofer, const std::vector<Finding>& findings,
                                         double crossover_hz);

}  // namespace sectord::measurement
