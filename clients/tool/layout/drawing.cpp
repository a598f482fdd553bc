#include "clients/tool/layout/drawing.hpp"

#include "clients/tool/layout/table.hpp"
#include "core/evaluation/localisation.hpp"
#include "core/layout/allrad.hpp"
#include "core/layout/speakers.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord::tool {
namespace {

using evaluation::Image;
using Gains = std::function<std::vector<double>(Vec3)>;

/// Loudspeakers in one direction would hide each other, so they share a marker.
std::vector<Marker> direction_markers(const Layout& layout) {
  const std::vector<Marker> each = speaker_markers(layout, true);
  std::vector<Marker> markers;
  for (Cluster group : group_by_direction(directions_of(panned_speakers(layout)))) {
    std::ranges::sort(group);
    Marker& marker = markers.emplace_back(each[group[0]]);
    if (group.size() > 1) marker.label += "+";
    for (std::size_t i = 1; i < group.size(); ++i) marker.tooltip += "; " + each[group[i]].tooltip;
  }
  return markers;
}

/// The least of 1, 2, 5, 10 and so on that is no smaller.
double round_step(double least) {
  const double decade = std::pow(10, std::floor(std::log10(least)));
  for (const double step : {1, 2, 5}) {
    if (step * decade >= least) return step * decade;
  }
  return 10 * decade;
}

void add_plan_view(Page& page, const Layout& layout) {
  constexpr double kRadius = 208;
  std::vector<std::pair<Vec3, Marker>> placed;
  double reach_m = 0.5;
  const std::vector<Loudspeaker> speakers = panned_speakers(layout);
  const std::vector<Marker> markers = speaker_markers(layout, true);
  for (std::size_t i = 0; i < speakers.size(); ++i) {
    const std::optional<double> distance_m = speakers[i].distance_m;
    if (!distance_m) continue;
    auto& [place, marker] = placed.emplace_back(*distance_m * markers[i].direction, markers[i]);
    marker.value = speakers[i].elevation_deg;
    marker.tooltip += fmt::format(", {} m away", number_text(*distance_m));
    reach_m = std::max(reach_m, std::hypot(place.x, place.y));
  }
  if (placed.empty()) return;

  const double units_per_m = kRadius / reach_m, step_m = round_step(reach_m / 5);
  Markup body(
      R"(<path class="graticule" d="M-{0} 0H{0}M0 -{0}V{0}"/><path class="dot" d="M0 -9L7 7H-7Z"/>)"
      R"(<text y="-232">Front</text><text x="-245" y="4">Left</text><text x="245" y="4">Right</text>)",
      kRadius);
  for (int ring = 1; ring * step_m < 1.02 * reach_m; ++ring) {
    const double radius = ring * step_m * units_per_m;
    body.add(R"(<circle class="graticule" r="{:.1f}"/><text class="halo" x="{:.1f}" y="{:.1f}">{} m</text>)",
             radius, 0.32 * radius, 0.95 * radius + 4, number_text(ring * step_m));
  }
  const ColourScale scale{"Elevation (°)", {-50, -25, -8, 8, 25, 50}};
  std::ranges::stable_sort(placed, {}, [](const auto& entry) { return entry.first.z; });
  for (const auto& [place, marker] : placed) {
    body.add("{}", marker.draw(-units_per_m * place.y, -units_per_m * place.x, scale,
                               placed.size() > 64 ? 0.7 : 1.15));
  }
  page.figure(
      "Plan",
      Markup(R"(<svg viewBox="-265 -248 530 486" role="img" aria-label="The room from above">{}</svg>{})",
             body, scale.legend()),
      "From above, with the listener in the middle. Subwoofers, and loudspeakers without a distance, are "
      "left out.");
}

void add_map(Page& page, const Layout& layout, const std::string& title, const Gains& gains,
             double Image::*figure, const ColourScale& scale) {
  const std::vector<Vec3> speakers = directions_of(panned_speakers(layout));
  const SphereFunction field = [&](Vec3 source) {
    std::vector<double> energies = gains(source);
    for (double& energy : energies) energy *= energy;
    return evaluation::image_of(energies, speakers, source).*figure;
  };
  std::vector<double> values;
  for (const Vec3 source : mirrored_grid(2000)) values.push_back(field(source));
  std::ranges::sort(values);
  const char* unit = figure == &Image::level_db ? " dB" : "°";
  page.figure(title, SphereMap{title, scale, field, speaker_markers(layout, false)}.draw(),
              fmt::format("From {1} to {2}{0}; the median is {3}{0}.", unit, number_text(values.front(), 1),
                          number_text(values.back(), 1), number_text(values[values.size() / 2], 1)));
}

void add_maps(Page& page, const Layout& layout, int order) {
  const Panner panner(directions_of(panned_speakers(layout)));
  const RealMatrix decoder = allrad_decoder(panner, order);
  const Gains panned = [&](Vec3 source) { return panner.gains(source); };
  const Gains decoded = [&](Vec3 source) {
    const RealMatrix gains = harmonics_matrix(order, {source}) * decoder;
    return std::vector<double>(gains.values().begin(), gains.values().end());
  };
  page.section(
      "Level and direction",
      fmt::format("One source at each point of the map, without a microphone, a room or the trims. The "
                  "parametric mode pans it; the linear mode decodes it by AllRAD with max-rE weights, at "
                  "order {}. The error is the angle between the source and the energy vector.",
                  order));
  const ColourScale error{"Error (°)", {2, 5, 10, 15, 25, 45}};
  const ColourScale level{"Level (dB)", {-3, -1.5, -0.5, 0.5, 1.5, 3}};
  add_map(page, layout, "Direction error, parametric", panned, &Image::error_deg, error);
  add_map(page, layout, "Direction error, linear", decoded, &Image::error_deg, error);
  add_map(page, layout, "Level, parametric", panned, &Image::level_db, level);
  add_map(page, layout, "Level, linear", decoded, &Image::level_db, level);
}

}  // namespace

Markup draw_triangles(const Layout& layout) {
  const Mesh mesh = triangulate(directions_of(panned_speakers(layout)));
  SphereMap map{.description = "The loudspeakers and their triangles", .large = true};
  for (const std::array<int, 3>& triangle : mesh.triangles) {
    for (int corner = 0; corner < 3; ++corner) {
      const int from = triangle[corner], to = triangle[(corner + 1) % 3];
      if (from < to) map.arcs.push_back({mesh.vertices[from], mesh.vertices[to], to >= mesh.real_count});
    }
  }
  for (int vertex = mesh.real_count; vertex < std::ssize(mesh.vertices); ++vertex)
    map.markers.push_back({mesh.vertices[vertex], "", "Imaginary: " + direction_text(mesh.vertices[vertex])});
  std::ranges::copy(direction_markers(layout), std::back_inserter(map.markers));
  return map.draw();
}

Page layout_page(const Layout& layout, const std::vector<std::string>& warnings, int order) {
  Page page(layout.name, fmt::format("A sectord layout of {}.", census(layout)));
  for (const std::string& warning : warnings) page.warning(warning);
  page.section("Loudspeakers");
  page.figure(
      "Directions and triangles", draw_triangles(layout),
      "As the listener sees them, by channel; a + marks several in one direction. A source plays from the "
      "corners of its triangle. Dots are imaginary loudspeakers, whose sound goes to their neighbours.");
  add_maps(page, layout, order);
  page.section("Positions");
  const SpeakerTable table(layout);
  page.table("Channels", table.heads, table.rows, "Azimuth is positive to the left.");
  add_plan_view(page, layout);
  return page;
}

}  // namespace sectord::tool
