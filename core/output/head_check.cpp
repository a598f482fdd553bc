#include "core/output/head_check.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>

#include "core/layout/speakers.hpp"
#include "core/output/head.hpp"

namespace sectord {
namespace {

/// A human head has about 15 dB and 0.6 ms.
constexpr double kLeastLevelCueDb = 1;
constexpr double kLeastTimeCueMs = 0.1;
/// Few heads are measured from beneath, so a set that reaches down to -25 degrees passes.
constexpr double kWidestHeadGapDeg = 40.5;
constexpr double kWidestGapBelowDeg = 65.5;

/// How far the first receiver is ahead for a source on the left. Each is positive in a sound head.
struct SideCues {
  double level_db = 0;
  double time_ms = 0;

  [[nodiscard]] bool mirrored() const {
    return level_db < -kLeastLevelCueDb || (level_db < kLeastLevelCueDb && time_ms < -kLeastTimeCueMs);
  }
};

/// The slopes of the ears' differences over the sources' y, which ears of unequal gain do not change. Empty
/// if the sources hardly spread from left to right.
std::optional<SideCues> side_cues(const ImpulseResponses& head) {
  const auto count = static_cast<double>(head.directions.size());
  const double mean_y = std::accumulate(head.directions.begin(), head.directions.end(), Vec3{}).y / count;
  const auto level_of = [](std::span<const float> taps) {
    return 10 * std::log10(std::inner_product(taps.begin(), taps.end(), taps.begin(), 1e-30));
  };
  SideCues sums;
  double spread = 0;
  for (std::size_t i = 0; i < head.directions.size(); ++i) {
    const auto first = std::span(head.samples).subspan(2 * i * head.tap_count, head.tap_count);
    const auto second = std::span(head.samples).subspan((2 * i + 1) * head.tap_count, head.tap_count);
    const double side = head.directions[i].y - mean_y;
    sums.level_db += side * (level_of(first) - level_of(second));
    sums.time_ms += side * (onset_of(second) - onset_of(first)) * 1000 / head.sample_rate;
    spread += side * side;
  }
  if (spread < 0.01 * count) return std::nullopt;
  return SideCues{sums.level_db / spread, sums.time_ms / spread};
}

std::optional<std::string> side_warning(const ImpulseResponses& head) {
  const std::optional<SideCues> cues = side_cues(head);
  if (!cues) return std::nullopt;
  if (cues->mirrored()) {
    return "the head is mirrored: sound from the left is heard on the right; head_file must have the left "
           "ear "
           "first, and azimuths that are positive to the left";
  }
  if (cues->time_ms < -kLeastTimeCueMs) {
    return "the head's delays are mirrored: sound reaches the louder ear later; check Data.Delay in "
           "head_file";
  }
  if (cues->level_db < kLeastLevelCueDb && cues->time_ms < kLeastTimeCueMs) {
    return "the head's ears hardly tell left from right; head_file must have two different ears, and azimuth "
           "0 in front";
  }
  return std::nullopt;
}

constexpr std::array kHeadRegions{"in front", "to the left", "behind", "to the right", "above", "below"};

std::size_t head_region(int azimuth, int elevation) {
  if (std::abs(elevation) > 30) return elevation > 0 ? 4 : 5;
  return (azimuth + 45) / 90 % 4;
}

std::optional<std::string> gap_warning(const std::vector<Vec3>& directions) {
  std::array<bool, kHeadRegions.size()> bare{};
  for (const int elevation : {-90, -60, 0, 20, 45, 65, 90}) {
    const double widest_deg = elevation < 0 ? kWidestGapBelowDeg : kWidestHeadGapDeg;
    for (int azimuth = 0; azimuth < 360; azimuth += 15) {
      if (nearest_deg(directions, unit_vector(azimuth, elevation)) > widest_deg)
        bare[head_region(azimuth, elevation)] = true;
    }
  }
  std::string list;
  auto remaining = std::ranges::count(bare, true);
  if (remaining == 0) return std::nullopt;
  for (std::size_t region = 0; region < bare.size(); ++region) {
    if (!bare[region]) continue;
    list += kHeadRegions[region];
    if (--remaining > 0) list += remaining == 1 ? " and " : ", ";
  }
  return "poor coverage: head_file is a partial head, which lacks responses " + list +
         "; sound from there is heard from the nearest measured directions";
}

}  // namespace

bool is_mirrored(const ImpulseResponses& head) { return side_cues(head).value_or(SideCues{}).mirrored(); }

std::vector<std::string> head_warnings(const ImpulseResponses& head) {
  std::vector<std::string> warnings;
  for (const auto& warning : {side_warning(head), gap_warning(head.directions)}) {
    if (warning) warnings.push_back(*warning);
  }
  return warnings;
}

}  // namespace sectord
