// The OSC port of the real daemon, with liblo's oscsend and a plain socket.

#include <gmock/gmock.h>

#include <csignal>

#include "osc_desk.hpp"

namespace sectord::harness {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::Not;

TEST(Osc, TakesOscsendsTypesAndBundlesAndAnswersQueries) {
  const OscRig rig;
  rig.oscsend({"/sectord/parametric_blend", "f", "0.1"});
  rig.oscsend({"/sectord/layout", "f", "5.1"});
  rig.oscsend({"/sectord/mounting/yaw_deg", "i", "30"});
  rig.oscsend({"/sectord/outputs/5/gain_db", "d", "-2.5"});
  rig.oscsend({"/sectord/mute", "T"});
  rig.oscsend({"/sectord/direction_gains/1", "iiii", "180", "0", "90", "-3"});
  rig.oscsend({"/sectord/direction_gains/1/gain_db", "h", "-12"});
  const v1::Settings settings = rig.settings();
  EXPECT_EQ(settings.parametric_blend(), 0.1);
  EXPECT_EQ(settings.layout(), "5.1");
  EXPECT_EQ(settings.mounting().yaw_deg(), 30);
  EXPECT_TRUE(settings.mute());
  EXPECT_EQ(rig.ask("outputs/5/gain_db"), message("outputs/5/gain_db", -2.5));
  EXPECT_EQ(rig.ask("outputs/6/gain_db"), message("outputs/6/gain_db", 0));
  EXPECT_EQ(rig.ask("direction_gains/1/gain_db"), message("direction_gains/1/gain_db", -12));
  EXPECT_THAT(rig.daemon.process.output(), HasSubstr("by OSC from 127.0.0.1;"));

  const std::uint64_t revision = rig.daemon.client.settings().revision();
  rig.desk.send(rig.port, bundle({message("gain_db", -6), message("mode", "linear")}));
  EXPECT_EQ(rig.ask("mode"), message("mode", "linear"));
  EXPECT_EQ(rig.ask("gain_db"), message("gain_db", -6));
  EXPECT_EQ(rig.daemon.client.settings().revision(), revision + 1);
}

TEST(Osc, BadPacketsAndStrangersGetOneLineAndChangeNothing) {
  OscRig rig({"--set", "osc_senders=127.0.0.1"});
  const Desk stranger(INADDR_LOOPBACK + 1);
  for (int repeat = 0; repeat < 3; ++repeat) {
    stranger.send(rig.port, message("mute", 1));
    for (const std::string& bytes :
         {"rubbish"s, message("gain_db", std::nanf("")), message("limiter/enabled", 0),
          bundle({message("mute", 1), message("volume", 1)}), message("subscribe", std::stof(rig.port))})
      rig.desk.send(rig.port, bytes);
  }
  rig.desk.send(rig.port, bundle({message("gain_db", 1), message("layout", "nowhere")}));
  rig.desk.send(rig.port, message("scene/recall", "Act 9"));
  EXPECT_FALSE(rig.settings().mute());
  EXPECT_EQ(rig.daemon.client.settings().revision(), 1);
  const std::string log = rig.daemon.process.output();
  for (const char* cause :
       {"127.0.0.2: it is not in osc_senders", "not valid OSC", "\"nan\" is not allowed", "protection",
        "volume\": unknown address", "subscribe to itself", "nowhere", "no scene"})
    EXPECT_THAT(log, HasSubstr(cause));
  EXPECT_EQ(log.find("Act 9"), log.rfind("Act 9")) << log;
}

TEST(Osc, AFadersLastValueStandsEvenPastTheLimitOnRebuilds) {
  const OscRig rig({"--set", "max_rebuilds_per_s=1"});
  for (int step = 1; step <= 4; ++step) {
    for (int i = 0; i <= 20; ++i)
      rig.desk.send(rig.port, message("mounting/yaw_deg", static_cast<float>(step * i)));
    rig.desk.send(rig.port, message("averaging_ms", static_cast<float>(30 + step)));
    EXPECT_EQ(rig.settings().averaging_ms(), 30 + step);
  }
  EXPECT_EQ(rig.settings().mounting().yaw_deg(), 80);
}

TEST(Osc, RecallsScenesAndTellsSubscribersOfAnyClientsChanges) {
  OscRig rig({"--set", "patch.inputs.1.ports=secret:1"});
  for (const std::string name : {"1", "2", "3"}) {
    rig.daemon.client.set(R"({"mounting": {"yaw_deg": )" + name + "0}}");
    ASSERT_EQ(run({program("sectorctl"), "--server", rig.daemon.address, "scene", "save", name}).exit_code,
              0);
  }
  const Desk panel;
  rig.oscsend({"/sectord/subscribe", "i", panel.port});
  EXPECT_THAT(panel.receive_until(message("scene/upcoming", "1")),
              testing::AllOf(HasSubstr(message("layout", "stereo")), Not(HasSubstr("secret"))));
  rig.daemon.client.set(R"({"gain_db": -4})");
  panel.receive_until(message("gain_db", -4));

  rig.oscsend({"/sectord/scene/recall", "i", "1"});
  panel.receive_until(message("scene/upcoming", "2"));
  rig.oscsend({"/sectord/scene/next", "ff", "1", "600"});
  rig.oscsend({"/sectord/scene/next", "f", "0"});
  EXPECT_EQ(rig.settings().mounting().yaw_deg(), 20);
  EXPECT_EQ(rig.daemon.client.status().fade().total_s(), 600);
  EXPECT_EQ(rig.ask("scene"), message("scene", "2"));
  rig.daemon.process.signal(SIGTERM);
  EXPECT_EQ(rig.daemon.process.wait(), 0);
}

TEST(Osc, APortThatIsTakenIsTriedAgainWhileTheDaemonRuns) {
  std::optional<Desk> holder(std::in_place);
  Daemon daemon({"--set", "osc=127.0.0.1:" + holder->port});
  EXPECT_TRUE(daemon.warns("the OSC port is closed"));
  holder.reset();
  daemon.process.wait_for_line("Taking OSC on ");
  EXPECT_TRUE(eventually([&] { return !daemon.warns("OSC"); }));
}

}  // namespace
}  // namespace sectord::harness
