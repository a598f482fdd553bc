#pragma once

#include <memory>
#include <optional>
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

/// Renders some thirty hops of noise on the calling thread, while the scene turns. Without a
/// `parametric_blend` it has the plan's own. Allocates.
[[nodiscard]] PlanCost measure_cost(const std::shared_ptr<const Plan>& plan,
                                    std::optional<double> parametric_blend = std::nullopt);

/// A plan's cost at any blend. Only one rendering runs at either end, and both do in between.
class BlendCosts {
 public:
  BlendCosts() = default;
  /// Measures them all.
  explicit BlendCosts(const std::shared_ptr<const Plan>& plan);

  [[nodiscard]] const PlanCost& at(double parametric_blend) const { return costs_[place(parametric_blend)]; }
  [[nodiscard]] PlanCost& at(double parametric_blend) { return costs_[place(parametric_blend)]; }

 private:
  [[nodiscard]] std::size_t place(double blend) const {
    return costs_.size() == 1 || blend <= 0 ? 0 : blend < 1 ? 1 : 2;
  }

  std::vector<PlanCost> costs_{1};
};

}  // namespace sectord
