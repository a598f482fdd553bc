#pragma once

#include "core/sphere/rotation.hpp"

namespace sectord {

/// A rotation as a unit quaternion, which takes no trigonometry to apply and can be averaged.
struct Turn {
  /// What the yaw, pitch and roll of a mounting do, after its position.
  [[nodiscard]] static Turn of(const Mounting& mounting) {
    const auto about = [](Vec3 unit, double angle_deg) {
      return Turn{std::cos(radians(angle_deg) / 2), std::sin(radians(angle_deg) / 2) * unit};
    };
    return about({0, 0, 1}, mounting.yaw_deg) * about({0, -1, 0}, mounting.pitch_deg) *
           about({1, 0, 0}, mounting.roll_deg);
  }

  /// `b` and then `a`.
  friend Turn operator*(const Turn& a, const Turn& b) {
    return {a.cosine * b.cosine - dot(a.axis, b.axis),
            a.cosine * b.axis + b.cosine * a.axis + cross(a.axis, b.axis)};
  }

  [[nodiscard]] Vec3 operator()(Vec3 vector) const {
    const Vec3 across = 2 * cross(axis, vector);
    return vector + cosine * across + cross(axis, across);
  }

  [[nodiscard]] Turn inverse() const { return {cosine, -1 * axis}; }

  /// About `share` of the short way.
  [[nodiscard]] Turn toward(const Turn& goal, double share) const {
    const double weight = std::copysign(share, cosine * goal.cosine + dot(axis, goal.axis));
    return Turn{(1 - share) * cosine + weight * goal.cosine, (1 - share) * axis + weight * goal.axis}.unit();
  }

  [[nodiscard]] Turn unit() const {
    const double norm = std::hypot(cosine, length(axis));
    return {cosine / norm, 1 / norm * axis};
  }

  /// The way back from `of`.
  [[nodiscard]] Mounting angles() const {
    const Vec3 front = (*this)({1, 0, 0});
    return {.yaw_deg = azimuth_deg(front),
            .pitch_deg = elevation_deg(front),
            .roll_deg = degrees(std::atan2((*this)({0, 1, 0}).z, (*this)({0, 0, 1}).z))};
  }

  bool operator==(const Turn&) const = default;

  [[nodiscard]] bool is_none() const { return axis == Vec3{}; }

  double cosine = 1;  ///< Of half the angle.
  Vec3 axis{};        ///< As long as its sine.
};

}  // namespace sectord
