#pragma once

#include <array>
#include <string>

#include "core/math/dense.hpp"
#include "io/page/markup.hpp"

namespace sectord::page {

/// Seven steps of colour.
struct ColourScale {
  std::string label;
  std::array<double, 6>
      edges;  ///< Rising. If the first is negative, the colours diverge from the middle step.

  /// The style sheet's class for a value.
  [[nodiscard]] std::string class_of(double value) const;
  [[nodiscard]] Markup legend() const;
};

/// A square matrix over harmonics, with its orders ruled off.
[[nodiscard]] Markup draw_harmonic_matrix(const RealMatrix& matrix, const ColourScale& scale);

}  // namespace sectord::page
