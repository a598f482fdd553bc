// Measuring through the real daemon and JACK, against a client that plays the room.

#include <gmock/gmock.h>
#include <google/protobuf/util/json_util.h>

#include <csignal>

#include "core/math/decibels.hpp"
#include "tests/harness/venue_rig.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;

Command ctl(const Daemon& daemon, const Command& words) {
  return joined({program("sectorctl"), "--server", daemon.address}, words);
}

v1::Measurement measure(const Daemon& daemon, const Command& words) {
  Process process(ctl(daemon, joined({"measure", "--json"}, words)));
  v1::Measurement result;
  EXPECT_TRUE(google::protobuf::util::JsonStringToMessage("{" + process.wait_for_line("{"), &result).ok())
      << process.output();
  EXPECT_EQ(process.wait(), 0) << process.output();
  return result;
}

TEST(Measure, FindsSwappedCablesCorrectsTheRoomAndVerifiesIt) {
  VenueRig rig({"-30,0,400,0.1", "30,0,520,-0.05"}, {"--set", "layout=stereo", "--set", "gain_db=-6"},
               {"LD_PRELOAD=" SECTORD_CALLBACK_AUDIT});
  const v1::Settings before = rig.daemon.client.settings().settings();
  const v1::Measurement found = measure(rig.daemon, {});
  ASSERT_EQ(found.speakers_size(), 2);
  EXPECT_NEAR(found.speakers(0).azimuth_deg(), -30, 1.5);
  EXPECT_NEAR(found.speakers(0).level_db(), -20, 1);
  EXPECT_NEAR(found.speakers(1).arrival_ms(), 2.5, 0.03);
  EXPECT_TRUE(found.speakers(1).inverted());
  EXPECT_THAT(found.faults(0).text(), HasSubstr("plays the loudspeaker of channel 2"));
  EXPECT_EQ(rig.daemon.client.settings().revision(), 1U);

  measure(rig.daemon, {"--last", "--apply"});
  const v1::Verification verdict = measure(rig.daemon, {"--verify"}).verification();
  ASSERT_EQ(verdict.speakers_size(), 2);
  EXPECT_NEAR(verdict.speakers(0).azimuth_deg(), 30, 1.5);
  EXPECT_FALSE(verdict.speakers(0).inverted());
  EXPECT_NEAR(verdict.speakers(0).arrival_ms(), verdict.speakers(1).arrival_ms(), 0.05);
  EXPECT_NEAR(verdict.speakers(0).level_db(), verdict.speakers(1).level_db(), 1);
  ASSERT_EQ(run(ctl(rig.daemon, {"undo"})).exit_code, 0);
  EXPECT_EQ(rig.daemon.client.settings().settings().DebugString(), before.DebugString());

  rig.daemon.process.signal(SIGTERM);
  for (const std::string kind : {"allocations", "frees", "locks"})
    EXPECT_EQ(rig.daemon.process.wait_for_line("audit " + kind + ": "), "0");
}

TEST(Measure, SilencesTheProgrammeKeepsItsCeilingAndEndsWhenToldOrLeft) {
  Rig rig({}, {"--set", "layout=stereo", "--set", "gain_db=10"});
  rig.probe.play(em32_tones(30, 0, {1000}, 0.05));
  const auto programme_sounds = [&] { return mean_square(rig.probe.listen(960)[0]) > 0.005; };
  const std::vector<std::pair<Command, std::string>> endings{
      {{"noise", "--stop"}, "it was stopped by"}, {{"set", "mute=true"}, "the output was muted"}, {{}, ""}};
  for (const auto& [words, cause] : endings) {
    ASSERT_TRUE(eventually(programme_sounds));
    Process client(ctl(rig.daemon, {"measure", "--channels", "2"}));
    client.wait_for_line("channel 2");
    EXPECT_EQ(rig.daemon.client.try_noise("{}").code, "FAILED_PRECONDITION");
    const Channels heard = rig.probe.listen(cause.empty() ? 120000 : 4800);
    EXPECT_EQ(mean_square(heard[0]), 0);
    const double peak_db = gain_to_db(std::ranges::max(heard[1]));
    EXPECT_LE(peak_db, -20 + 3.02);
    if (cause.empty()) {
      EXPECT_GT(peak_db, -18);  // The tone is noise to it, so it has risen all the way.
      client.signal(SIGKILL);
      rig.daemon.process.wait_for_line("its client has left");
    } else {
      ASSERT_EQ(run(ctl(rig.daemon, words)).exit_code, 0);
      EXPECT_EQ(client.wait(), 1);
      EXPECT_THAT(client.output(), HasSubstr(cause));
    }
    EXPECT_TRUE(eventually([&] { return !rig.daemon.client.status().measuring(); }));
    rig.daemon.client.set(R"({"mute": false})");
  }
  EXPECT_TRUE(eventually(programme_sounds));
}

TEST(Measure, IsRefusedWithItsCause) {
  const JackServer jack;
  const Daemon daemon({"--set", "layout=stereo", "--set", "outputs.2.mute=true"});
  daemon.wait_for_state(v1::JACK_STATE_RUNNING);
  for (const auto& [words, cause] :
       std::vector<std::pair<Command, std::string>>{{{}, "in_1 is connected to nothing"},
                                                    {{"--channels", "1-2"}, "channel 2 is muted"},
                                                    {{"--channels", "1,1"}, "given twice"},
                                                    {{"--channels", "0"}, "from 1 to 256"},
                                                    {{"--verify"}, "measure the room first"},
                                                    {{"--last", "--apply"}, "nothing has been measured"}}) {
    const Outcome outcome = run(ctl(daemon, joined({"measure"}, words)));
    EXPECT_NE(outcome.exit_code, 0);
    EXPECT_THAT(outcome.output, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace sectord::harness
