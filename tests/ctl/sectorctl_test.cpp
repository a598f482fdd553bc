// The real sectorctl against the real daemon.

#include <gmock/gmock.h>
#include <google/protobuf/util/json_util.h>

#include <csignal>
#include <sstream>

#include "clients/ctl/views.hpp"
#include "sectorctl.hpp"

namespace sectord::harness {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

template <typename Message>
std::vector<Message> json_lines(const std::string& text) {
  std::vector<Message> messages;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(line, &messages.emplace_back()).ok()) << line;
  }
  return messages;
}

TEST(Sectorctl, ImportsALayoutAndPrintsTheOneThatPlays) {
  const Daemon daemon;
  EXPECT_THAT(output_of(daemon, {"set", "layout=" SECTORD_SOURCE_DIR "/tests/fuzz/seeds/layout/room.ambdec"}),
              HasSubstr("room.ambdec:8: \"Sub\" is taken for a subwoofer"));
  EXPECT_THAT(output_of(daemon, {"layout"}), HasSubstr("{name: R, channel: 1, azimuth_deg: -30,"));
  EXPECT_THAT(
      output_of(daemon, {"layout", "--format", "iem"}),
      HasSubstr(R"("Azimuth": -30, "Elevation": 5, "Radius": 2, "IsImaginary": false, "Channel": 1)"));
}

TEST(Sectorctl, ExportsTheTuningOnRequestAndWarnsWhenItCountsTwice) {
  const Daemon daemon;
  const Folder folder;
  const std::string room = folder.write("room.yaml", "[{azimuth_deg: 30, gain_db: -1}, {azimuth_deg: -30}]");
  output_of(daemon, {"set", "layout=" + room, "outputs.1.gain_db=-2", "outputs.1.delay_ms=4"});
  EXPECT_THAT(output_of(daemon, {"layout"}),
              AllOf(HasSubstr("gain_db: -1"), HasSubstr("channel 1 are left out")));
  EXPECT_THAT(output_of(daemon, {"layout", "--with-tuning"}),
              AllOf(HasSubstr("gain_db: -3"), HasSubstr("delay_ms: 4")));
  EXPECT_THAT(output_of(daemon, {"layout", "--with-tuning", "--json"}), ContainsRegex("\"gain_db\": ?-3"));
  EXPECT_THAT(output_of(daemon, {"layout", "--with-tuning", "--format", "iem"}),
              HasSubstr("cannot hold the delay of channel 1"));
  const std::string tuned =
      folder.write("tuned.yaml", "[{azimuth_deg: 30, gain_db: -3, delay_ms: 4}, {azimuth_deg: -30}]");
  EXPECT_THAT(output_of(daemon, {"set", "--dry-run", "layout=" + tuned}), HasSubstr("counts twice"));
  EXPECT_THAT(output_of(daemon, {"set", "layout=" + tuned, "outputs=default"}),
              Not(HasSubstr("counts twice")));
}

TEST(Sectorctl, SetsGetsAndResets) {
  const Daemon daemon;
  EXPECT_THAT(
      output_of(daemon, {"set", "gain_db=-6", "layout=5.1", "sector_orders=[{to_hz: 500, order: 1}]"}),
      HasSubstr("gain_db: 0 -> -6\nNow at revision 2, to be heard when JACK runs."));
  EXPECT_EQ(daemon.client.settings().settings().layout(), "5.1");
  EXPECT_EQ(output_of(daemon, {"get", "gain_db"}), "-6\n");
  EXPECT_THAT(output_of(daemon, {"get", "--json"}), HasSubstr(R"("gain_db":-6,"mute":false)"));

  output_of(daemon, {"set", "gain_db=default", "sector_orders=[]"});
  EXPECT_EQ(daemon.client.settings().settings().gain_db(), 0);
  EXPECT_EQ(daemon.client.settings().settings().sector_orders_size(), 0);
}

TEST(Sectorctl, StatusNamesOnlyTheCapsulesThatNeedALook) {
  v1::GetStatusResponse status;
  ASSERT_TRUE(google::protobuf::util::JsonStringToMessage(R"({"capsules": [
      {"capsule": 1, "state": "CAPSULE_STATE_OK", "deviation_db": -0.4},
      {"capsule": 2, "state": "CAPSULE_STATE_DEAD", "deviation_db": -200, "excluded": true},
      {"capsule": 3, "state": "CAPSULE_STATE_MISMATCHED", "deviation_db": 9, "clipping": true}]})",
                                                          &status)
                  .ok());
  EXPECT_THAT(
      ctl::status_text(status, {}),
      ContainsRegex(
          "Capsules +1 of 3 ok, within 0.4 dB\n +2: dead, excluded\n +3: mismatched, \\+9.0 dB, clipping\n"));
}

TEST(Sectorctl, ADryRunAStaleRevisionAndABadValueChangeNothing) {
  const Daemon daemon;
  EXPECT_THAT(output_of(daemon, {"set", "--dry-run", "mute=true"}),
              HasSubstr("mute: false -> true\nDry run"));
  output_of(daemon, {"set", "--if-revision", "0", "mute=true"}, 4);
  EXPECT_THAT(output_of(daemon, {"set", "mute=true", "noise_boost_db=50"}, 2), HasSubstr("from 0 to 40"));
  EXPECT_THAT(output_of(daemon, {"set", "mute=true", "layout=22.3"}, 2), HasSubstr("did you mean 22.2?"));
  EXPECT_EQ(daemon.client.settings().revision(), 1);
  output_of(daemon, {"set", "--if-revision", "1", "mute=true"});
  EXPECT_THAT(output_of(daemon, {"status"}), HasSubstr("MUTED"));
}

