#include "io/page/sphere_map.hpp"

#include <algorithm>
#include <map>

#include "core/layout/speakers.hpp"

namespace sectord::page {
namespace {

constexpr int kHalfWidth = 232, kHalfHeight = 116;

struct Place {
  double x, y;
};

Place project(double azimuth, double elevation) {
  const double half = radians(azimuth) / 2, up = radians(elevation);
  const double shrink = std::sqrt(1 + std::cos(up) * std::cos(half));
  return {-kHalfWidth * std::cos(up) * std::sin(half) / shrink, -kHalfHeight * std::sin(up) / shrink};
}

Vec3 direction_at(Place place) {
  const double x = -place.x / kHalfWidth, y = -place.y / kHalfHeight;
  const double shrink = std::sqrt(2 - x * x - y * y);
  return unit_vector(degrees(2 * std::atan2(x * shrink, shrink * shrink - 1)),
                     degrees(std::asin(std::clamp(y * shrink, -1.0, 1.0))));
}

/// Rows of one unit, as runs of one colour.
Markup draw_field(const SphereFunction& field, const ColourScale& scale) {
  std::map<std::string, Markup> runs;
  for (int y = 1 - kHalfHeight; y < kHalfHeight; ++y) {
    const double height = static_cast<double>(y) / kHalfHeight;
    const auto end = static_cast<int>(kHalfWidth * std::sqrt(1 - height * height));
    const auto colour_at = [&](int x) { return scale.class_of(field(direction_at({x + 0.5, 1.0 * y}))); };
    for (int start = -end, x = start; start < end; start = x) {
      const std::string colour = colour_at(start);
      for (++x; x < end && colour_at(x) == colour;) ++x;
      runs[colour].add("M{} {}h{}", start, y, x - start + 1);
    }
  }
  Markup paths;
  for (const auto& [colour, path] : runs) paths.add(R"(<path class="field {}" d="{}"/>)", colour, path);
  return paths;
}

Markup draw_graticule() {
  Markup path, labels;
  const auto step_to = [&](bool first, Place place) {
    path.add("{}{:.1f} {:.1f}", first ? "M" : " ", place.x, place.y);
  };
  for (int azimuth = -180; azimuth <= 180; azimuth += 45) {
    for (int elevation = -90; elevation <= 90; elevation += 5)
      step_to(elevation == -90, project(azimuth, elevation));
  }
  for (int elevation = -60; elevation <= 60; elevation += 30) {
    for (int azimuth = -180; azimuth <= 180; azimuth += 10)
      step_to(azimuth == -180, project(azimuth, elevation));
    const Place edge = project(180, elevation);
    labels.add(R"(<text class="end" x="{:.0f}" y="{:.0f}">{}°</text>)", edge.x - 12, 1.06 * edge.y + 3,
               number_text(elevation));
  }
  for (const auto& [azimuth, name] :
       {std::pair{170, "Back"}, {90, "Left"}, {0, "Front"}, {-90, "Right"}, {-170, "Back"}})
    labels.add(R"(<text x="{:.0f}" y="{}">{}</text>)", project(azimuth, 0).x, kHalfHeight + 24, name);
  return Markup(R"(<path class="graticule" d="{}"/>{})", path, labels);
}

Markup draw_arc(const Arc& arc) {
  const int steps = 1 + static_cast<int>(angle_between_deg(arc.from, arc.to));
  Markup path;
  double last_azimuth = 0;
  for (int step = 0; step <= steps; ++step) {
    // The nudge keeps an arc that runs along the map's edge on one side.
    const Vec3 at = (steps - step) * arc.from + step * arc.to + Vec3{0, 1e-6, 0};
    const Place place = project(azimuth_deg(at), elevation_deg(at));
    const bool jumps = step == 0 || std::abs(azimuth_deg(at) - last_azimuth) > 180;
    path.add("{}{:.1f} {:.1f}", jumps ? "M" : " ", place.x, place.y);
    last_azimuth = azimuth_deg(at);
  }
  return Markup(R"(<path class="arc {}" d="{}"/>)", arc.dashed ? "c0 dashed" : "c1", path);
}

}  // namespace

Markup Marker::draw(double x, double y, const std::optional<ColourScale>& scale, double size) const {
  Markup shape;
  if (label.empty()) {
    shape.add(R"(<circle class="dot" r="3.2"/>)");
  } else {
    shape.add(R"(<circle class="disc {}" r="{}"/><text class="label" y="3.5">{}</text>)",
              scale && value ? scale->class_of(*value) : "", label.size() > 2 ? 11 : 9, label);
  }
  if (struck) shape.add(R"(<circle class="struck" r="10"/><path class="struck" d="M-7 7L7 -7"/>)");
  return Markup(R"svg(<g transform="translate({:.1f} {:.1f}) scale({})"><title>{}</title>{}</g>)svg", x, y,
                size, tooltip, shape);
}

Markup SphereMap::draw() const {
  Markup body = field && scale ? draw_field(field, *scale) : Markup();
  body.add("{}", draw_graticule());
  for (const Arc& arc : arcs) body.add("{}", draw_arc(arc));
  const double size = (large ? 0.6 : 1) * (markers.size() > 64 ? 0.7 : 1);
  for (const Marker& marker : markers) {
    const Place place = project(azimuth_deg(marker.direction), elevation_deg(marker.direction));
    body.add("{}", marker.draw(place.x, place.y, scale, size));
    // Straight behind is on both edges, and arcs lead to both.
    if (!arcs.empty() && marker.direction.x < -1e-3 && std::abs(marker.direction.y) < 1e-6)
      body.add("{}", marker.draw(-place.x, place.y, scale, size));
  }
  return Markup(R"(<svg class="{}" viewBox="-268 -130 520 280" role="img" aria-label="{}">{}</svg>{})",
                large ? "large" : "", description, body, scale ? scale->legend() : Markup());
}

std::string direction_text(Vec3 direction) {
  return fmt::format("azimuth {}°, elevation {}°", number_text(azimuth_deg(direction), 0),
                     number_text(elevation_deg(direction), 0));
}

std::vector<Marker> speaker_markers(const Layout& layout, bool numbered) {
  std::vector<Marker> markers;
  for (const Loudspeaker& speaker : panned_speakers(layout)) {
    const Vec3 direction = unit_vector(speaker.azimuth_deg, speaker.elevation_deg);
    markers.push_back({direction, numbered ? std::to_string(speaker.channel) : "",
                       fmt::format("{}: {}", speaker.name, direction_text(direction))});
  }
  return markers;
}

SphereFunction interpolated(std::vector<Vec3> directions, std::vector<double> values) {
  // The weights are inverse distances, flattened within about half the spacing of the directions.
  const double softening = 4.0 / static_cast<double>(directions.size());
  return [softening, directions = std::move(directions), values = std::move(values)](Vec3 at) {
    double sum = 0, weights = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double distance = 1 + softening - dot(at, directions[i]);
      const double weight = 1 / (distance * distance * distance * distance);
      sum += weight * values[i];
      weights += weight;
    }
    return sum / weights;
  };
}

}  // namespace sectord::page
