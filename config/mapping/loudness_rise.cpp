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

Rise source_rise(const RenderSettings& before, const RenderSettings& after) {
  const auto gain_db = [](const RenderSettings& settings, std::uint32_t id) {
    const std::vector<SourceGain>& gains = settings.source_gains;
    const auto found = std::ranges::find(gains, id, &SourceGain::id);
    const SourceGain own = found != gains.end() ? *found : SourceGain();
    return own.gain_db + (!own.solo && std::ranges::any_of(gains, &SourceGain::solo) ? kBesideSoloDb : 0);
  };
  Rise most{gain_db(after, 0) - gain_db(before, 0), "the sound beside the solo"};
  for (const RenderSettings* settings : {&before, &after}) {
    for (const SourceGain& source : settings->source_gains) {
      const double db = gain_db(after, source.id) - gain_db(before, source.id);
      if (db > most.db) most = {db, fmt::format("source {}", source.id)};
    }
  }
  return most;
}

/// Nobody knows how loud a spot is that has not sounded, so at 0 dB it is taken to double the field.
Rise spot_rise(const RenderSettings& before, const RenderSettings& after) {
  Rise most{kSilenceDb};
  for (std::size_t i = 0; i < after.spots.size(); ++i) {
    const Spot& spot = after.spots[i];
    const double db = i < before.spots.size() && !before.spots[i].mute
                          ? spot.gain_db - before.spots[i].gain_db
                          : gain_to_db(1 + db_to_gain(spot.gain_db));
    if (!spot.mute && db > most.db) most = {db, fmt::format("spot {}", i + 1)};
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
