#include "io/page/chart.hpp"

#include <algorithm>
#include <cmath>

namespace sectord::page {
namespace {

constexpr double kPlotLeft = 50, kPlotTop = 18, kPlotWidth = 456, kPlotHeight = 220;

double share_of(const Axis& axis, double value) {
  const double share = axis.step > 0 ? (value - axis.min) / (axis.max - axis.min)
                                     : std::log(value / axis.min) / std::log(axis.max / axis.min);
  return std::clamp(axis.reversed ? 1 - share : share, -10.0, 10.0);
}

double x_of(const Axis& axis, double value) { return kPlotWidth * share_of(axis, value); }
double y_of(const Axis& axis, double value) { return kPlotHeight * (1 - share_of(axis, value)); }
bool holds(const Axis& axis, double value) { return value >= axis.min && value <= axis.max; }

std::vector<Mark> ticks_of(const Axis& axis) {
  std::vector<Mark> ticks;
  if (axis.step > 0) {
    for (auto i = std::lround(std::ceil(axis.min / axis.step - 1e-6)); i * axis.step <= axis.max + 1e-6; ++i)
      ticks.push_back({i * axis.step, number_text(i * axis.step)});
    return ticks;
  }
  for (auto decade = static_cast<int>(std::floor(std::log10(axis.min))); std::pow(10, decade) <= axis.max;
       ++decade) {
    for (int digit = 1; digit < 10; ++digit) {
      const double value = digit * std::pow(10, decade);
      const std::string label = value < 1000 ? number_text(value) : number_text(value / 1000) + "k";
      if (holds(axis, value)) ticks.push_back({value, digit <= 2 || digit == 5 ? label : ""});
    }
  }
  return ticks;
}

Markup draw_axes(const Axis& x, const Axis& y) {
  Markup grid, labels;
  for (const Mark& tick : ticks_of(x)) {
    grid.add("M{:.1f} 0V{}", x_of(x, tick.at), kPlotHeight);
    if (!tick.label.empty())
      labels.add(R"(<text x="{:.1f}" y="{}">{}</text>)", x_of(x, tick.at), kPlotHeight + 16, tick.label);
  }
  for (const Mark& tick : ticks_of(y)) {
    grid.add("M0 {:.1f}H{}", y_of(y, tick.at), kPlotWidth);
    labels.add(R"(<text class="end" x="-6" y="{:.1f}">{}</text>)", y_of(y, tick.at) + 4, tick.label);
  }
  labels.add(R"(<text x="{}" y="{}">{}</text>)", kPlotWidth / 2, kPlotHeight + 34, x.label);
  labels.add(R"svg(<text transform="rotate(-90)" x="{}" y="-38">{}</text>)svg", -kPlotHeight / 2, y.label);
  return Markup(R"(<path class="grid" d="{}"/><rect class="frame" width="{}" height="{}"/>{})", grid,
                kPlotWidth, kPlotHeight, labels);
}

Markup draw_marks(const Chart& chart) {
  Markup marks;
  for (const Mark& mark : chart.x_marks) {
    if (!holds(chart.x, mark.at)) continue;
    marks.add(R"(<path class="mark" d="M{0:.1f} 0V{1}"/><text class="halo" x="{0:.1f}" y="-5">{2}</text>)",
              x_of(chart.x, mark.at), kPlotHeight, mark.label);
  }
  for (const Mark& mark : chart.y_marks) {
    if (!holds(chart.y, mark.at)) continue;
    const double y = y_of(chart.y, mark.at);
    marks.add(R"(<path class="mark" d="M0 {:.1f}H{}"/><text class="halo end" x="{}" y="{:.1f}">{}</text>)", y,
              kPlotWidth, kPlotWidth - 4, y - 4, mark.label);
  }
  return marks;
}

}  // namespace

Axis Axis::holding(std::string label, double min, double max) {
  const double least_step = (max - min) / 7;
  const double decade = std::pow(10, std::floor(std::log10(least_step)));
  double step = 10 * decade;
  for (const int digit : {5, 2, 1}) {
    if (digit * decade >= least_step) step = digit * decade;
  }
  return {std::move(label), step * std::floor(min / step), step * std::ceil(max / step), step};
}

void Chart::fit_y() {
  for (const Line& line : lines) {
    for (const Point point : line.points) {
      y.min = std::min(y.min, point.y);
      y.max = std::max(y.max, point.y);
    }
  }
  y = Axis::holding(y.label, y.min, y.max);
}

Markup Chart::draw() const {
  Markup curves, legend;
  for (const Line& line : lines) {
    Markup points;
    for (const Point point : line.points) points.add("{:.1f},{:.1f} ", x_of(x, point.x), y_of(y, point.y));
    const Markup classes("c{}{}", line.colour, line.dashed ? " dashed" : "");
    curves.add(R"(<polyline class="line {}" points="{}"/>)", classes, points);
    if (!line.name.empty()) legend.add(R"(<span><i class="{}"></i>{}</span>)", classes, line.name);
  }
  // The inner svg clips the curves, and leaves room for one that runs along the frame.
  return Markup(R"svg(<svg viewBox="0 0 520 280" role="img" aria-label="{0} over {1}">)svg"
                R"svg(<g transform="translate({2} {3})">{4}{5})svg"
                R"(<svg y="-1" width="{6}" height="{7}" viewBox="0 -1 {6} {7}">{8}</svg></g></svg>)"
                R"(<div class="legend">{9}</div>)",
                y.label, x.label, kPlotLeft, kPlotTop, draw_axes(x, y), draw_marks(*this), kPlotWidth,
                kPlotHeight + 2, curves, legend);
}

}  // namespace sectord::page
