#pragma once

#include <functional>

#include "core/measurement/finding.hpp"
#include "core/measurement/sweep_reader.hpp"

namespace sectord::measurement {

/// The way to one loudspeaker.
struct Path {
  int channel = 0;
  double ceiling_db = 0;  ///< The most RMS that may be played.
  double delay_s = 0;     ///< Known to come on top of the sound's travel. It is part of the arrival.
};

struct Capture {
  Signals inputs;  ///< In step with what was played, and as long.
  bool had_dropout = false;
};

/// Measures one loudspeaker after another, live. Each starts quietly, rises only until the signal suffices,
/// and is repeated if it is spoilt.
class Procedure {
 public:
  /// `level_db` is the signal's RMS. On channel 0 it only listens. It may throw, to stop.
  using Play = std::function<Capture(int channel, std::vector<float> signal, double level_db)>;

  /// Listens to the room's noise, once the last sound has had `quiet_after_s` and a little more to die away.
  Procedure(const Pickup& pickup, Play play, double quiet_after_s);

  /// The arrival counts from the start of the playing.
  [[nodiscard]] Finding measure(const Path& path);

  /// Whether the arrivals so far can be compared. A dropout may change the converters' delay, so after any it
  /// measures the first loudspeaker again.
  [[nodiscard]] bool kept_time();

 private:
  [[nodiscard]] Capture play(const Path& path, double level_db, double sweep_s, int count, double length_s);
  [[nodiscard]] double find_level(const Path& path);
  [[nodiscard]] Finding measure_at(const Path& path, double level_db);
  [[nodiscard]] Finding measure_patiently(const Path& path);

  const Pickup& pickup_;
  Play play_;
  SweepReader reader_;
  double noise_ = 0;
  std::optional<double> least_level_db_;              // That has sufficed so far.
  std::optional<std::pair<Path, double>> reference_;  // A good channel, and its arrival.
  bool had_dropout_ = false;
};

}  // namespace sectord::measurement
