#include <cmath>
#include <csignal>

#include "core/math/decibels.hpp"
#include "tests/harness/eventually.hpp"
#include "tool.hpp"

namespace sectord::harness {
namespace {

using testing::FloatNear;
using testing::HasSubstr;
using testing::Pointwise;

Channels silence(int channels, int frames) { return Channels(channels, std::vector<float>(frames)); }

Command ambix_to_stereo(const std::string& in, const std::string& out, const Command& more = {}) {
  Command words{"render", in, out, "--set", "input=ambix", "--set", "layout=stereo", "--set", "mode=linear"};
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

class Render : public ToolTest {
 protected:
  void SetUp() override {
    succeed({"simulate", "foa.wav", "--seconds", "0.25", "--source", "noise@30", "--set", "input=ambix",
             "--set", "input_order=1"});
  }
};

TEST_F(Render, PutsAnEm32SourceOnItsLoudspeakerAtItsLevel) {
  succeed({"simulate", "in.wav", "--seconds", "0.5", "--source", "tone:2000@90"});
  EXPECT_THAT(succeed({"render", "in.wav", "out.wav"}), testing::Not(HasSubstr("warning")));
  const SoundFile out = read("out.wav");
  ASSERT_EQ(out.channels.size(), 24U);
  EXPECT_EQ(loudest_channel(out.channels), 11);  // M+090 in BS.2051.
  EXPECT_NEAR(power_to_db(power(out.channels, 12000, 9600)), -26, 1.5);
}

TEST_F(Render, IsAlignedAndAsLongWhateverTheLength) {
  for (const char* profile : {"profile=studio", "profile=live"}) {
    for (const int frames : {1, 100, 4096, 9001}) {
      for (const int click_at : {0, frames - 1}) {
        Channels in = silence(4, frames);
        in[0][click_at] = 0.5;
        write("in.wav", {.channels = in, .sample_rate = 44100});
        succeed(ambix_to_stereo("in.wav", "out.wav", {"--set", profile}));
        const SoundFile out = read("out.wav");
        const std::vector<float>& left = out.channels[0];
        EXPECT_EQ(out.sample_rate, 44100);
        ASSERT_EQ(std::ssize(left), frames);
        EXPECT_EQ(std::max_element(left.begin(), left.end()) - left.begin(), click_at);
        EXPECT_GT(left[click_at], 0.05);
      }
    }
  }
}

TEST_F(Render, TakesTheAmbixOrderFromTheFile) {
  succeed({"simulate", "in.wav", "--seconds", "0.1", "--source", "noise@-90", "--set", "input=ambix", "--set",
           "input_order=5"});
  succeed({"render", "in.wav", "out.wav", "--set", "input=ambix", "--set", "sector_order=5"});
  EXPECT_EQ(loudest_channel(read("out.wav").channels), 12);  // M-090.
  expect_refusal(ambix_to_stereo("foa.wav", "x.wav", {"--set", "sector_order=2"}), "above the input's order");
  expect_refusal(ambix_to_stereo("foa.wav", "x.wav", {"--set", "input_order=3"}), "input_order 3 has 16");
}

TEST_F(Render, WritesEachFormat) {
  succeed(ambix_to_stereo("foa.wav", "out.wav"));
  const SoundFile reference = read("out.wav");
  EXPECT_EQ(reference.format, SF_FORMAT_WAV | SF_FORMAT_FLOAT);
  for (const auto& [name, format] : {std::pair{"out.rf64", SF_FORMAT_RF64 | SF_FORMAT_FLOAT},
                                     {"out.W64", SF_FORMAT_W64 | SF_FORMAT_FLOAT},
                                     {"out.caf", SF_FORMAT_CAF | SF_FORMAT_FLOAT},
                                     {"out.flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_24}}) {
    succeed(ambix_to_stereo("foa.wav", name));
    const SoundFile out = read(name);
    EXPECT_EQ(out.format, format);
    EXPECT_THAT(out.channels[0], Pointwise(FloatNear(3 * 0x1p-24F), reference.channels[0]))
        << name;  // With dither.
  }
}

TEST_F(Render, ReadsEachFormatAndAPipe) {
  const std::string said_of_wav = succeed(ambix_to_stereo("foa.wav", "out.wav"));
  const std::vector<float> reference = read("out.wav").channels[0];
  for (const int container :
       {SF_FORMAT_WAVEX, SF_FORMAT_RF64, SF_FORMAT_W64, SF_FORMAT_CAF, SF_FORMAT_AIFF, SF_FORMAT_FLAC}) {
    write("Tür 1", {read("foa.wav").channels, container | SF_FORMAT_PCM_24});
    EXPECT_EQ(succeed(ambix_to_stereo("Tür 1", "out.wav")), said_of_wav);
    EXPECT_THAT(read("out.wav").channels[0], Pointwise(FloatNear(1e-5F), reference)) << container;
  }
  succeed(ambix_to_stereo("-", "piped.wav"), "cat foa.wav |");
  EXPECT_TRUE(read("piped.wav").channels[0] == reference);
}

TEST_F(Render, DithersWhenTheDepthIsReduced) {
  succeed(ambix_to_stereo("foa.wav", "float.wav"));
  for (const int bits : {16, 24}) {
    succeed(ambix_to_stereo("foa.wav", "less.wav", {"--sample-format", "pcm" + std::to_string(bits)}));
    std::vector<float> error = read("less.wav").channels[0];
    std::transform(error.begin(), error.end(), read("float.wav").channels[0].begin(), error.begin(),
                   std::minus{});
    // Rounding gives 1/12 of a step squared, and triangular dither 2/12.
    EXPECT_NEAR(mean_square(error) * std::exp2(2 * (bits - 1)), 0.25, 0.02) << bits;
  }
}

TEST_F(Render, SaysWhatIsWrong) {
  write("three.wav", {silence(3, 10)});
  write("empty.wav", {silence(32, 0)});
  write("slow.wav", {.channels = silence(32, 10), .sample_rate = 8000});
  std::ignore = folder.write("text.wav", "These are notes, and no sound at all.");
  expect_refusal({"render", "foa.wav", "x.wav"},
                 "has 4 channels, but input em32 has 32; if it is AmbiX of order 1");
  expect_refusal(ambix_to_stereo("three.wav", "x.wav"), "has 3 channels, but AmbiX");
  expect_refusal({"render", "empty.wav", "x.wav"}, "holds no sound");
  expect_refusal({"render", "slow.wav", "x.wav"}, "8000 Hz");
  expect_refusal({"render", "text.wav", "x.wav"}, "cannot read \"text.wav\" as WAV");
  expect_refusal({"render", "absent.wav", "x.wav"}, "No such file");
  expect_refusal({"render", "foa.wav", "x.flac", "--set", "input=ambix"},
                 "at most 8 channels, and this has 24");
  expect_refusal(ambix_to_stereo("foa.wav", "x.flac", {"--sample-format", "float"}),
                 "FLAC cannot hold float");
  expect_refusal(ambix_to_stereo("foa.wav", "x.mp3"), "must end in .wav");
  expect_refusal(ambix_to_stereo("foa.wav", "absent/x.wav"), "cannot write \"absent/x.wav\"");
  expect_refusal({"render", "foa.wav", "x.wav", "--set", "noise_boost_db=nan"}, "noise_boost_db");
}

TEST_F(Render, RefusesFumaAndAPlainWavOfOverFourGigabytes) {
  SF_INFO info{0, 48000, 4, SF_FORMAT_WAVEX | SF_FORMAT_FLOAT, 0, 0};
  SNDFILE* file = sf_open(folder.path("old.amb").c_str(), SFM_WRITE, &info);
  sf_command(file, SFC_WAVEX_SET_AMBISONIC, nullptr, SF_AMBISONIC_B_FORMAT);
  sf_write_float(file, std::vector<float>(40).data(), 40);
  sf_close(file);
  expect_refusal(ambix_to_stereo("old.amb", "x.wav"), "FuMa");
  std::filesystem::resize_file(folder.path("foa.wav"), 5'000'000'000);  // Sparse.
  expect_refusal(ambix_to_stereo("foa.wav", "x.wav"), "over 4 GB");
}

TEST_F(Render, NoticesAFileThatWasCutShort) {
  const Channels whole = read("foa.wav").channels;
  const auto write_half = [&](int container) {
    write("cut", {whole, container | SF_FORMAT_PCM_24});
    std::filesystem::resize_file(folder.path("cut"), std::filesystem::file_size(folder.path("cut")) / 2);
  };
  for (const int container : {SF_FORMAT_WAV, SF_FORMAT_RF64, SF_FORMAT_W64, SF_FORMAT_AIFF}) {
    write_half(container);
    EXPECT_THAT(succeed(ambix_to_stereo("cut", "out.wav")), HasSubstr("shorter than its header"))
        << container;
    EXPECT_NEAR(read("out.wav").channels[0].size(), 6000, 20);
  }
  write_half(SF_FORMAT_FLAC);
  expect_refusal(ambix_to_stereo("cut", "x.wav"), "damaged");
}

TEST_F(Render, KeepsABroadcastWavesTimeStamp) {
  SF_INFO info{0, 48000, 4, SF_FORMAT_WAV | SF_FORMAT_FLOAT, 0, 0};
  SF_BROADCAST_INFO stamp{};
  stamp.time_reference_low = 12345;
  stamp.time_reference_high = 1;
  SNDFILE* file = sf_open(folder.path("take.wav").c_str(), SFM_WRITE, &info);
  sf_command(file, SFC_SET_BROADCAST_INFO, &stamp, sizeof stamp);
  sf_write_float(file, std::vector<float>(40).data(), 40);
  sf_close(file);
  succeed(ambix_to_stereo("take.wav", "out.flac"));
  succeed(ambix_to_stereo("take.wav", "out.wav"));
  stamp = {};
  file = sf_open(folder.path("out.wav").c_str(), SFM_READ, &info);
  sf_command(file, SFC_GET_BROADCAST_INFO, &stamp, sizeof stamp);
  sf_close(file);
  EXPECT_EQ(stamp.time_reference_low, 12345U);
  EXPECT_EQ(stamp.time_reference_high, 1U);
}

TEST_F(Render, TakesNanAsSilenceAndSaysSo) {
  Channels in = silence(4, 100);
  in[0][10] = NAN;
  in[2][20] = INFINITY;
  write("in.wav", {in});
  EXPECT_THAT(succeed(ambix_to_stereo("in.wav", "out.wav")), HasSubstr("2 samples"));
  EXPECT_EQ(power(read("out.wav").channels, 0, 100), 0);
}

TEST_F(Render, NeverReplacesItsInput) {
  std::filesystem::create_symlink("foa.wav", folder.path("link.wav"));
  for (const char* out : {"foa.wav", "./foa.wav", "link.wav"}) {
    expect_refusal(ambix_to_stereo("foa.wav", out), "is also the input");
  }
  expect_refusal({"simulate", "foa.wav", "--source", "foa.wav@0"}, "is also the input");
}

TEST_F(Render, KeepsTheOldOutputWhenWritingFails) {
  for (const char* name : {"out.wav", "out.flac"}) {
    succeed(ambix_to_stereo("foa.wav", name));
    const Channels good = read(name).channels;
    // Only the last bytes fail, which FLAC writes as it closes.
    const std::string limit = std::to_string((std::filesystem::file_size(folder.path(name)) - 1) / 1024);
    expect_refusal(ambix_to_stereo("foa.wav", name), "File too large", "ulimit -f " + limit + ";");
    EXPECT_TRUE(read(name).channels == good);
  }
}

using Simulate = ToolTest;

TEST_F(Simulate, LeavesNothingBehindWhenStopped) {
  write("out.wav", {silence(1, 7)});
  Process tool(command({"simulate", "out.wav", "--seconds", "60", "--decay-s", "3"}));
  wait_for("the partial file", [&] { return files().size() == 2; });
  tool.signal(SIGTERM);
  EXPECT_EQ(tool.wait(), 128 + SIGTERM);
  EXPECT_EQ(files().size(), 1U);
  EXPECT_EQ(read("out.wav").channels, silence(1, 7));
}

TEST_F(Simulate, PlacesAFileAndLastsUntilItHasDiedAway) {
  Channels dry = silence(1, 4410);
  dry[0][100] = 1;
  write("a@b, c.wav", {.channels = dry, .sample_rate = 44100});
  succeed({"simulate", "out.wav", "--source", "a@b, c.wav@-90,30,gain_db=-20", "--room", "8x6x4", "--decay-s",
           "0.2", "--set", "input=ambix", "--set", "input_order=1"});
  const SoundFile out = read("out.wav");
  EXPECT_EQ(out.sample_rate, 44100);
  ASSERT_EQ(out.channels[0].size(), 4410U + 8820U);
  EXPECT_NEAR(out.channels[0][100], 0.1, 1e-5);
  EXPECT_NEAR(out.channels[1][100], -0.1 * std::sqrt(0.75), 1e-5);
  EXPECT_NEAR(out.channels[2][100], 0.05, 1e-5);
  EXPECT_GT(power(out.channels, 4410, 1000), 1e-12);
}

TEST_F(Simulate, ClipsIntegersWithoutWrappingAndSaysSo) {
  const std::string said = succeed({"simulate", "out.wav", "--seconds", "0.01", "--source",
                                    "tone@0,gain_db=29", "--set", "input=ambix", "--sample-format", "pcm32"});
  EXPECT_THAT(said, HasSubstr("6.0 dB above full scale and was clipped"));
  const std::vector<float> omni = read("out.wav").channels[0];
  EXPECT_NEAR(omni[12], 1, 1e-6);
  EXPECT_NEAR(omni[36], -1, 1e-6);
}

TEST_F(Simulate, SaysWhatIsWrong) {
  write("stereo.wav", {silence(2, 10)});
  write("mono.wav", {.channels = silence(1, 10), .sample_rate = 44100});
  write("nan.wav", {{{NAN}}});
  const auto refuses = [&](const std::string& source, const std::string& cause) {
    expect_refusal({"simulate", "x.wav", "--sample-rate", "48000", "--decay-s", "0.1", "--source", source},
                   cause);
  };
  refuses("voice", "give SOUND@AZIMUTH");
  refuses("voice@nan", "azimuth_deg: \"nan\" is not allowed");
  refuses("voice@0,91", "from -90 to 90");
  refuses("voice@0,0,6", "give KEY=VALUE");
  refuses("voice@0,gain=1", "unknown key \"gain\"");
  refuses("voice@0,distance_m=30", "outside the room");
  refuses("vioce@0", "neither a file nor one of voice");
  refuses("tone:30000@0", "from 1 to 24000");
  refuses("stereo.wav@0", "must be mono");
  refuses("mono.wav@0", "is at 44100 Hz");
  refuses("nan.wav@0", "NaN");
  expect_refusal({"simulate", "x.wav", "--room", "3x4"}, "12x9x5");
  expect_refusal({"simulate", "x.wav", "--seconds", "1,5"}, "--seconds");
}

}  // namespace
}  // namespace sectord::harness
