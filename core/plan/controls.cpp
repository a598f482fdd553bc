#include "core/plan/controls.hpp"

#include <utility>

#include "core/math/decibels.hpp"
#include "core/plan/check.hpp"
#include "core/sectors/direction_gains.hpp"
#include "core/sphere/direction_kernels.hpp"

namespace sectord {
namespace {

bool is_gain(double gain_db) { return std::isfinite(db_to_gain(gain_db)); }

Layout without_gains(Layout layout) {
  for (Loudspeaker& speaker : layout.speakers) speaker.gain_db = 0;
  return layout;
}

bool adds_up_too_far(const std::vector<DirectionGain>& areas) {
  double boosts_db = 0;
  for (const DirectionGain& area : areas) boosts_db += std::max(area.gain_db, 0.0);
  if (db_to_gain(boosts_db) <= kGreatestDirectionGain) return false;
  const DirectionGains gains(areas);
  for (int square = 0; square < simd::kCubeSquares; ++square) {
    if (gains.product_toward(simd::cube_square_centre(square)) > kGreatestDirectionGain) return true;
  }
  return false;
}

}  // namespace

Controls::Controls(const RenderSettings& settings)
    : angles(settings.microphone.mounting),
      direction_gains(settings.direction_gains),
      direct_diffuse_balance(settings.direct_diffuse_balance),
      parametric_blend(settings.parametric_blend),
      trimmed_input(settings.input),
      capsule_trims_db(settings.microphone.trims_db),
      trimmed_layout(without_gains(settings.layout)),
      spots(settings.spots),
      beams(settings.beams),
      source_gains(settings.source_gains) {
  angles.position = Mounting::Position::kUpright;
  for (const Loudspeaker& speaker : settings.layout.speakers) speaker_gains_db.push_back(speaker.gain_db);
}

RenderSettings moved(RenderSettings settings, const Controls& controls) {
  Mounting& mounting = settings.microphone.mounting;
  mounting = {mounting.position, controls.angles.yaw_deg, controls.angles.pitch_deg,
              controls.angles.roll_deg};
  settings.direction_gains = controls.direction_gains;
  settings.direct_diffuse_balance = controls.direct_diffuse_balance;
  settings.parametric_blend = controls.parametric_blend;
  if (settings.input == controls.trimmed_input) settings.microphone.trims_db = controls.capsule_trims_db;
  if (without_gains(settings.layout) == controls.trimmed_layout) {
    for (std::size_t i = 0; i < settings.layout.speakers.size(); ++i)
      settings.layout.speakers[i].gain_db = controls.speaker_gains_db.at(i);
  }
  for (std::size_t i = 0; i < std::min(settings.spots.size(), controls.spots.size()); ++i)
    settings.spots[i].high_pass_hz = std::exchange(settings.spots[i], controls.spots[i]).high_pass_hz;
  std::copy_n(controls.beams.begin(), std::min(settings.beams.size(), controls.beams.size()),
              settings.beams.begin());
  settings.source_gains = controls.source_gains;
  return settings;
}

bool needs_rebuild(const RenderSettings& from, const RenderSettings& to) {
  return moved(from, Controls(to)) != to;
}

void require_numbers(const Controls& controls) {
  require(std::isfinite(controls.angles.yaw_deg + controls.angles.pitch_deg + controls.angles.roll_deg),
          "the mounting's angles must be numbers");
  for (const DirectionGain& area : controls.direction_gains) {
    require(std::isfinite(area.azimuth_deg + area.elevation_deg + area.width_deg) && is_gain(area.gain_db),
            "the gains by direction must be numbers");
  }
  require(std::isfinite(controls.direct_diffuse_balance + controls.parametric_blend),
          "the balance and the blend must be numbers");
  require(std::ranges::all_of(controls.capsule_trims_db, is_gain), "the capsules' trims must be numbers");
  require(std::ranges::all_of(controls.speaker_gains_db, is_gain), "the loudspeakers' gains must be numbers");
  for (const Spot& spot : controls.spots) {
    require(std::isfinite(spot.azimuth_deg + spot.elevation_deg + spot.width_deg + spot.delay_ms +
                          spot.high_pass_hz) &&
                is_gain(spot.gain_db),
            "the spots' values must be numbers");
  }
  for (const Beam& beam : controls.beams)
    require(std::isfinite(beam.azimuth_deg + beam.elevation_deg) && is_gain(beam.gain_db),
            "the beams' values must be numbers");
  for (const SourceGain& source : controls.source_gains)
    require(is_gain(source.gain_db) && std::isfinite(length(source.place.value_or(Vec3{}))),
            "the sources' gains must be numbers");
}

void check(const Controls& controls) {
  require_numbers(controls);
  require(controls.spots.size() <= kMaxSpots && controls.beams.size() <= kMaxBeams,
          "there may be 16 spots and 8 beams at most");
  require(std::abs(controls.direct_diffuse_balance) <= 1,
          "the balance of direct and diffuse sound must be -1 to 1");
  require(controls.parametric_blend >= 0 && controls.parametric_blend <= 1, "the blend must be 0 to 1");
  require(!adds_up_too_far(controls.direction_gains), "the gains by direction must add up to at most 40 dB");
}

}  // namespace sectord
