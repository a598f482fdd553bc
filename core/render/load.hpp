#pragma once

#include <memory>
#include <vector>

#include "core/plan/plan.hpp"

namespace sectord {

/// The processor time that a plan's renderer takes on this machine, when nothing disturbs it.
struct PlanCost {
  int sample_rate = 0;
  int hop_frames = 0;
  std::vector<double> hop_seconds;  ///< For each hop of the cycle in which every band is solved once.

  /// The share of the worst period that rendering takes. A period shorter than a hop may hold a whole hop's
  /// work. A period of 0 stands for a very long one, and gives the mean share of a core.
  [[nodiscard]] double load(int period_frames) const;
};

/// Renders some thirty hops of noise on the calling thread. Allocates.
[[nodiscard]] PlanCost measure_cost(const std::shared_ptr<const Plan>& plan);

}  // namespace sectord
