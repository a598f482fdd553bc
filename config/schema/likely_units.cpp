#include "config/schema/likely_units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "config/schema/fields.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {

void refuse_huge_distances(const Value& document) {
  constexpr double kLikelyMillimetres = 1500;
  const v1::Rule& allowed = rule_of(*v1::Speaker::descriptor()->FindFieldByName("distance_m"));
  const Value* speakers = document.find("speakers");
  if (speakers == nullptr) return;
  int index = 0;
  for (const Value& speaker : speakers->children) {
    const std::string key = child_key(item_key("speakers", index++), "distance_m");
    for (const Value& entry : speaker.children) {
      const double distance = same_key(entry.key, "distance_m") ? to_number(entry.text).value_or(0) : 0;
      if (distance <= allowed.max()) continue;
      const bool millimetres = distance >= kLikelyMillimetres;
      throw LineError(
          entry.line,
          fmt::format(
              "{}: {:g} is not allowed (if it is in {}, write {:g}); give metres, as a number from {} to {}",
              key, distance, millimetres ? "millimetres" : "centimetres",
              distance / (millimetres ? 1000 : 100), allowed.min(), allowed.max()));
    }
  }
}

void warn_of_radians(const v1::Layout& layout, std::vector<LineError>& warnings) {
  constexpr double kOverFullTurn = 6.3;
  constexpr double kOverQuarterTurn = 1.6;
  double azimuth = 0;
  double elevation = 0;
  bool fractions = false;
  for (const v1::Speaker& speaker : layout.speakers()) {
    if (speaker.subwoofer()) continue;
    if (speaker.has_x_m()) return;
    azimuth = std::max(azimuth, std::abs(speaker.azimuth_deg()));
    elevation = std::max(elevation, std::abs(speaker.elevation_deg()));
    fractions = fractions || speaker.azimuth_deg() != std::trunc(speaker.azimuth_deg());
  }
  if (azimuth > kOverFullTurn || azimuth + elevation == 0) return;
  // A column has large elevations, and azimuths that are hardly more than errors of measurement.
  if (elevation > kOverQuarterTurn && !(fractions && azimuth > kOverQuarterTurn)) return;
  warnings.emplace_back(0, fmt::format("no azimuth is over {:.2g}°, so the angles are likely in radians; "
                                       "give degrees, which are 57.3 times as much",
                                       azimuth));
}

void warn_of_centimetres(const v1::Layout& layout, std::vector<LineError>& warnings) {
  constexpr double kHugeRoomM = 50;
  constexpr double kWidestRatio = 30;
  std::vector<double> distances;
  for (const v1::Speaker& speaker : layout.speakers()) {
    if (speaker.has_distance_m()) distances.push_back(speaker.distance_m());
  }
  if (distances.empty()) return;
  std::ranges::sort(distances);
  const double furthest = distances.back();
  // A delay tower may well be that far, but neither half of the loudspeakers nor one among very near ones.
  if (distances[(distances.size() - 1) / 2] < kHugeRoomM &&
      (furthest < kHugeRoomM || furthest < kWidestRatio * distances.front()))
    return;
  warnings.emplace_back(
      0, fmt::format(
             "a loudspeaker is {:g} m away, so lengths are likely in centimetres; give metres, as in {:g}",
             furthest, furthest / 100));
}

}  // namespace sectord::config
