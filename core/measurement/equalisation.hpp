#pragma once

#include "core/measurement/curve.hpp"

namespace sectord::measurement {

inline constexpr double kMostBoostDb = 3;

/// A line at a response's own level, and the points in which the loudspeaker can follow it.
struct Target {
  /// `tilt_db` is for each octave upward. A subwoofer's is flat.
  Target(const Curve& powers, bool subwoofer, double tilt_db);

  /// The largest miss in the third octaves from 100 Hz to 10 kHz, within the loudspeaker's range.
  [[nodiscard]] double error_db(const Curve& powers) const;

  Curve levels_db{};
  int first = 0, last = 0;
};

/// Up to `most_bands` peaks that take the response toward the target in third octaves. Together they boost by
/// at most kMostBoostDb, and neither in a null nor beyond the loudspeaker's range.
[[nodiscard]] std::vector<EqBand> equalise(const Curve& powers, const Target& target, int most_bands,
                                           int sample_rate);

/// The most that the bands together raise any frequency by; 0 or more.
[[nodiscard]] double greatest_boost_db(std::span<const EqBand> bands, int sample_rate);

}  // namespace sectord::measurement
