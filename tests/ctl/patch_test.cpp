// The setting `patch`, against what another JACK client sees.

#include <gmock/gmock.h>

#include <csignal>

#include "sectorctl.hpp"

namespace sectord::harness {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

const Command kWired{"--set", "layout=stereo", "--set", "jack.outputs=[recorder:in_1, recorder:in_2]"};

/// The recorder's ports that an output feeds, such as "13".
std::string fed_by(const Probe& probe, int channel) {
  std::string numbers;
  for (const std::string number : {"1", "2", "3", "4"}) {
    if (probe.connected("sectord:out_" + std::to_string(channel), "recorder:in_" + number)) numbers += number;
  }
  return numbers;
}

TEST(Patch, TakesThePlaceOfTheConfigForItsPortsAlone) {
  const JackServer jack;
  Probe probe(2, 4);
  const Daemon daemon(kWired);
  wait_for("the config's connections", [&] { return fed_by(probe, 2) == "2"; });
  daemon.wait_for_state(v1::JACK_STATE_RUNNING);
  probe.connect("sectord:out_1", "recorder:in_4");
  probe.connect("sectord:out_2", "recorder:in_4");

  output_of(daemon, {"set", "--dry-run", "patch.outputs.1.ports=recorder:in_3"});
  EXPECT_EQ(fed_by(probe, 1), "14");
  output_of(daemon, {"set", "patch.outputs.1.ports=[recorder:in_2, recorder:in_3]",
                     "patch.inputs.2.ports=player:out_1"});
  EXPECT_EQ(fed_by(probe, 1), "23");
  EXPECT_EQ(fed_by(probe, 2), "24");
  EXPECT_TRUE(probe.connected("player:out_1", "sectord:in_2"));
  EXPECT_THAT(daemon.client.status().differs_from_config(), Contains("patch.outputs.1.ports"));
  const std::string whole = output_of(daemon, {"get", "--whole", "--json"});
  EXPECT_THAT(whole, HasSubstr(R"("outputs":["recorder:in_1","recorder:in_2"])"));
  EXPECT_THAT(whole, Not(HasSubstr("sectord:out_1")));

  daemon.client.set(R"({"patch": {"outputs": [{"channel": 1, "ports": [""]}]}})");
  EXPECT_EQ(fed_by(probe, 1), "");
  output_of(daemon, {"set", "patch=default"});
  EXPECT_EQ(fed_by(probe, 1), "1");
  EXPECT_EQ(fed_by(probe, 2), "24");
  EXPECT_FALSE(probe.connected("player:out_1", "sectord:in_2"));
}

TEST(Patch, WaitsForMissingPortsAndLeavesOutThoseThatDoNotFit) {
  const JackServer jack;
  const Daemon daemon({"--set", "layout=stereo"});
  daemon.wait_for_state(v1::JACK_STATE_RUNNING);
  const std::string said =
      output_of(daemon, {"set", "patch.outputs.1.ports=[recorder:in_3, system:capture_1, sectord:in_1]",
                         "patch.inputs.2.ports=system:playback_1"});
  for (const char* warning :
       {"waiting for JACK port recorder:in_3", "loop: sectord:out_1 to sectord:in_1",
        "receives: sectord:out_1 to system:capture_1", "sends: system:playback_1 to sectord:in_2"})
    EXPECT_THAT(said, HasSubstr(warning));
  EXPECT_THAT(output_of(daemon, {"ports"}), HasSubstr("recorder:in_3 (missing)"));

  const Probe probe(1, 4);
  EXPECT_TRUE(eventually([&] { return !daemon.warns("recorder:in_3"); }));
  EXPECT_FALSE(probe.connected("sectord:out_1", "sectord:in_1"));
  const std::string ports = output_of(daemon, {"ports", "--json"});
  EXPECT_THAT(ports,
              HasSubstr(R"({"name":"out_1","list":"outputs","channel":1,"connected":["recorder:in_3"],)"
                        R"("missing":["sectord:in_1","system:capture_1"]})"));
  EXPECT_THAT(
      ports, testing::ContainsRegex(R"("sources":[^]]*"player:out_1".*"destinations":[^]]*"recorder:in_4")"));
  EXPECT_THAT(ports.substr(ports.find("\"sources\"")), Not(HasSubstr("sectord:")));
}

TEST(Patch, OutlastsRestartsAndWhatItRemovedStaysAway) {
  const Folder state;
  const Command arguments = joined(kWired, {"--state-dir", state.path("state")});
  std::optional<JackServer> jack(std::in_place);
  std::optional<Daemon> daemon(std::in_place, arguments);
  daemon->wait_for_state(v1::JACK_STATE_RUNNING);
  {
    Probe probe(1, 4);
    probe.connect("sectord:out_1", "system:playback_1");
    probe.connect("sectord:out_2", "system:playback_2");
    daemon->client.set(
        R"({"patch": {"inputs": [{"channel": 1, "ports": [""]}]}})");  // It looks at all ports.
  }
  jack.reset();
  daemon->wait_for_state(v1::JACK_STATE_WAITING);
  daemon->client.set(R"({"patch": {"outputs": [{"channel": 1, "ports": ["recorder:in_3"]}]}})");
  EXPECT_THAT(output_of(*daemon, {"ports"}), HasSubstr("JACK is not running"));

  jack.emplace();
  const Probe probe(1, 4);
  const auto patched = [&] { return fed_by(probe, 1) == "3" && fed_by(probe, 2) == "2"; };
  EXPECT_TRUE(eventually([&] { return patched() && probe.connected("sectord:out_2", "system:playback_2"); }));
  EXPECT_FALSE(probe.connected("sectord:out_1", "system:playback_1"));

  daemon->process.signal(SIGTERM);
  EXPECT_EQ(daemon->process.wait(), 0);
  daemon.emplace(arguments);
  EXPECT_TRUE(eventually(patched));
}

}  // namespace
}  // namespace sectord::harness
