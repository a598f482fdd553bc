#include <regex>

#include "core/math/decibels.hpp"
#include "io/sound/loudness.hpp"
#include "tests/harness/daemon.hpp"
#include "tool.hpp"

namespace sectord::harness {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Delivery : public ToolTest {
 protected:
  void record(const std::string& name, const std::string& source, const std::string& seconds = "0.2") const {
    succeed({"simulate", name, "--seconds", seconds, "--source", source, "--set", "input=ambix", "--set",
             "input_order=1"});
  }
  std::string render(const std::string& out, const std::string& layout,
                     const Command& more = {}) const {  // NOLINT(*-nodiscard)
    return succeed(
        joined({"render", "in.wav", out, "--set", "input=ambix", "--set", "layout=" + layout}, more));
  }
  [[nodiscard]] std::string labels_of(const std::string& name) const {
    return run({"ffprobe", "-v", "quiet", "-show_entries", "stream=channel_layout", "-of", "csv=p=0",
                folder.path(name)})
        .output;
  }
  /// By the label that ffmpeg reads.
  [[nodiscard]] double level_db_of(const std::string& name, const std::string& label) const {
    EXPECT_EQ(run({"ffmpeg", "-v", "error", "-y", "-i", folder.path(name), "-af", "pan=mono|c0=" + label,
                   folder.path("one.wav")})
                  .exit_code,
              0);
    return power_to_db(mean_square(read("one.wav").channels[0]));
  }
  [[nodiscard]] std::string content_of(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(folder.path(name), std::ios::binary).rdbuf();
    return bytes.str();
  }
};

TEST_F(Delivery, AFileHasATrueMaskOrNone) {
  record("in.wav", "noise@90");
  std::string hexagon = "speakers:\n";
  for (int azimuth = 0; azimuth < 360; azimuth += 60)
    hexagon += "  - {azimuth_deg: " + std::to_string(azimuth) + "}\n";
  std::ignore = folder.write("hexagon.yaml", hexagon);
  for (const std::string name : {"out.wav", "out.rf64", "out.w64", "out.caf"}) {
    for (const std::string layout : {"7.1", "7.1.4", "22.2", "hexagon.yaml"}) {
      render(name, layout);
      EXPECT_EQ(labels_of(name), "unknown\n") << name << " of " << layout;
    }
    succeed({"encode", "in.wav", name, "--set", "input=ambix"});
    EXPECT_EQ(labels_of(name), "unknown\n") << name;
  }
  for (const std::string name : {"out.wav", "out.rf64", "out.flac"}) {
    EXPECT_THAT(render(name, "5.1"), Not(HasSubstr("labels")));
    EXPECT_EQ(labels_of(name), "5.1\n") << name;
  }
  EXPECT_THAT(render("out.flac", "7.1"), HasSubstr("has no channel labels"));
  EXPECT_THAT(content_of("out.flac"), HasSubstr("WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x00000000"));
}

TEST_F(Delivery, InWavsOrderEachLabelHasItsLoudspeakersSound) {
  for (const auto& [name, layout, direction, label] :
       std::vector<std::array<std::string, 4>>{{"out.wav", "7.1", "90", "SL"},
                                               {"out.flac", "7.1", "135", "BL"},
                                               {"out.rf64", "7.1.4", "-135,30", "TBR"},
                                               {"out.wav", "4+9+0", "-15", "FRC"},
                                               {"out.wav", "2+5+0", "30,30", "TFL"},
                                               {"out.wav", "stereo", "-30", "FR"}}) {
    record("in.wav", "noise@" + direction);
    render(name, layout, {"--channel-order", "wav"});
    EXPECT_NE(labels_of(name), "unknown\n");
    EXPECT_NEAR(level_db_of(name, label), -26, 1) << layout << " " << label;
  }
  expect_refusal({"render", "in.wav", "x.wav", "--set", "input=ambix", "--channel-order", "wav"},
                 "use --adm");
}

TEST_F(Delivery, AdmNamesEachTrackByTheCommonDefinitions) {
  record("in.wav", "noise@90");
  for (const std::string layout :
       {"0+2+0", "0+5+0", "2+5+0", "4+5+0", "4+5+1", "3+7+0", "4+9+0", "0+7+0", "4+7+0"})
    render("out.wav", layout, {"--adm"});
  EXPECT_THAT(content_of("out.wav"),
              AllOf(testing::StartsWith("RIFF"), HasSubstr("ATU_00000004AT_00010004_01AP_00010017")));
  EXPECT_EQ(read("out.wav").format, SF_FORMAT_WAV | SF_FORMAT_PCM_24);
  render("out.bw64", "22.2");
  // BS.2094: the pack of 22.2 is 9, its M+090 is 0a, and its second LFE 21.
  EXPECT_THAT(content_of("out.bw64"),
              AllOf(testing::StartsWith("BW64"), HasSubstr("ATU_0000000bAT_0001000a_01AP_00010009"),
                    HasSubstr("ATU_0000000aAT_00010021_01AP_00010009"), HasSubstr("<audioProgramme ")));
  EXPECT_NEAR(level_db_of("out.bw64", "c10"), -26, 1);
  expect_refusal({"render", "in.wav", "x.bw64", "--set", "input=ambix", "--set", "layout=politis28"},
                 "BS.2051");
}

struct Reading {
  double lufs, true_peak_db;
};

Reading measured(const Loudspeaker& speaker, double hz, double phase, double amplitude) {
  io::LoudnessMeter meter({"", {speaker}}, 48000);
  std::vector<float> block(4800);
  for (int start = 0; start < 96000; start += 4800) {
    for (int n = 0; n < 4800; ++n) {
      const double fade = std::min({1.0, (start + n) / 480.0, (96000 - start - n) / 480.0});
      block[n] = static_cast<float>(fade * amplitude * std::sin(2 * kPi * hz * (start + n) / 48000 + phase));
    }
    meter.add(std::array{block.data()}, block);
  }
  return {meter.integrated_lufs(), meter.true_peak_db()};
}

TEST(Loudness, FollowsBs1770) {
  // A full-scale sine of 997 Hz in front reads -3.01, and the sides weigh 1.5 dB more.
  EXPECT_NEAR(measured({"", 1, 30}, 997, 0, 0.1).lufs, -23.01, 0.1);
  EXPECT_NEAR(measured({"", 1, -110}, 997, 0, 0.1).lufs, -21.5, 0.1);
  EXPECT_NEAR(measured({"", 1, 135}, 997, 0, 0.1).lufs, -23.01, 0.1);
  EXPECT_NEAR(measured({"", 1, 90, 30}, 997, 0, 0.1).lufs, -23.01, 0.1);
  EXPECT_EQ(measured({.name = "", .channel = 1, .subwoofer = true}, 997, 0, 0.1).lufs, -HUGE_VAL);
  // Its samples all miss its peaks by 3 dB.
  EXPECT_NEAR(measured({"", 1}, 12000, kPi / 4, 0.5).true_peak_db, -6.02, 0.2);
}

TEST(Loudness, FindsALonePeakBetweenSamplesWhereverTheBlocksEnd) {
  constexpr int kBlock = 300;
  for (int centre = 2 * kBlock; centre < 3 * kBlock; ++centre) {
    std::vector<float> sound(4 * kBlock);
    sound[100] = 0.45F;  // Higher than all later samples, and lower than their peak.
    for (int n = -40; n <= 40; ++n)
      sound[centre + n] =
          static_cast<float>(0.5 * std::exp(-std::pow((n + 0.5) / 10, 2)) * std::cos(kPi / 2 * (n + 0.5)));
    io::LoudnessMeter meter({"", {{"", 1}}}, 48000);
    for (int start = 0; start < std::ssize(sound); start += kBlock)
      meter.add(std::array{&sound[start]}, {&sound[start], kBlock});
    ASSERT_NEAR(meter.true_peak_db(), -6.02, 0.2) << centre;
  }
}

TEST_F(Delivery, IsNormalisedAsFfmpegMeasuresIt) {
  record("in.wav", "voice@100", "3");
  const auto figure = [&](const std::string& text, const std::string& pattern) {
    std::smatch found;
    return std::regex_search(text, found, std::regex(pattern + " +(-?[0-9.]+) ")) ? std::stod(found[1]) : NAN;
  };
  const auto by_ffmpeg = [&](const std::string& pattern) {
    return figure(run({"ffmpeg", "-nostats", "-i", folder.path("out.wav"), "-af",
                       "ebur128=peak=true:framelog=verbose", "-f", "null", "-"})
                      .output,
                  pattern);
  };
  const std::string said = render("out.wav", "5.1");
  EXPECT_NEAR(figure(said, "loudness"), by_ffmpeg("I:"), 0.2);
  EXPECT_NEAR(figure(said, "true peak"), by_ffmpeg("Peak:"), 0.2);
  succeed({"render", "-", "out.wav", "--set", "input=ambix", "--set", "layout=5.1", "--loudness", "-23",
           "--sample-format", "pcm24"},
          "cat in.wav |");
  EXPECT_NEAR(by_ffmpeg("I:"), -23, 0.2);
  EXPECT_THAT(render("out.wav", "5.1", {"--loudness", "-5", "--true-peak", "-3"}),
              HasSubstr("LU under --loudness"));
  EXPECT_NEAR(by_ffmpeg("Peak:"), -3, 0.2);
  EXPECT_EQ(files().size(), 2U);
}

TEST_F(Delivery, AVenuesConfigIsWarnedOfOrLeftOut) {
  record("in.wav", "noise@30");
  std::ignore = folder.write("venue.yaml", R"(mute: true
gain_db: -6
bass_management: {enabled: true}
outputs:
  - {channel: 1, gain_db: -3, delay_ms: 2, eq: [{frequency_hz: 200, gain_db: -6}]}
  - {channel: 2, invert: true, mute: true}
)");
  const std::string said = render("out.wav", "5.1", {"--config", "venue.yaml"});
  for (const char* part :
       {"mute is on", "gain_db of -6", "trim on channel 1", "delay on channel 1", "EQ on channel 1",
        "polarity on channel 2", "mute on channel 2", "bass management"})
    EXPECT_THAT(said, HasSubstr(part));
  EXPECT_THAT(
      render("bare.wav", "5.1", {"--config", "venue.yaml", "--no-room", "--set", "outputs.3.gain_db=-1"}),
      Not(HasSubstr("--no-room")));
  render("plain.wav", "5.1", {"--set", "outputs.3.gain_db=-1"});
  EXPECT_TRUE(read("bare.wav").channels == read("plain.wav").channels);
}

TEST_F(Delivery, ManyTakesGiveWhatEachWouldAndOneFailureStopsNone) {
  record("in.wav", "noise@30");
  record("b.w64", "noise@-30");
  record("c.v2.caf", "noise@110");
  std::ignore = folder.write("bad.wav", "These are notes, and no sound at all.");
  const Outcome outcome = run(command({"render", "bad.wav", "in.wav", "b.w64", "c.v2.caf", "done/", "--set",
                                       "input=ambix", "--set", "layout=5.1"}));
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.output, HasSubstr("1 of 4 files were not made"));
  render("alone.wav", "5.1");
  EXPECT_TRUE(content_of("done/in.wav") == content_of("alone.wav"));
  EXPECT_EQ(loudest_channel(read("done/b.wav").channels), 2);
  EXPECT_EQ(loudest_channel(read("done/c.v2.wav").channels), 5);
  expect_refusal({"render", "in.wav", "b.w64", "."}, "is also the input");
  expect_refusal({"render", "in.wav", "done/in.wav", "twice/"}, "would both become");
}

TEST_F(Delivery, AWholeConfigStartsADaemonWithItsConnections) {
  const JackServer jack;
  Probe probe(2, 2);
  std::string whole;
  {
    const Daemon daemon(
        {"--set", "layout=stereo", "--set", "jack.inputs=[player:out_1]", "--set", "max_gain_db=3"});
    daemon.wait_for_state(v1::JACK_STATE_RUNNING);
    daemon.client.set(R"({"gain_db": -4})");
    probe.connect("sectord:out_2", "recorder:in_1");
    wait_for("the daemon to see the cable", [&] { return daemon.warns("out_1 is connected to nothing"); });
    whole = run({program("sectorctl"), "--server", daemon.address, "get", "--whole"}).output;
  }
  const Daemon again({"--config", folder.write("tonight.yaml", whole)});
  again.wait_for_state(v1::JACK_STATE_RUNNING);
  EXPECT_TRUE(eventually([&] {
    return probe.connected("player:out_1", "sectord:in_1") &&
           probe.connected("sectord:out_2", "recorder:in_1");
  }));
  EXPECT_EQ(again.client.settings().settings().gain_db(), -4);
  EXPECT_EQ(again.client.status().max_gain_db(), 3);
}

}  // namespace
}  // namespace sectord::harness
