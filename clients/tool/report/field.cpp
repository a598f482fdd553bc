#include "clients/tool/report/report.hpp"
#include "core/math/decibels.hpp"
#include "core/sectors/spatial_filter_bank.hpp"

namespace sectord::tool {
namespace {

void add_order_ranges(Page& page, const Findings& findings) {
  const int top_order = findings.front.order;
  Chart chart{
      Axis::frequency(), {"Order", 0, top_order + 0.5, 1}, {{"In use", 1}}, findings.aliasing_marks()};
  std::string caption;
  for (const OrderRange& range : findings.plan.order_ranges) {
    for (const double frequency_hz : {range.from_hz, range.to_hz})
      chart.lines[0].points.push_back({std::max(frequency_hz, 1.0), 1.0 * range.order});
    caption += fmt::format("{} {} up to {}", caption.empty() ? "Order" : ",", range.order,
                           frequency_text(range.to_hz));
  }
  if (const double from_hz = findings.plan.capsules_from_hz; from_hz > 0) {
    chart.lines.push_back({"Capsule analysis", 3, {{from_hz, 1.0 * top_order}, {24000, 1.0 * top_order}}});
    caption += ". Above that, the capsules are analysed directly";
  }
  Line needed{"Needed to span a head", 0, {{1, 1}}, true};
  for (int order = 1; order <= top_order; ++order)
    needed.points.insert(needed.points.end(), {{evaluation::reconstruction_limit_hz(order), 1.0 * order},
                                               {evaluation::reconstruction_limit_hz(order), order + 1.0}});
  chart.lines.push_back(needed);
  page.figure(
      "Order ranges", chart.draw(),
      caption +
          ". A linear decoder rebuilds the wave at both ears only with the dashed order (Moreau, eq. 5).");
}

void add_decoder_weights(Page& page, const Findings& findings) {
  Chart chart{Axis::frequency(), {"Weight against order 0", 0, 1.2, 0.2}, {}, findings.aliasing_marks()};
  for (int order = 1; order <= findings.front.order; ++order) {
    std::vector<Point> points =
        curve([&](int index) { return findings.survey.linear_weights(index, order); });
    // Above aliasing the patterns are no longer made of these orders.
    for (const Mark& aliasing : chart.x_marks)
      std::erase_if(points, [&](Point at) { return at.x > aliasing.at; });
    chart.lines.push_back(order_line(order, std::move(points)));
  }
  chart.fit_y();
  page.figure(
      "Decoder weights", chart.draw(),
      "How much of each order the loudspeakers’ pickup patterns hold in the linear mode, measured through "
      "the engine. Basic decoding keeps the orders alike; max-rE and in-phase taper them, as does a sparse "
      "layout.");
}

void add_patterns(Page& page, Pattern chosen, int order) {
  Chart chart{{"Angle from the sector’s centre (°)", 0, 180, 30}, {"Gain (dB)", -40, 0, 10}};
  for (const Pattern pattern : {Pattern::kMaxRe, Pattern::kCardioid, Pattern::kMaxDi}) {
    Line line{pattern_name(pattern), static_cast<int>(pattern) + 1, {}, pattern != chosen};
    const std::vector<double> weights = pattern_weights(pattern, order);
    for (int angle = 0; angle <= 180; ++angle)
      line.points.push_back({1.0 * angle, gain_to_db(pattern_gain(weights, std::cos(radians(angle))))});
    chart.lines.push_back(std::move(line));
  }
  page.figure(
      "Sector patterns", chart.draw(),
      fmt::format("The beams of order {} (Hold, eq. 10 to 13); {} is chosen. The parametric mode analyses "
                  "each band with the same shape, one order below the band’s.",
                  order, pattern_name(chosen)));
}

void add_sector_map(Page& page, const RenderSettings& settings, int order) {
  const Preserve preserve = settings.sector_output.value_or(Preserve::kAmplitude);
  const SpatialFilterBank bank(order, settings.sector_pattern, preserve);
  const std::vector<double> weights = pattern_weights(settings.sector_pattern, order);
  SphereMap map{"The sectors’ directions"};
  map.scale = ColourScale{"Off axis (dB)", {1, 3, 6, 9, 12, 20}};
  map.field = [&](Vec3 direction) {
    double nearest = -1;
    for (const Vec3 centre : bank.centres) nearest = std::max(nearest, dot(centre, direction));
    return -gain_to_db(pattern_gain(weights, nearest));
  };
  for (const Vec3 centre : bank.centres) {
    const std::string number = std::to_string(map.markers.size() + 1);
    map.markers.push_back({centre, number, fmt::format("Sector {}: {}", number, direction_text(centre))});
  }
  page.figure(
      "Sector map", map.draw(),
      fmt::format("The {} sector signals that preserve {}, and how far the nearest beam has fallen between "
                  "them.",
                  bank.centres.size(), preserve == Preserve::kAmplitude ? "amplitude" : "energy"));
}

void add_direction_gains(Page& page, const std::vector<DirectionGain>& gains, int order) {
  SphereMap map{"Gain by direction", ColourScale{"Gain (dB)", {-12, -6, -1, 1, 3, 6}},
                [&](Vec3 direction) { return gain_to_db(gain_toward(gains, direction)); }};
  for (const DirectionGain& gain : gains) {
    map.markers.push_back(
        {unit_vector(gain.azimuth_deg, gain.elevation_deg), std::to_string(map.markers.size() + 1),
         fmt::format("{} dB, {}° wide", number_text(gain.gain_db), number_text(gain.width_deg))});
  }
  page.figure("Gains by direction", map.draw(),
              fmt::format("As set. In the linear mode, beams of order {} soften the edges; the level maps "
                          "below show what each mode "
                          "makes of them.",
                          order));
}

}  // namespace

void add_orders(Page& page, const Findings& findings) {
  page.section("Orders");
  add_order_ranges(page, findings);
  add_decoder_weights(page, findings);
}

void add_sectors(Page& page, const Findings& findings) {
  const RenderSettings& settings = findings.settings;
  const int order = std::min(input_order(settings.input), settings.sector_order);
  page.section("Sectors");
  add_patterns(page, settings.sector_pattern, order);
  add_sector_map(page, settings, order);
  if (!settings.direction_gains.empty())
    add_direction_gains(page, settings.direction_gains, findings.front.order);
}

}  // namespace sectord::tool
