#pragma once

#include "core/measurement/deconvolver.hpp"
#include "core/measurement/reading.hpp"

namespace sectord::measurement {

/// The sound may take this long from the sweep's start to the microphone.
inline constexpr double kLatestArrivalS = 0.45;

/// Reads loudspeakers from recordings of the sweep.
class SweepReader {
 public:
  /// As Deconvolver's.
  explicit SweepReader(const Pickup& pickup, double clock = 1)
      : pickup_(pickup), deconvolver_(pickup, clock) {}

  /// As Deconvolver's. The arrival counts from `start`.
  [[nodiscard]] Reading operator()(const Signals& recording, int start, double level_db);

 private:
  const Pickup& pickup_;
  Deconvolver deconvolver_;
};

/// The inputs' mean square in each 50 ms of these frames.
[[nodiscard]] std::vector<double> block_powers(const Pickup& pickup, const Signals& recording, int first,
                                               int end);

/// Whether an input reaches full scale there, or is cut flat at any other level.
[[nodiscard]] bool clips(const Pickup& pickup, const Signals& recording, int first, int end);

/// The middle of a subwoofer's band.
[[nodiscard]] double passband_db(const Curve& powers);

}  // namespace sectord::measurement
