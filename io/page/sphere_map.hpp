#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/layout/layout.hpp"
#include "core/sphere/direction.hpp"
#include "io/page/colour_scale.hpp"

namespace sectord::page {

using SphereFunction = std::function<double(Vec3)>;

struct Marker {
  Vec3 direction;
  std::string label{};  ///< Up to three characters, in a disc. Without one, it is a dot.
  std::string tooltip{};
  std::optional<double> value{};  ///< Colours the disc.
  bool struck = false;

  [[nodiscard]] Markup draw(double x, double y, const std::optional<ColourScale>& scale,
                            double size = 1) const;
};

/// The shorter way between two directions.
struct Arc {
  Vec3 from, to;
  bool dashed = false;
};

/// The whole sphere as seen from its centre, in Hammer's equal-area projection: the front in the middle, the
/// left on the left.
struct SphereMap {
  std::string description;  ///< For those who cannot see it.
  std::optional<ColourScale> scale{};
  SphereFunction field{};  ///< Shades the map, if there is a scale.
  std::vector<Marker> markers{};
  std::vector<Arc> arcs{};
  bool large = false;  ///< Takes the page's whole width.

  [[nodiscard]] Markup draw() const;
};

[[nodiscard]] std::string direction_text(Vec3 direction);

/// All but the subwoofers, as dots or with their channels.
[[nodiscard]] std::vector<Marker> speaker_markers(const Layout& layout, bool numbered);

/// A smooth function through values at evenly spread directions.
[[nodiscard]] SphereFunction interpolated(std::vector<Vec3> directions, std::vector<double> values);

}  // namespace sectord::page
