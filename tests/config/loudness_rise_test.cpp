#include "config/mapping/loudness_rise.hpp"

#include <gmock/gmock.h>

#include "config/mapping/core_settings.hpp"
#include "config/schema/load.hpp"

namespace sectord::config {
namespace {

using Assignments = std::vector<std::string>;

LoudnessRise rise(const Assignments& before, const Assignments& after) {
  const auto levels = [](const Assignments& assignments) {
    const v1::Settings settings = updated(default_settings(), parse_update(assignments));
    return Levels{render_settings(settings), output_settings(settings)};
  };
  return loudness_rise(levels(before), levels(after));
}

const std::string kCut = "direction_gains=[{azimuth_deg: 100, width_deg: 1, gain_db: -30}]";
const std::string kNearAndFar =
    "custom_layout={speakers: [{azimuth_deg: 30, distance_m: 1}, {azimuth_deg: -30, distance_m: 4}]}";

TEST(LoudnessRise, GainsAddUpAlongTheWay) {
  const LoudnessRise both = rise({"gain_db=-10", kCut}, {"outputs.2.gain_db=2"});
  EXPECT_NEAR(both.db, 42, 0.01);
  EXPECT_THAT(both.causes,
              testing::ElementsAre("sound from one direction rises by 30.0 dB", "the master rises by 10.0 dB",
                                   testing::StartsWith("channel 2 ")));
  EXPECT_NEAR(rise({kCut}, {"gain_db=-12"}).db, 18, 0.01);
  EXPECT_NEAR(rise({}, {"capsule_trims_db=[0, 5]"}).db, 5, 0.01);
  EXPECT_NEAR(rise({"direct_diffuse_balance=-0.9"}, {}).db, 20, 0.01);
}

TEST(LoudnessRise, CountsSourcesAndSpots) {
  EXPECT_NEAR(rise({}, {"source_gains=[{id: 3, gain_db: 9}]", "gain_db=1"}).db, 10, 0.01);
  EXPECT_NEAR(rise({"source_gains=[{id: 3, solo: true}]"}, {}).db, 40, 0.01);
  EXPECT_EQ(rise({}, {"source_gains=[{id: 3, solo: true}]", "beams=[{gain_db: 20}]"}).db, 0);
  EXPECT_NEAR(rise({"spots=[{gain_db: -20}]"}, {"spots=[{gain_db: -5}]"}).db, 15, 0.01);
  EXPECT_NEAR(rise({"spots=[{mute: true}]"}, {"spots=[{}]"}).db, 6.02, 0.01);
  EXPECT_NEAR(rise({}, {"spots=[{}, {}, {}, {}]"}).db, 9.54, 0.01);
  EXPECT_NEAR(rise({"spots=[{}]"}, {"spots=[{width_deg: 180}]"}).db, 10, 0.01);
  // Two octaves of 12 dB under the corner.
  EXPECT_NEAR(rise({"spots=[{high_pass_hz: 125}]"}, {"spots=[{}]"}).db, 24, 0.2);
  const std::string solo = "source_gains=[{id: 3, solo: true}]";
  EXPECT_NEAR(rise({solo}, {solo, "mode=linear"}).db, 40, 0.01);
  const std::string cut = "direction_gains=[{azimuth_deg: 90, gain_db: -30}]";
  EXPECT_NEAR(rise({cut, "source_gains=[{id: 3, azimuth_deg: 90}]"}, {cut}).db, 30, 0.01);
}

TEST(LoudnessRise, IsZeroForWhatOnlyCuts) {
  for (const std::string& assignment :
       Assignments{kCut, "gain_db=-3", "outputs.1.gain_db=-3", "layout=stereo", "mode=linear",
                   "mounting.yaw_deg=90", "direct_diffuse_balance=1", "layout=binaural",
                   "outputs.1.eq=[{frequency_hz: 200, gain_db: -9}]"}) {
    const LoudnessRise none = rise({}, {assignment});
    EXPECT_EQ(none.db, 0) << assignment;
    EXPECT_THAT(none.causes, testing::IsEmpty()) << assignment;
  }
  EXPECT_EQ(rise({"mute=true"}, {}).db, 0);
}

TEST(LoudnessRise, ACutIsAlsoLostByTurningOrDecodingLinearly) {
  EXPECT_NEAR(rise({kCut}, {kCut, "mounting.yaw_deg=90"}).db, 30, 0.01);
  EXPECT_NEAR(rise({kCut}, {kCut, "mode=linear"}).db, 30, 0.01);
  EXPECT_EQ(rise({kCut}, {kCut, "sector_order=2"}).db, 0);
}

TEST(LoudnessRise, CountsAlignmentEqAndSubwoofers) {
  EXPECT_NEAR(rise({kNearAndFar}, {kNearAndFar, "align_distances=false"}).db, 12.04, 0.01);  // 20 log 4
  EXPECT_NEAR(rise({kNearAndFar}, {"layout=stereo"}).db, 12.04, 0.01);
  EXPECT_NEAR(rise({"outputs.1.eq=[{frequency_hz: 437, gain_db: -18, q: 80}]"}, {}).db, 18, 0.01);
  EXPECT_NEAR(
      rise({}, {"outputs.1.eq=[{frequency_hz: 900, gain_db: 4}, {frequency_hz: 900, gain_db: 5}]"}).db, 9,
      0.01);
  EXPECT_NEAR(rise({}, {"bass_management.enabled=true", "bass_management.subwoofer_gain_db=6"}).db, 6, 0.01);
}

TEST(LoudnessRise, FollowsTheSoundToOtherChannels) {
  EXPECT_NEAR(rise({"custom_layout={speakers: [{channel: 7, azimuth_deg: 30, gain_db: -20}, "
                    "{channel: 8, azimuth_deg: -30, gain_db: -20}]}"},
                   {"layout=stereo"})
                  .db,
              20, 0.01);
}

TEST(LoudnessRise, CountsTheLimiterAndTheMonitor) {
  EXPECT_NEAR(rise({"limiter.ceiling_db=-20"}, {"gain_db=3"}).db, 19, 0.01);
  EXPECT_NEAR(rise({"limiter.ceiling_db=-20"}, {"limiter.enabled=false"}).db, 20, 0.01);
  EXPECT_NEAR(rise({"monitor.enabled=true", "monitor.gain_db=-7"}, {"monitor.enabled=true"}).db, 7, 0.01);
}

}  // namespace
}  // namespace sectord::config
