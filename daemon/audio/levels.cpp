#include "daemon/audio/levels.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace sectord::audio {
namespace {

constexpr double kSteepDb = 0.5;
constexpr double kSteepDeg = 10;

/// Missing items count as `Item{}`.
template <typename Item, typename Test>
bool any_pair(std::vector<Item> from, std::vector<Item> to, Test test) {
  from.resize(std::max(from.size(), to.size()));
  to.resize(from.size());
  return !std::ranges::equal(from, to, std::not_fn(test));
}

bool falls(double from_db, double to_db) { return to_db < from_db - kSteepDb; }

bool differs(double from_db, double to_db) { return std::abs(to_db - from_db) > kSteepDb; }

bool area_differs(const DirectionGain& from, const DirectionGain& to) {
  const double moved_deg = std::abs(std::remainder(to.azimuth_deg - from.azimuth_deg, 360)) +
                           std::abs(to.elevation_deg - from.elevation_deg) +
                           std::abs(to.width_deg - from.width_deg);
  return differs(from.gain_db, to.gain_db) || (moved_deg > kSteepDeg && differs(0, to.gain_db));
}

}  // namespace

Levels with_stage(Levels levels, Stage stage, const Levels& other) {
  if (stage == kGuards) {
    levels.output.mute = other.output.mute;
    levels.output.muted_channels = other.output.muted_channels;
    levels.output.limiter = other.output.limiter;
  } else if (stage == kMaster) {
    levels.output.gain_db = other.output.gain_db;
    levels.output.monitor_gain_db = other.output.monitor_gain_db;
  } else if (stage == kField) {
    Controls own = std::exchange(levels.controls, other.controls);
    levels.controls.trimmed_layout = std::move(own.trimmed_layout);
    levels.controls.speaker_gains_db = std::move(own.speaker_gains_db);
  } else if (levels.controls.trimmed_layout == other.controls.trimmed_layout) {
    levels.controls.speaker_gains_db = other.controls.speaker_gains_db;
  }
  return levels;
}

Levels without_rises(const Levels& wanted, Levels limit) {
  OutputSettings& output = limit.output;
  output.mute = output.mute || wanted.output.mute;
  output.gain_db = std::min(output.gain_db, wanted.output.gain_db);
  output.monitor_gain_db = std::min(output.monitor_gain_db, wanted.output.monitor_gain_db);
  output.muted_channels |= wanted.output.muted_channels;
  const LimiterSettings& limiter = wanted.output.limiter;
  if (!output.limiter.enabled || (limiter.enabled && limiter.ceiling_db <= output.limiter.ceiling_db))
    output.limiter = limiter;
  for (std::size_t i = 0; i < std::min(limit.controls.spots.size(), wanted.controls.spots.size()); ++i)
    limit.controls.spots[i].mute |= wanted.controls.spots[i].mute;
  for (std::size_t i = 0; i < std::min(limit.controls.beams.size(), wanted.controls.beams.size()); ++i)
    limit.controls.beams[i].mute |= wanted.controls.beams[i].mute;
  if (limit.controls.trimmed_layout == wanted.controls.trimmed_layout) {
    std::vector<double>& gains_db = limit.controls.speaker_gains_db;
    std::ranges::transform(gains_db, wanted.controls.speaker_gains_db, gains_db.begin(), std::ranges::min);
  }
  return limit;
}

bool is_steep(Stage stage, const Levels& from, const Levels& to) {
  if (stage == kGuards) return with_stage(from, kGuards, without_rises(to, from)) != from;
  if (stage == kMaster) {
    return falls(from.output.gain_db, to.output.gain_db) ||
           falls(from.output.monitor_gain_db, to.output.monitor_gain_db);
  }
  if (stage == kSpeakers)
    return any_pair(from.controls.speaker_gains_db, to.controls.speaker_gains_db, falls);
  const auto gain_differs = [](const auto& one, const auto& other) {
    return differs(one.gain_db, other.gain_db);
  };
  return any_pair(from.controls.spots, to.controls.spots, gain_differs) ||
         any_pair(from.controls.source_gains, to.controls.source_gains, gain_differs) ||
         any_pair(from.controls.direction_gains, to.controls.direction_gains, area_differs) ||
         any_pair(from.controls.capsule_trims_db, to.controls.capsule_trims_db, differs);
}

}  // namespace sectord::audio
