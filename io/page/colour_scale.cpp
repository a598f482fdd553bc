#include "io/page/colour_scale.hpp"

#include <algorithm>

#include "core/sphere/harmonics.hpp"

namespace sectord::page {

std::string ColourScale::class_of(double value) const {
  return {edges.front() < 0 ? 'd' : 'q',
          static_cast<char>('0' + (std::ranges::upper_bound(edges, value) - edges.begin()))};
}

Markup ColourScale::legend() const {
  constexpr int kLeft = 134, kStep = 36;
  Markup steps;
  for (int step = 0; step <= std::ssize(edges); ++step) {
    const int x = kLeft + kStep * step;
    steps.add(R"(<rect class="cell {}" x="{}" y="4" width="{}" height="10"/>)",
              class_of(step == 0 ? edges.front() - 1 : edges[step - 1]), x, kStep);
    if (step > 0) steps.add(R"(<text x="{}" y="28">{}</text>)", x, number_text(edges[step - 1]));
  }
  return Markup(R"(<svg viewBox="0 0 520 32">{}<rect class="frame" x="{}" y="4" width="{}" height="10"/>)"
                R"(<text class="end" x="{}" y="13">{}</text></svg>)",
                steps, kLeft, 7 * kStep, kLeft - 8, label);
}

Markup draw_harmonic_matrix(const RealMatrix& matrix, const ColourScale& scale) {
  constexpr double kSide = 250;
  const double cell = kSide / matrix.rows();
  Markup body;
  for (int row = 0; row < matrix.rows(); ++row) {
    for (int col = 0; col < matrix.cols(); ++col) {
      const std::string colour = scale.class_of(matrix(row, col));
      if (colour == scale.class_of(0)) continue;
      body.add(R"(<rect class="cell {0}" x="{1:.1f}" y="{2:.1f}" width="{3:.1f}" height="{3:.1f}"/>)", colour,
               col * cell, row * cell, cell);
    }
  }
  for (int order = 0; harmonic_count(order) <= matrix.rows(); ++order) {
    const double end = harmonic_count(order) * cell;
    const double middle = (order * order * cell + end) / 2;
    body.add(R"(<path class="frame" d="M{0:.1f} 0V{1}M0 {0:.1f}H{1}"/>)", end, kSide);
    body.add(R"(<text x="{0:.1f}" y="-5">{1}</text><text x="-10" y="{0:.1f}" dy="4">{1}</text>)", middle,
             order);
  }
  return Markup(
      R"(<svg viewBox="-135 -20 520 280" role="img" aria-label="{0} by pair of harmonics">)"
      R"(<rect class="cell {1}" width="{2}" height="{2}"/>{3}<path class="frame" d="M0 {2}V0H{2}"/>)"
      R"(<text class="end" x="-24" y="129">Order</text></svg>{4})",
      scale.label, scale.class_of(0), kSide, body, scale.legend());
}

}  // namespace sectord::page
