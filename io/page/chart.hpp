#pragma once

#include <string>
#include <vector>

#include "io/page/markup.hpp"

namespace sectord::page {

struct Axis {
  std::string label;
  double min = 0;
  double max = 1;
  double step = 0;  ///< Between ticks. 0 makes the axis logarithmic.
  bool reversed = false;

  [[nodiscard]] static Axis frequency(double min_hz = 20) { return {"Frequency (Hz)", min_hz, 20000}; }
  /// The smallest with round ticks that holds the range.
  [[nodiscard]] static Axis holding(std::string label, double min, double max);
};

struct Point {
  double x, y;
};

struct Line {
  std::string name;  ///< Without one, it is left out of the legend.
  int colour = 0;    ///< 0 is grey; up to 7.
  std::vector<Point> points{};
  bool dashed = false;
};

/// A labelled rule across a chart.
struct Mark {
  double at;
  std::string label;
};

/// Lines over two axes, cut off at the frame.
struct Chart {
  Axis x, y;
  std::vector<Line> lines{};
  std::vector<Mark> x_marks{}, y_marks{};

  /// Widens a linear `y` to hold all lines.
  void fit_y();
  [[nodiscard]] Markup draw() const;
};

}  // namespace sectord::page
