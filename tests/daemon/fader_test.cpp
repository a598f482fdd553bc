#include "daemon/control/fader.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "config/schema/load.hpp"
#include "config/schema/outputs.hpp"

namespace sectord::control {
namespace {

/// A fader with its settings, on a clock of seconds.
class Fades : public testing::Test {
 protected:
  void set(const std::vector<std::string>& assignments, double fade_s = 0, double at_s = 0) {
    const config::Update update = config::parse_update(assignments);
    const v1::Settings next = config::updated(settings, update);
    fader.change(settings, next, config::named_keys(update), fade_s, time(at_s));
    settings = next;
  }

  [[nodiscard]] v1::Settings at(double time_s) const { return fader.sounding(settings, time(time_s)); }

  static Fader::Clock::time_point time(double time_s) {
    return Fader::Clock::time_point(std::chrono::milliseconds(std::lround(1000 * time_s)));
  }

  Fader fader;
  v1::Settings settings = config::default_settings();
};

TEST_F(Fades, NumbersMoveEvenlyAndEndExactly) {
  set({"gain_db=-20", "parametric_blend=0", "mounting.yaw_deg=80", "outputs.3.gain_db=-8",
       "capsule_trims_db=[4]"},
      10);
  const v1::Settings quarter = at(2.5);
  EXPECT_DOUBLE_EQ(quarter.gain_db(), -5);
  EXPECT_DOUBLE_EQ(quarter.parametric_blend(), 0.75);
  EXPECT_DOUBLE_EQ(quarter.mounting().yaw_deg(), 20);
  EXPECT_DOUBLE_EQ(config::output_of(quarter, 3).gain_db(), -2);
  EXPECT_DOUBLE_EQ(quarter.capsule_trims_db(0), 1);
  EXPECT_EQ(fader.report(settings, time(2.5)).value_or(v1::Fade()).remaining_s(), 7.5);
  EXPECT_TRUE(config::differing_keys(at(10), settings).empty());
  fader.forget_finished(time(10));
  EXPECT_FALSE(fader.report(settings, time(10)));
}

TEST_F(Fades, ANewerChangeTakesOverItsOwnKeysFromWhereTheyAre) {
  set({"gain_db=-40", "mounting.yaw_deg=100"}, 10);
  set({"gain_db=0"}, 2, 5);
  EXPECT_DOUBLE_EQ(at(5).gain_db(), -20);
  EXPECT_DOUBLE_EQ(at(6).gain_db(), -10);
  EXPECT_DOUBLE_EQ(at(6).mounting().yaw_deg(), 60);
  set({"mounting.yaw_deg=100"}, 0, 6);  // The fade's own end, but now.
  EXPECT_DOUBLE_EQ(at(6).mounting().yaw_deg(), 100);
  EXPECT_DOUBLE_EQ(at(6).gain_db(), -10);
}

TEST_F(Fades, MuteActsAtOnceAndAnUnmuteComesUpFromSilence) {
  set({"mute=true", "outputs.2.mute=true", "gain_db=-10"}, 600);
  EXPECT_TRUE(at(0).mute());
  EXPECT_TRUE(config::output_of(at(0), 2).mute());
  set({"mute=false", "gain_db=-30"}, 4, 1);
  EXPECT_FALSE(at(1).mute());
  EXPECT_DOUBLE_EQ(at(1).gain_db(), -120);
  EXPECT_DOUBLE_EQ(at(3).gain_db(), -50);  // Halfway, with all below -60 counting as 10 dB.
}

TEST_F(Fades, AnEditToOneSpotActsAtOnceAndLeavesTheRestFading) {
  set({"spots=[{gain_db: -40}, {gain_db: -40}]"});
  set({"spots=[{}, {}, {}]"}, 10);
  v1::Settings next = settings;
  next.mutable_spots(0)->set_azimuth_deg(30);
  next.mutable_spots(2)->set_gain_db(-6);
  fader.change(settings, next, {}, 0, time(5));
  settings = next;
  EXPECT_DOUBLE_EQ(at(5).spots(0).azimuth_deg(), 30);
  EXPECT_DOUBLE_EQ(at(5).spots(0).gain_db(), -20);
  EXPECT_DOUBLE_EQ(at(7.5).spots(1).gain_db(), -10);
  EXPECT_DOUBLE_EQ(at(5).spots(2).gain_db(), -6);
}

TEST_F(Fades, AnAngleTakesTheShortWayUnlessItIsAWholeTurn) {
  set({"mounting.yaw_deg=170"});
  set({"mounting.yaw_deg=-170"}, 4);
  EXPECT_NEAR(at(1).mounting().yaw_deg(), 175, 1e-9);
  EXPECT_NEAR(at(3).mounting().yaw_deg(), -175, 1e-9);
  set({"mounting.yaw_deg=190"}, 4, 4);
  EXPECT_NEAR(at(6).mounting().yaw_deg(), 10, 1e-9);
}

TEST_F(Fades, AreasMoveOrElseFadeInAndOut) {
  set({"direction_gains=[{azimuth_deg: 90, gain_db: -30}, {azimuth_deg: 0, gain_db: -10}]"});
  set({"direction_gains=[{azimuth_deg: 20, gain_db: -10}, {azimuth_deg: 90, gain_db: -20}]"}, 2);
  ASSERT_EQ(at(1).direction_gains_size(), 2);
  EXPECT_DOUBLE_EQ(at(1).direction_gains(0).azimuth_deg(), 10);
  EXPECT_DOUBLE_EQ(at(1).direction_gains(1).azimuth_deg(), 90);
  EXPECT_DOUBLE_EQ(at(1).direction_gains(1).gain_db(), -25);
  set({"direction_gains=[]"}, 2, 2);
  ASSERT_EQ(at(3).direction_gains_size(), 2);
  EXPECT_DOUBLE_EQ(at(3).direction_gains(1).gain_db(), -10);
  EXPECT_EQ(at(4).direction_gains_size(), 0);
}

TEST_F(Fades, OneMicrophonesTrimsNeverReachAnother) {
  set({"capsule_trims_db=[10]"});
  set({"input=zm1"}, 5);
  EXPECT_EQ(at(1).capsule_trims_db_size(), 0);
}

}  // namespace
}  // namespace sectord::control
