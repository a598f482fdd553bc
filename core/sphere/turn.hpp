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

  [[nodiscard]] bool is_none() const { return axis == Vec3{}; }

  double cosine = 1;  ///< Of half the angle.
  Vec3 axis{};        ///< As long as its sine.
};

}  // namespace sectord
