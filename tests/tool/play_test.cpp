#include <csignal>

#include "tests/harness/eventually.hpp"
#include "tests/harness/probe.hpp"
#include "tool.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;

class Play : public ToolTest {
 protected:
  /// Each sample tells its channel and frame.
  Channels write_ramps(int frames) {
    Channels ramps(kChannels, std::vector<float>(frames));
    float next = 0;
    for (auto& ramp : ramps) std::generate(ramp.begin(), ramp.end(), [&] { return next += 0x1p-20F; });
    write("ramps.wav", {ramps});
    return ramps;
  }

  /// What was recorded, from the first sound on.
  Channels heard() {
    Channels channels = probe.recording();
    const auto& first = channels[0];
    const auto start =
        std::find_if(first.begin(), first.end(), [](float x) { return x != 0; }) - first.begin();
    for (auto& channel : channels) channel.erase(channel.begin(), channel.begin() + start);
    return channels;
  }

  static constexpr int kChannels = 12;
  JackServer jack;
  Probe probe{1, kChannels};
};

TEST_F(Play, DeliversEveryFrameOfAFileToTheRightPort) {
  const Channels ramps = write_ramps(20001);
  probe.play({{0}});
  EXPECT_EQ(succeed({"play", "ramps.wav", "--connect", "recorder"}), "");
  Channels channels = heard();
  for (auto& channel : channels) channel.resize(20001);
  EXPECT_TRUE(channels == ramps);
}

TEST_F(Play, LoopsWithoutASeamUntilStopped) {
  const Channels ramps = write_ramps(1001);
  probe.play({{0}});
  Process tool(command({"play", "ramps.wav", "--loop", "--connect", "recorder"}));
  wait_for("five turns", [&] { return heard()[0].size() > 5005; });
  const std::vector<float> last = heard().back();
  for (int frame = 0; frame < 5005; ++frame) ASSERT_EQ(last[frame], ramps.back()[frame % 1001]) << frame;
  tool.signal(SIGTERM);
  EXPECT_EQ(tool.wait(), 128 + SIGTERM);
  EXPECT_FALSE(probe.has_port("sectortool:out_1"));
}

TEST_F(Play, SaysWhatIsWrong) {
  write("slow.wav", {.channels = {{1}}, .sample_rate = 44100});
  expect_refusal({"play", "slow.wav"}, "is at 44100 Hz, but JACK runs at 48000 Hz");
  expect_refusal({"play", "slow.wav", "--source", "voice@0"}, "not both");
  expect_refusal({"play", "--name", "sectord-test"}, "is the JACK server's name");
  expect_refusal({"play", "--wait-s", "0"}, "no JACK client \"sectord\"");
  expect_refusal({"play", "--wait-s", "0", "--connect", "recorder"},
                 "32 channels to play, but \"recorder\" has 12");
  expect_refusal({"play"}, "cannot reach the JACK server", "export JACK_DEFAULT_SERVER=sectord-test-absent;");
}

TEST(PlayWithoutProbe, EndsWhenTheServerDoes) {
  JackServer jack;
  Process tool(
      {program("sectortool"), "play", "--set", "input=ambix", "--set", "input_order=1", "--no-connect"});
  {
    const JackHandle watcher = open_jack_client("watcher");
    wait_for("a playing client", [&] {
      // Only the ports of an active client can be connected.
      return jack_connect(watcher.get(), "sectortool:out_4", "system:playback_1") == 0;
    });
  }
  EXPECT_FALSE(maps_file(tool.id(), kJackDatabase));
  jack.process().signal(SIGTERM);
  EXPECT_EQ(tool.wait(), 1);
  EXPECT_THAT(tool.output(), HasSubstr("the JACK server has stopped"));
}

using PlayInALoop = ToolTest;

TEST_F(PlayInALoop, OutlastsRestartsOfItsClientAndOfJack) {
  write("steady.wav", {.channels = {std::vector(1000, 0.25F)}});
  const auto expect_sound_in_a_new_client = [] {
    Probe probe(1, 1);
    probe.play({{0}});
    EXPECT_TRUE(eventually([&] { return probe.listen(3000)[0] == std::vector(3000, 0.25F); }));
  };
  std::optional<JackServer> jack(std::in_place);
  Process tool(command({"play", "steady.wav", "--loop", "--connect", "recorder", "--wait-s", "60"}));
  expect_sound_in_a_new_client();
  tool.wait_for_line("has gone");
  expect_sound_in_a_new_client();

  jack.emplace();
  expect_sound_in_a_new_client();

  jack.emplace(JackSetup{.sample_rate = 44100});
  tool.wait_for_line("JACK has returned at 44100 Hz");
  jack.emplace();
  expect_sound_in_a_new_client();
}

Command demo(const Command& arguments) {
  const std::string script = SECTORD_SOURCE_DIR "/scripts/demo.sh";
  Command words{"env", "SECTORD_BIN_DIR=" + program(""), script, "--device", "none"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  return words;
}

TEST(Demo, ShowsTheVoiceMovingLeftAndLeavesARunningServerAlone) {
  JackServer jack;
  Probe probe(1, 1);
  const Outcome outcome = run(demo({"--seconds", "4"}));
  ASSERT_EQ(outcome.exit_code, 0) << outcome.output;

  // It turns by 30 degrees a second, so it spends a second in each of these.
  std::array<int, 4> sightings{};
  std::istringstream words(outcome.output);
  for (std::string word; words >> word;) {
    double azimuth_deg = 0;
    if (word == "azimuth" && words >> azimuth_deg && azimuth_deg >= 0 && azimuth_deg < 120) {
      ++sightings.at(static_cast<int>(azimuth_deg / 30));
    }
    words.clear();
  }
  EXPECT_THAT(sightings, testing::Each(testing::Ge(2))) << outcome.output;
  EXPECT_TRUE(jack.process().running());
  EXPECT_TRUE(probe.has_port("recorder:in_1"));
}

TEST(Demo, EndsAllItsProgramsWhenStopped) {
  Process process(demo({}));
  const std::string hint = process.wait_for_line("--server ");
  const Command status{program("sectorctl"), "--server", hint.substr(0, hint.find(' ')), "status"};
  process.wait_for_line("azimuth");
  EXPECT_EQ(run(status).exit_code, 0);
  const std::string id = std::to_string(process.id());
  std::ifstream list("/proc/" + id + "/task/" + id + "/children");
  const std::vector<int> children(std::istream_iterator<int>(list), {});
  EXPECT_GE(children.size(), 4U);
  for (const int child : children) EXPECT_FALSE(maps_file(child, kJackDatabase)) << child;

  process.signal(SIGTERM);
  EXPECT_EQ(process.wait(), 0);
  EXPECT_TRUE(eventually([&] {
    return std::all_of(children.begin(), children.end(), [](int child) { return kill(child, 0) != 0; });
  }));
}

}  // namespace
}  // namespace sectord::harness
