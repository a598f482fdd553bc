#pragma once

#include <cmath>
#include <numbers>

namespace sectord::config {

inline constexpr double kRadiansPerDegree = std::numbers::pi / 180;

[[nodiscard]] inline double angle_deg(double y, double x) {
  return std::atan2(y, x) * 180 / std::numbers::pi;
}

}  // namespace sectord::config
