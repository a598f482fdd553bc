#include "config/mapping/loudness_rise.hpp"

#include <fmt/core.h>

#include "config/schema/text.hpp"
#include "core/math/decibels.hpp"
#include "core/output/equaliser.hpp"
#include "core/output/room.hpp"
#include "core/sectors/spatial_filter_bank.hpp"

namespace sectord::config {
namespace {

constexpr int kSampleRate = 48000;
constexpr int kDirections = 1000;
/// What is left of sound that the balance has removed.
constexpr double kLeastBalanceGain = 1e-3;
constexpr double kLeastWorthNamingDb = 0.05;

/// One stage's share. It is negative if all sound gets quieter there.
struct Rise {
  double db = 0;
  std::string subject{};
};

/// The linear decoding hardly cuts at all, so a rise is reckoned for the worst of both ways to count it.
double rise_db(double gain_before, double gain_after, const RenderSettings& before,
               const RenderSettings& after) {
  const auto blended = [](double gain, const RenderSettings& settings) {
    return std::lerp(std::max(gain, 1.0), gain, settings.parametric_share());
  };
  const double nominal = gain_after / gain_before;
  if (after.parametric_share() >= before.parametric_share()) return gain_to_db(nominal);
  return gain_to_db(std::max(nominal, blended(gain_after, after) / blended(gain_before, before)));
}

/// The areas stand still in the room, so a rotation carries sources into and out of them.
Rise direction_rise(const RenderSettings& before, const RenderSettings& after) {
  const bool alike = before.microphone.mounting == after.microphone.mounting &&
                     before.parametric_share() == after.parametric_share();
  if (before.direction_gains == after.direction_gains && (alike || after.direction_gains.empty())) return {};
  static const std::vector<Vec3> grid = spiral_grid(kDirections);
  std::vector<Vec3> sources = grid;  // As the microphone sees them.
  for (const RenderSettings* settings : {&before, &after}) {
    const Mounting& mounting = settings->microphone.mounting;
    for (const DirectionGain& area : settings->direction_gains) {
      const Vec3 centre = unit_vector(area.azimuth_deg, area.elevation_deg);
      sources.push_back({dot(centre, mounting.to_room({1, 0, 0})), dot(centre, mounting.to_room({0, 1, 0})),
                         dot(centre, mounting.to_room({0, 0, 1}))});
    }
  }
  double most_db = kSilenceDb;
  for (const Vec3 source : sources) {
    const auto gain = [&](const RenderSettings& settings) {
      return std::max(gain_toward(settings.direction_gains, settings.microphone.mounting.to_room(source)),
                      db_to_gain(kSilenceDb));
    };
    most_db = std::max(most_db, rise_db(gain(before), gain(after), before, after));
  }
  return {most_db, "sound from one direction"};
}

Rise balance_rise(const RenderSettings& before, const RenderSettings& after) {
  const auto of = [&](double sign) {
    const auto gain = [sign](const RenderSettings& settings) {
      const double parametric =
          std::clamp(1 + sign * settings.direct_diffuse_balance, kLeastBalanceGain, 1.0);
      return std::lerp(1.0, parametric, settings.parametric_share());
    };
    return gain_to_db(gain(after) / gain(before));
  };
  return of(1) > of(-1) ? Rise{of(1), "the direct sound"} : Rise{of(-1), "the diffuse sound"};
}

Rise capsule_rise(const RenderSettings& before, const RenderSettings& after) {
  Rise most{kSilenceDb};
  for (int capsule = 0; capsule < channel_count(after.input); ++capsule) {
    const auto trim_db = [capsule](const RenderSettings& settings) {
      return capsule < std::ssize(settings.microphone.trims_db) ? settings.microphone.trims_db[capsule] : 0;
    };
    const double db = trim_db(after) - trim_db(before);
    if (db > most.db) most = {db, fmt::format("capsule {}", capsule + 1)};
  }
  return most;
}

/// A loudspeaker that gets sound.
struct Feed {
  const Loudspeaker* speaker;
  Vec3 direction;
  double gain_db;
};

std::vector<Feed> feeds_of(const RenderSettings& settings) {
  std::vector<Feed> feeds;
  for (const Loudspeaker& speaker : settings.layout.speakers) {
    if (speaker.subwoofer && !settings.bass_management.enabled) continue;
    feeds.push_back(
        {&speaker, unit_vector(speaker.azimuth_deg, speaker.elevation_deg),
         speaker.gain_db + (speaker.subwoofer ? settings.bass_management.subwoofer_gain_db : 0) +
             (settings.align_distances ? distance_alignment(speaker, settings.layout).gain_db : 0)});
  }
  return feeds;
}

double eq_rise_db(const std::vector<EqBand>& before, const std::vector<EqBand>& after) {
  if (before == after) return 0;
  constexpr double kLowestHz = 31.25;
  constexpr double kHighestHz = 16000;
  constexpr int kSixthOctaves = 54;
  std::vector<double> frequencies_hz;
  for (int step = 0; step <= kSixthOctaves; ++step)
    frequencies_hz.push_back(kLowestHz * std::exp2(step / 6.0));
  const auto sections_of = [&](const std::vector<EqBand>& bands) {
    std::vector<simd::FilterSection> sections;
    for (const EqBand& band : bands) {
      sections.push_back(design_section(band, kSampleRate));
      frequencies_hz.push_back(std::min(band.frequency_hz, kHighestHz));
    }
    return sections;
  };
  const auto from = sections_of(before);
  const auto to = sections_of(after);
  double most = 0;
  for (const double hz : frequencies_hz)
    most = std::max(most, power_gain_at(to, hz, kSampleRate) / power_gain_at(from, hz, kSampleRate));
  return power_to_db(most);
}

/// What a source gains by being played from `to` and not `from`. Without a place, it may be anywhere.
double move_rise_db(const std::optional<Vec3>& from, const std::optional<Vec3>& to,
                    const std::vector<DirectionGain>& areas) {
  if (from == to) return 0;
  const auto gains_at = [&](const std::optional<Vec3>& place) {
    std::vector<double> gains{place ? gain_toward(areas, *place) : 1};
    for (const DirectionGain& area : areas)
      gains.push_back(gain_toward(areas, place.value_or(unit_vector(area.azimuth_deg, area.elevation_deg))));
    return gains;
  };
  return gain_to_db(std::ranges::max(gains_at(to)) /
                    std::max(std::ranges::min(gains_at(from)), db_to_gain(kSilenceDb)));
}

SourceGain gain_of(const RenderSettings& settings, std::uint32_t id) {
  const auto found = std::ranges::find(settings.source_gains, id, &SourceGain::id);
  return found != settings.source_gains.end() ? *found : SourceGain();
}

/// The linear decoding has no such gains.
Rise source_rise(const RenderSettings& before, const RenderSettings& after) {
  const auto gain = [](const RenderSettings& settings, std::uint32_t id) {
    const SourceGain own = gain_of(settings, id);
    const bool is_beside_solo = !own.solo && std::ranges::any_of(settings.source_gains, &SourceGain::solo);
    return std::lerp(1.0, db_to_gain(own.gain_db + (is_beside_solo ? kBesideSoloDb : 0)),
                     settings.parametric_share());
  };
  Rise most{gain_to_db(gain(after, 0) / gain(before, 0)), "the sound beside the solo"};
  for (const RenderSettings* settings : {&before, &after}) {
    for (const SourceGain& source : settings->source_gains) {
      const std::uint32_t id = source.id;
      const double db =
          gain_to_db(gain(after, id) / gain(before, id)) +
          move_rise_db(gain_of(before, id).place, gain_of(after, id).place, after.direction_gains);
      if (db > most.db) most = {db, fmt::format("source {}", id)};
    }
  }
  return most;
}

/// A wide spot's bass adds up in phase from all its loudspeakers, of which there may be one every 20 degrees.
double spread_db(const Spot& spot) { return power_to_db(1 + spot.width_deg / 20); }

std::vector<EqBand> high_pass_of(const Spot& spot) {
  if (spot.high_pass_hz == 0) return {};
  return {{.type = EqBand::Type::kHighPass, .frequency_hz = spot.high_pass_hz}};
}

/// Nobody knows how loud a spot is that has not sounded, so one at 0 dB is taken to double the field.
Rise spot_rise(const RenderSettings& before, const RenderSettings& after) {
  Rise most{kSilenceDb};
  double opened_power = 0;
  for (std::size_t i = 0; i < after.spots.size(); ++i) {
    const Spot& spot = after.spots[i];
    if (spot.mute) continue;
    if (i >= before.spots.size() || before.spots[i].mute) {
      const bool is_first = opened_power == 0;
      opened_power += std::pow(db_to_gain(spot.gain_db + spread_db(spot)), 2);
      const double db = gain_to_db(1 + std::sqrt(opened_power));
      if (db > most.db) most = {db, is_first ? fmt::format("spot {}", i + 1) : "the sum of the spots"};
      continue;
    }
    const Spot& earlier = before.spots[i];
    const double db = spot.gain_db - earlier.gain_db + std::max(spread_db(spot) - spread_db(earlier), 0.0) +
                      eq_rise_db(high_pass_of(earlier), high_pass_of(spot));
    if (db > most.db) most = {db, fmt::format("spot {}", i + 1)};
  }
  return most;
}

/// Of the same kind if there is one, and on the same channel where two are as near.
const Feed& nearest(const std::vector<Feed>& feeds, const Feed& to) {
  return *std::ranges::min_element(feeds, {}, [&](const Feed& feed) {
    return std::tuple(feed.speaker->subwoofer != to.speaker->subwoofer, -dot(feed.direction, to.direction),
                      feed.speaker->channel != to.speaker->channel);
  });
}

Rise loudspeaker_rise(const RenderSettings& before, const RenderSettings& after) {
  const std::vector<Feed> old_feeds = feeds_of(before);
  const std::vector<Feed> new_feeds = feeds_of(after);
  if (old_feeds.empty() || new_feeds.empty()) return {};
  Rise most{kSilenceDb};
  const auto compare = [&](const Feed& from, const Feed& to) {
    const double db = to.gain_db - from.gain_db + eq_rise_db(from.speaker->eq, to.speaker->eq);
    if (db > most.db)
      most = {db, fmt::format("channel {} ({})", to.speaker->channel, excerpt(to.speaker->name))};
  };
  for (const Feed& to : new_feeds) compare(nearest(old_feeds, to), to);
  for (const Feed& from : old_feeds) {
    if (!from.speaker->subwoofer) compare(from, nearest(new_feeds, from));
    for (const Feed& to : new_feeds) {
      if (to.speaker->channel == from.speaker->channel && to.speaker->subwoofer == from.speaker->subwoofer)
        compare(from, to);
    }
  }
  return most;
}

/// Of the loudspeakers or the monitor, whichever is more.
Rise output_rise(const Levels& before, const Levels& after) {
  const Rise loudspeaker = loudspeaker_rise(before.render, after.render);
  const Rise monitor{after.output.monitor_gain_db - before.output.monitor_gain_db, "the monitor"};
  const bool monitors = after.render.binaural.use == Binaural::Use::kMonitor;
  return monitors && monitor.db > loudspeaker.db ? monitor : loudspeaker;
}

/// Without a limiter, the converters clip at full scale.
double ceiling_db(const LimiterSettings& limiter) { return limiter.enabled ? limiter.ceiling_db : 0; }

}  // namespace

LoudnessRise loudness_rise(const Levels& before, const Levels& after) {
  const auto sum_db = [](const std::vector<Rise>& stages) {
    double db = 0;
    for (const Rise& rise : stages) db += rise.db;
    return db;
  };
  std::vector<Rise> rises{
      direction_rise(before.render, after.render), balance_rise(before.render, after.render),
      capsule_rise(before.render, after.render), source_rise(before.render, after.render)};
  // The spots run beside the field.
  if (const Rise spot = spot_rise(before.render, after.render); spot.db > sum_db(rises)) rises = {spot};
  rises.insert(rises.begin(), {after.output.gain_db - before.output.gain_db, "the master"});
  rises.push_back(output_rise(before, after));
  const double gain_db = sum_db(rises);
  if (gain_db < kLeastWorthNamingDb) rises.clear();
  // Sound that the limiter held down rises with its ceiling, and other sound with the gain.
  const double limit_db = ceiling_db(after.output.limiter) - ceiling_db(before.output.limiter);
  rises.push_back({limit_db, after.output.limiter.enabled ? "the limiter's ceiling"
                                                          : "the limiter goes off, so the highest peak"});
  std::ranges::stable_sort(rises, std::greater(), &Rise::db);

  LoudnessRise result{std::round(100 * std::max({0.0, gain_db, limit_db})) / 100};
  for (const Rise& rise : rises) {
    if (rise.db >= kLeastWorthNamingDb)
      result.causes.push_back(fmt::format("{} rises by {:.1f} dB", rise.subject, rise.db));
  }
  return result;
}

}  // namespace sectord::config
