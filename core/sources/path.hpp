#pragma once

#include "core/sphere/direction.hpp"

namespace sectord {

/// One source's path: a Kalman filter on its direction and angular velocity. It expects the source to keep
/// its course, and so averages for long, until the sightings keep pulling one way.
class Path {
 public:
  Path() = default;
  explicit Path(Vec3 direction) : direction_(direction) {}

  void advance(double step_s);

  /// Takes a sighting `offset` radians away, whose variance is 1 / `information`.
  void correct(Vec3 offset, double information);

  template <typename Turn>
  void turn(const Turn& turned) {
    for (Vec3* vector : {&direction_, &velocity_, &pull_, &drift_}) *vector = turned(*vector);
  }

  [[nodiscard]] Vec3 direction() const { return direction_; }
  [[nodiscard]] Vec3 velocity() const { return velocity_; }
  /// How far the sightings have lately been off the path, beyond their own scatter.
  [[nodiscard]] double miss_deg() const { return degrees(std::sqrt(squared_miss_)); }

 private:
  void doubt(Vec3 offset, double deviation, double clarity);

  Vec3 direction_{1, 0, 0};
  Vec3 velocity_{};
  Vec3 pull_{};   ///< The recent mean of the offsets, in standard deviations.
  Vec3 drift_{};  ///< The same over a longer time.
  double direction_variance_ = 0.1;
  double covariance_ = 0;
  double velocity_variance_ = 0.01;
  double squared_miss_ = 0;
  double unseen_s_ = 0;
  int sightings_ = 0;
};

}  // namespace sectord
