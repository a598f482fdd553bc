#pragma once

#include "core/plan/plan_data.hpp"

namespace sectord {

/// Where the tracked sources go: one row for each, with its gain on every loudspeaker.
class SourcePans {
 public:
  explicit SourcePans(const Plan& plan);

  /// After each step of the tracker.
  void follow(const TrackedSources& sources);

  [[nodiscard]] simd::ConstView rows() const { return rows_; }

  [[nodiscard]] Vec3 direction(int source) const { return shown_[source].direction; }

 private:
  const Plan& plan_;
  double step_;  ///< Of the way to the tracker's directions. Longer averaging slows the sources too.
  TrackedSources shown_{};
  simd::Matrix folding_, rows_;
};

}  // namespace sectord