TEST(Sectorctl, APrintedLayoutCanBeSentAsAFileAndPrintedSettingsAreAConfig) {
  const Daemon daemon;
  const Folder folder;
  EXPECT_THAT(output_of(daemon, {"layouts"}), ContainsRegex("9\\+10\\+3 +22.2 +22 +2 "));
  output_of(daemon, {"set", "layout=" + folder.write("room.yaml", output_of(daemon, {"layouts", "7.1.4"}))});
  EXPECT_EQ(daemon.client.settings().settings().layout(), "custom");
  EXPECT_EQ(daemon.client.status().output_channels(), 12);
  const std::string array =
      "name: Ball\nradius_m: 0.02\ncapsules: [{azimuth_deg: 45, elevation_deg: 35}, "
      "{azimuth_deg: -45, elevation_deg: -35}, {azimuth_deg: 135, elevation_deg: -35}, "
      "{azimuth_deg: -135, elevation_deg: 35}]\n";
  output_of(daemon, {"set", "input=" + folder.write("array.yaml", array)});
  EXPECT_THAT(output_of(daemon, {"status"}),
              ContainsRegex("Input +\"Ball\", 4 ch.*Output +\"4.7.0\", 12 ch"));

  const Daemon copy({"--config", folder.write("show.yaml", output_of(daemon, {"get"}))});
  EXPECT_EQ(copy.client.settings().settings().DebugString(),
            daemon.client.settings().settings().DebugString());
}

TEST(Sectorctl, FollowsChangesAndSaysWhenTheDaemonIsGone) {
  Daemon daemon;
  Process follower(sectorctl(daemon.address, {"get", "--follow"}));
  follower.wait_for_line("gain_db: 0");
  daemon.client.set(R"({"gain_db": -9})");
  follower.wait_for_line("gain_db: -9");

  daemon.process.signal(SIGTERM);
  EXPECT_EQ(follower.wait(), 3);
  EXPECT_THAT(follower.output(), HasSubstr("has stopped"));
  daemon.process.wait();
  EXPECT_THAT(output_of(daemon, {"status"}, 3), HasSubstr("cannot reach sectord at " + daemon.address));
}

TEST(Sectorctl, GivesUpOnADaemonThatHangs) {
  Daemon daemon;
  daemon.process.signal(SIGSTOP);
  EXPECT_THAT(output_of(daemon, {"--timeout", "0.2", "watch"}, 3), HasSubstr("no answer"));
  daemon.process.signal(SIGCONT);
}

TEST(Sectorctl, RefusesBadFlags) {
  const Daemon daemon;
  EXPECT_THAT(output_of(daemon, {"watch", "--rate", "nan"}, 2), HasSubstr("from 0.1 to 100"));
  EXPECT_THAT(output_of(daemon, {"watch", "--count", "0"}, 2), HasSubstr("--count"));
  EXPECT_THAT(output_of(daemon, {"stauts"}, 2), HasSubstr("stauts"));
  EXPECT_THAT(run(sectorctl("127.0.0.1:port", {"status"})).output, HasSubstr("give HOST:PORT"));
}

TEST(Sectorctl, ShowsASourceOnTheLeft) {
  Rig rig;
  rig.probe.play(em32_tones(90, 0, {400, 900, 1700, 3100}, 0.05));
  rig.probe.advance(12000);

  const auto reports = json_lines<v1::WatchAnalysisResponse>(
      output_of(rig.daemon, {"watch", "--count", "3", "--rate", "30", "--json"}));
  ASSERT_EQ(reports.size(), 3);
  EXPECT_NEAR(reports.back().dominant().azimuth_deg(), 90, 3);
  EXPECT_GT(reports.back().bands(0).sectors_size(), 0);
  ASSERT_EQ(reports.back().sources_size(), 1);
  EXPECT_EQ(reports.back().sources(0).id(), 1);
  EXPECT_NEAR(reports.back().sources(0).azimuth_deg(), 90, 3);
  EXPECT_NEAR(reports.back().sources(0).level_db(), reports.back().energy_db(), 1);
  EXPECT_THAT(output_of(rig.daemon, {"watch", "--count", "1"}), HasSubstr("source 1 at 90°, 0°"));
  EXPECT_THAT(output_of(rig.daemon, {"watch", "--count", "1"}),
              ContainsRegex("azimuth +\\+(8[7-9]|9[0-3])°"));

  const auto meters =
      json_lines<v1::WatchMetersResponse>(output_of(rig.daemon, {"meters", "--count", "1", "--json"}));
  ASSERT_EQ(meters.size(), 1);
  EXPECT_EQ(std::ranges::max(meters[0].outputs(), {}, &v1::ChannelLevel::rms_db).channel(), 11);  // M+090

  const std::string latency = std::to_string(rig.daemon.client.status().latency_frames());
  EXPECT_THAT(output_of(rig.daemon, {"status", "--json"}), HasSubstr("\"latency_frames\":" + latency + ","));
}

TEST(Sectorctl, TheMapHasLeftOnTheLeftAndUpAtTheTop) {
  v1::WatchAnalysisResponse report;
  report.mutable_dominant()->set_azimuth_deg(175);
  report.mutable_dominant()->set_elevation_deg(60);
  const std::string picture = ctl::analysis_picture(report);
  EXPECT_THAT(picture.substr(picture.find("+60°")), StartsWith("+60° │\x1b[1;33m●"));
}

}  // namespace
}  // namespace sectord::harness
