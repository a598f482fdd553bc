#pragma once

#include <optional>

#include "core/health/capsule_report.hpp"
#include "core/plan/settings.hpp"

namespace sectord::tool {

/// Judges a take by the engine's meters: an array's capsules as the daemon does, and the scaling of
/// Ambisonics.
class InputCheck {
 public:
  explicit InputCheck(const RenderSettings& settings);

  void add(const MeterFrame& frame);
  /// Of all that was wrong at any time. Call it once, at the end.
  [[nodiscard]] std::vector<std::string> findings();

 private:
  void judge(const MeterFrame& frame);
  [[nodiscard]] bool is_in_order_of_names() const;
  [[nodiscard]] std::vector<std::string> scaling_hint(AmbisonicFormat format) const;

  RenderSettings settings_;
  std::optional<HealthMonitor> monitor_;
  ArrayHealth worst_;
  RealMatrix bass_covariance_;
  std::vector<MeterFrame> first_frames_;
  std::int64_t frames_ = 0;
  double omni_power_ = 0, first_order_power_ = 0;
};

}  // namespace sectord::tool
