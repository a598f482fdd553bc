#include "core/sectors/direction_gains.hpp"

#include "core/math/decibels.hpp"

namespace sectord {
namespace {

constexpr double kEdgeDeg = 20;

/// Beyond half a turn, one that every direction exceeds.
double cosine_at(double angle_deg) { return angle_deg < 180 ? std::cos(radians(angle_deg)) : -2; }

}  // namespace

DirectionGains::DirectionGains(const std::vector<DirectionGain>& gains) {
  for (const DirectionGain& area : gains) {
    if (area.gain_db == 0) continue;
    const double radius_deg = area.width_deg / 2;
    areas_.push_back({unit_vector(area.azimuth_deg, area.elevation_deg), radius_deg, db_to_gain(area.gain_db),
                      cosine_at(radius_deg), cosine_at(radius_deg + kEdgeDeg)});
  }
}

double DirectionGains::product_toward(Vec3 direction) const {
  double product = 1;
  for (const Area& area : areas_) {
    const double cosine = dot(direction, area.centre);
    if (cosine <= area.edge_cosine) continue;
    if (cosine >= area.full_cosine) {
      product *= area.gain;
      continue;
    }
    const double beyond_deg = degrees(std::acos(std::max(cosine, -1.0))) - area.radius_deg;
    product *= std::lerp(1.0, area.gain, (1 + std::cos(kPi * beyond_deg / kEdgeDeg)) / 2);
  }
  return product;
}

}  // namespace sectord
