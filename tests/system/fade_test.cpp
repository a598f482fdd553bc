// Fades and streams of updates, through the real daemon and JACK.

#include <gmock/gmock.h>

#include <csignal>

#include "core/math/decibels.hpp"
#include "tests/harness/daemon.hpp"

namespace sectord::harness {
namespace {

constexpr double kAmplitude = 0.25;
constexpr double kTonePower = kAmplitude * kAmplitude / 2;

double level_db(Rig& rig) { return power_to_db(power(rig.probe.listen(960), 0, 960) / kTonePower); }

void fade(const Rig& rig, const std::string& settings, double fade_s) {
  const UpdateResult result = rig.daemon.client.try_update(R"({"settings": )" + settings + R"(, "fade_s": )" +
                                                           std::to_string(fade_s) + "}");
  ASSERT_EQ(result.code, "OK") << result.message;
}

// The fades are far longer than any wait, so that a slow machine cannot miss them.
TEST(Fade, IsHeardOnItsWayAndNeitherMuteNorANewerChangeWaitsForIt) {
  Rig rig;
  rig.probe.play(em32_tones(30, 0, {1000}, kAmplitude));
  rig.daemon.client.set(R"({"gain_db": -60})");
  fade(rig, R"({"gain_db": 20, "mode": "linear"})", 200);
  EXPECT_EQ(rig.daemon.client.settings().settings().gain_db(), 20);
  ASSERT_TRUE(eventually([&] { return level_db(rig) > -59.3; }));
  EXPECT_LT(level_db(rig), -20);
  EXPECT_NEAR(level_db(rig), rig.daemon.client.status().fade().sounding().gain_db(), 3);
  EXPECT_GT(rig.daemon.client.try_update(R"({"settings": {"gain_db": 0}, "dry_run": true})")
                .response.effect()
                .louder_db(),
            20);

  fade(rig, R"({"mute": true})", 600);
  EXPECT_EQ(power(rig.probe.listen(960), 0, 960), 0);
  rig.daemon.client.set(R"({"mute": false})");
  fade(rig, R"({"gain_db": 0, "layout": "5.1"})", 600);
  EXPECT_LT(level_db(rig), -20);

  fade(rig, R"({"gain_db": -10, "layout": "7.1", "mode": "parametric"})", 0.3);
  EXPECT_TRUE(eventually([&] { return !rig.daemon.client.status().has_fade(); }));
  EXPECT_TRUE(eventually([&] { return std::abs(level_db(rig) + 10) < 0.5; }));
  EXPECT_EQ(rig.daemon.client.status().show().undo_steps(), 4);
}

TEST(Fade, ABadTimeIsRefused) {
  const Daemon daemon;
  for (const std::string time : {"-1", "600.5", "\"NaN\""}) {
    const UpdateResult result =
        daemon.client.try_update(R"({"settings": {"gain_db": -3}, "fade_s": )" + time + "}");
    EXPECT_EQ(result.code, "INVALID_ARGUMENT");
    EXPECT_THAT(result.message, testing::HasSubstr("fade_s"));
  }
  EXPECT_EQ(daemon.client.settings().revision(), 1U);
}

TEST(Drag, IsOneStepWithoutRebuildsAndItsEndIsSaved) {
  const Folder folder;
  const Command arguments{"--state-dir", folder.path("state")};
  std::optional<Daemon> daemon(std::in_place, arguments);
  for (int step = 1; step <= 200; ++step) {
    const std::string settings = R"({"mounting": {"yaw_deg": )" + std::to_string(step) + "}}";
    ASSERT_EQ(daemon->client.try_update(R"({"gesture": "drag", "settings": )" + settings + "}").code, "OK");
  }
  EXPECT_EQ(daemon->client.status().swaps(), 0U);
  daemon->process.signal(SIGTERM);
  daemon->process.wait();
  EXPECT_THAT(daemon->process.output(), testing::HasSubstr("Revision 201 by"));
  EXPECT_LT(std::ranges::count(daemon->process.output(), '\n'), 100);
  daemon.emplace(arguments);
  EXPECT_EQ(daemon->client.settings().settings().mounting().yaw_deg(), 200);
  EXPECT_EQ(daemon->client.status().show().undo(), "mounting.yaw_deg: 0 -> 200");
  EXPECT_EQ(daemon->client.status().show().undo_steps(), 1);
}

}  // namespace
}  // namespace sectord::harness
