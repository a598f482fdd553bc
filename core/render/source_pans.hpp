#pragma once

#include "core/plan/plan_data.hpp"

namespace sectord {

/// Where the tracked sources go: one row for each, with its gain on every loudspeaker.
class SourcePans {
 public:
  explicit SourcePans(const Plan& plan);

  void follow(const TrackedSources& sources);

  [[nodiscard]] simd::ConstView rows() const { return rows_; }

 private:
  const Plan& plan_;
  simd::Matrix folding_, rows_;
};

}  // namespace sectord
