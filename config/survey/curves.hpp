#pragma once

#include <google/protobuf/repeated_field.h>

#include <cmath>

#include "core/measurement/curve.hpp"

namespace sectord::config {

[[nodiscard]] inline double rounded_to(double value, int decimals) {
  const double scale = std::pow(10, decimals);
  return std::round(value * scale) / scale + 0.0;  // The sum turns -0 into 0.
}

/// Every other point is enough for curves in third octaves.
inline void store(google::protobuf::RepeatedField<float>& field, const measurement::Curve& curve) {
  field.Clear();
  for (int point = 0; point < measurement::kPoints; point += 2)
    field.Add(static_cast<float>(rounded_to(curve[point], 1)));
}

}  // namespace sectord::config
