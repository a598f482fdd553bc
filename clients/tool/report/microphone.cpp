#include "clients/tool/report/report.hpp"
#include "core/array/zotter.hpp"
#include "core/evaluation/encoding.hpp"
#include "core/math/decibels.hpp"

namespace sectord::tool {
namespace {

using evaluation::OrderQuality;
using Quality = std::vector<std::vector<OrderQuality>>;

void add_capsule_map(Page& page, const Findings& findings) {
  const MicrophoneSettings& microphone = findings.settings.microphone;
  SphereMap map{"The capsules’ directions"};
  const bool trimmed = std::ranges::any_of(microphone.trims_db, [](double trim_db) { return trim_db != 0; });
  if (trimmed) map.scale = ColourScale{"Trim (dB)", {-2, -1, -0.3, 0.3, 1, 2}};
  for (const Vec3 own : capsule_directions(*findings.array())) {
    const auto number = static_cast<int>(map.markers.size()) + 1;
    const double trim_db = number <= std::ssize(microphone.trims_db) ? microphone.trims_db[number - 1] : 0;
    const bool excluded = std::ranges::count(microphone.excluded, number) > 0;
    const Vec3 direction = microphone.mounting.to_room(own);
    map.markers.push_back({direction, std::to_string(number),
                           fmt::format("Capsule {}: {}, {}", number, direction_text(direction),
                                       excluded ? "excluded" : "trim " + number_text(trim_db, 2) + " dB"),
                           trim_db, excluded});
  }
  page.figure(
      "Capsule map", map.draw(),
      fmt::format("Where the capsules point in the room, as mounted. {} {}",
                  trimmed ? "Their colour is their trim." : "None is trimmed.",
                  microphone.excluded.empty() ? "All are in use." : "Those struck out are excluded."));
}

void add_orthonormality(Page& page, const Findings& findings) {
  // In the array's own coordinates, as published figures are.
  const std::vector<Vec3> all = capsule_directions(*findings.array());
  std::vector<Vec3> used;
  for (const int channel : findings.front.channels) used.push_back(all[channel]);
  const evaluation::Orthonormality measure(used, findings.front.order);
  RealMatrix percent = measure.error;
  for (double& value : percent.values()) value = 100 * std::abs(value);
  page.figure(
      "Orthonormality error", draw_harmonic_matrix(percent, {"Error (%)", {0.5, 1, 2, 5, 10, 20}}),
      fmt::format("How well the capsules in use tell each pair of harmonics apart (Moreau, eq. 38). At "
                  "worst {:.1f}% on the diagonal and {:.1f}% off it. The encoder corrects this, at a cost "
                  "in noise.",
                  100 * measure.worst_diagonal, 100 * measure.worst_off_diagonal));
}

Chart by_order(const Findings& findings, const Quality& quality, double OrderQuality::*figure, Axis y) {
  Chart chart{Axis::frequency(), std::move(y), {}, findings.aliasing_marks()};
  for (int order = 0; order <= findings.front.order; ++order)
    chart.lines.push_back(order_line(order, curve([&](int index) { return quality[index][order].*figure; })));
  return chart;
}

double highest(const Chart& chart) {
  double top = 0;
  for (const Line& line : chart.lines) top = std::max(top, std::ranges::max(line.points, {}, &Point::y).y);
  return top;
}

void add_filters(Page& page, const Findings& findings, const Quality& quality) {
  Chart filters = by_order(findings, quality, &OrderQuality::filter_db, {});
  filters.y = Axis::holding("Gain (dB)", -10, highest(filters) + 6);
  for (int order = 0; order <= findings.front.order; ++order) {
    const auto inverse_db = [&](int index) {
      return -gain_to_db(std::abs(modal_strengths(*findings.array(), order, curve_hz(index))[order]));
    };
    filters.lines.push_back({order == 0 ? "Unlimited" : "", order, curve(inverse_db), true});
  }
  page.figure(
      "Radial filters", filters.draw(),
      "Each order’s gain. It follows the inverse of the sphere’s response (dashed) as far as the noise "
      "boost allows.");

  const double limit_db = findings.settings.noise_boost_db;
  Chart noise = by_order(findings, quality, &OrderQuality::noise_db, {});
  const double peak_db = highest(noise);
  noise.y = Axis::holding("Noise against one capsule (dB)", -20, std::max(peak_db, limit_db) + 4);
  if (findings.follows_noise_boost()) noise.y_marks = {{limit_db, "noise_boost_db"}};
  page.figure(
      "Noise boost", noise.draw(),
      fmt::format("The capsules’ own noise in the noisiest N3D channel of each order. It peaks at {} dB.",
                  number_text(peak_db, 1)));
}

void add_accuracy(Page& page, const Findings& findings, const Quality& quality) {
  const std::string source = findings.settings.microphone.responses ? "measured responses" : "model";
  Chart correlation = by_order(findings, quality, &OrderQuality::correlation, {"Correlation", 0, 1, 0.2});
  // Where nothing is left of an order, its shape is rounding error.
  for (int order = 0; order <= findings.front.order; ++order) {
    std::vector<Point>& points = correlation.lines[order].points;
    const auto present =
        std::ranges::find_if(quality, [&](const auto& orders) { return orders[order].level_db > -60; });
    points.erase(points.begin(), points.begin() + (present - quality.begin()));
  }
  page.figure(
      "Spatial correlation", correlation.draw(),
      "How closely each order has its ideal shape (Moreau, eq. 47), from the array’s " + source + ".");
  page.figure("Level by order",
              by_order(findings, quality, &OrderQuality::level_db, {"Level (dB)", -30, 20, 10}).draw(),
              "Each order’s level in a diffuse field against the ideal (Moreau, eq. 48), from the array’s " +
                  source + ".");
}

void add_zotter_bands(Page& page, const Findings& findings) {
  const std::vector<double> cut_ons_hz(findings.front.onsets_hz.begin() + 1, findings.front.onsets_hz.end());
  Chart bands{Axis::frequency(), {"Gain (dB)", -40, 10, 10}};
  for (const double cut_on_hz : cut_ons_hz) bands.x_marks.push_back({cut_on_hz, number_text(cut_on_hz, 0)});
  Chart weights = bands;
  for (int order = 0; order <= findings.front.order; ++order) {
    bands.lines.push_back(
        order_line(order, curve([&](int index) {
                     const std::vector<double> gains = zotter::plain_gains(cut_ons_hz, curve_hz(index));
                     return gain_to_db(gains[order] - (order < findings.front.order ? gains[order + 1] : 0));
                   })));
    weights.lines.push_back(order_line(order, curve([&](int index) {
                                         return gain_to_db(
                                             zotter::weighted_gains(cut_ons_hz, curve_hz(index))[order]);
                                       })));
  }
  weights.y.max = 10 * std::ceil(highest(weights) / 10 + 0.1);
  page.figure(
      "Zotter’s bands", bands.draw(),
      "Each band holds the orders up to its own, and the bands add up to 1 (Zotter and Frank, eq. 6.22 and "
      "6.23). The marks are the cut-on frequencies.");
  page.figure(
      "Zotter’s weights", weights.draw(),
      "What each order keeps with the bands’ loudness-normalised max-rE weights (eq. 6.24 and 6.25). The "
      "sector analysis goes without them.");
}

void add_equaliser(Page& page, const Findings& findings) {
  const std::vector<double>& gains = findings.front.equaliser;
  if (std::ranges::all_of(gains, [](double gain) { return gain == 1; })) return;
  Chart chart{Axis::frequency(), {"Gain (dB)", -6, 6}};
  chart.lines = {
      {"", 1, curve([&](int index) { return gain_to_db(gains[evaluation::curve_bins()[index]]); })}};
  chart.fit_y();
  page.figure("Capsule equaliser", chart.draw(), "It acts on all that is heard, after the encoder.");
}

}  // namespace

void add_capsules(Page& page, const Findings& findings) {
  if (findings.array() == nullptr) return;
  page.section("Capsules");
  add_capsule_map(page, findings);
  add_orthonormality(page, findings);
}

void add_encoder(Page& page, const Findings& findings) {
  if (findings.array() == nullptr) return;
  page.section("Encoder",
               "From capsules to spherical harmonics. Noise limits the high orders in the bass, and spatial "
               "aliasing limits all of them in the treble.");
  const Quality quality = evaluation::encoding_quality(findings.settings, findings.front,
                                                       evaluation::kFineFraming, evaluation::curve_bins());
  add_filters(page, findings, quality);
  add_accuracy(page, findings, quality);
  if (findings.settings.microphone.encoding == Encoding::kZotter) add_zotter_bands(page, findings);
  add_equaliser(page, findings);
}

}  // namespace sectord::tool
