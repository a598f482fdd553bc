// What users' recordings are really like: piped, split, wide, tagged and faulty.

#include <bit>

#include "core/math/decibels.hpp"
#include "tool.hpp"

namespace sectord::harness {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr int kLeft = 11;  // M+090 in 22.2.
constexpr std::size_t kFrames = 12000;

std::string bytes_of(std::uint64_t value, int count, std::endian order = std::endian::little) {
  std::string bytes;
  for (; count > 0; --count, value >>= 8U) bytes += static_cast<char>(value);
  return order == std::endian::little ? bytes : std::string(bytes.rbegin(), bytes.rend());
}

std::string chunk(const std::string& name, const std::string& body) {
  return name + bytes_of(body.size(), 4) + body;
}

std::string float_wave_header(int channels, std::uint32_t data_bytes, const std::string& more_chunks = "") {
  const std::string format = bytes_of(3, 2) + bytes_of(channels, 2) + bytes_of(48000, 4) +
                             bytes_of(48000 * 4 * channels, 4) + bytes_of(4 * channels, 2) + bytes_of(32, 2);
  return "RIFF" + bytes_of(data_bytes, 4) + "WAVE" + chunk("fmt ", format) + more_chunks + "data" +
         bytes_of(data_bytes, 4);
}

std::string samples_of(const Channels& channels, std::endian order = std::endian::little) {
  std::string bytes;
  for (std::size_t frame = 0; frame < channels[0].size(); ++frame) {
    for (const auto& channel : channels)
      bytes += bytes_of(std::bit_cast<std::uint32_t>(channel[frame]), 4, order);
  }
  return bytes;
}

class Takes : public ToolTest {
 protected:
  /// Noise from the left.
  [[nodiscard]] Channels simulated(const std::string& input, int order = 1) const {
    const Command own =
        input == "em32" ? Command{} : Command{"--set", "input_order=" + std::to_string(order)};
    succeed(joined(
        {"simulate", "scene.wav", "--seconds", "0.25", "--source", "noise@90", "--set", "input=" + input},
        own));
    return read("scene.wav").channels;
  }

  /// Returns what it printed, once the output is whole, on the left and at the scene's level.
  std::string expect_left(const Command& in, const std::string& input,
                          const std::string& before = "") const {  // NOLINT(*-nodiscard)
    std::string said =
        succeed(joined(joined({"render"}, in), {"out.wav", "--set", "input=" + input}), before);
    const Channels out = read("out.wav").channels;
    EXPECT_EQ(out[0].size(), kFrames) << said;
    EXPECT_EQ(loudest_channel(out), kLeft) << said;
    EXPECT_NEAR(power_to_db(power(out, 0, out[0].size())), -26, 1.5) << said;
    return said;
  }

  [[nodiscard]] std::string said_of(const std::string& file, const std::string& input) const {
    return succeed({"render", file, "out.wav", "--set", "input=" + input});
  }
};

TEST_F(Takes, APipeGivesWhatAPathGives) {
  const Channels ambix = simulated("ambix");
  for (const int container : {SF_FORMAT_WAV, SF_FORMAT_WAVEX, SF_FORMAT_RF64, SF_FORMAT_W64, SF_FORMAT_CAF,
                              SF_FORMAT_AIFF, SF_FORMAT_FLAC}) {
    write("in", {ambix, container | SF_FORMAT_PCM_24});
    const std::string said = expect_left({"in"}, "ambix");
    const Channels by_path = read("out.wav").channels;
    EXPECT_EQ(expect_left({"-"}, "ambix", "cat in |"), said);
    EXPECT_TRUE(read("out.wav").channels == by_path) << container;
  }
  // ffmpeg cannot go back to fill in the length.
  for (const std::string format : {"wav", "wav -rf64 always", "w64", "caf", "flac"}) {
    EXPECT_THAT(expect_left({"-"}, "ambix", "ffmpeg -v quiet -i scene.wav -f " + format + " - |"),
                Not(HasSubstr("warning")))
        << format;
  }
}

TEST_F(Takes, AllIsReadOfWhatACrashLeftAndNoTagIsTakenForSound) {
  const std::string samples = samples_of(simulated("ambix"));
  for (const std::string before : {"", "cat in |"}) {
    const Command in{before.empty() ? "in" : "-"};
    std::ignore = folder.write("in", float_wave_header(4, 16000) + samples);
    EXPECT_THAT(expect_left(in, "ambix", before), HasSubstr("crash"));
    std::ignore = folder.write("in", float_wave_header(4, 0) + samples);
    expect_left(in, "ambix", before);
    for (const std::string& tail :
         {chunk("LIST", std::string(9000, 'x')), "ID3" + std::string(9000, 'x'), std::string(100, '\0')}) {
      std::ignore = folder.write("in", float_wave_header(4, samples.size()).append(samples).append(tail));
      EXPECT_THAT(expect_left(in, "ambix", before), Not(HasSubstr("warning")));
    }
  }
}

TEST_F(Takes, APipeMayHoldOverFourGigabytes) {
  constexpr std::int64_t kLong = 1'050'000;  // Of 4096 bytes each.
  std::ignore = folder.write("head", float_wave_header(1024, 0xFFFF'FFFF));
  succeed({"encode", "-", "out.wav", "--channels", "1-4", "--set", "input=ambix"},
          "(cat head; head -c " + std::to_string(kLong * 4096) + " /dev/zero) |");
  EXPECT_EQ(read("out.wav").channels[0].size(), kLong);
}

TEST_F(Takes, MayBeMonoFilesInNaturalOrderOrPartOfAWiderFile) {
  Channels capsules = simulated("em32");
  std::filesystem::create_directory(folder.path("take"));
  Command names;
  for (int c = 1; c <= 32; ++c)
    write(names.emplace_back("take/Mic " + std::to_string(c) + ".WAV"), {{capsules[c - 1]}});
  std::ranges::sort(names);  // As a shell does.
  for (const char* other : {"take/._Mic 1.WAV", "take/notes.txt"})
    std::ignore = folder.write(other, "no sound");
  EXPECT_THAT(expect_left({"take"}, "em32"), Not(HasSubstr("warning")));
  EXPECT_THAT(expect_left(names, "em32"), Not(HasSubstr("warning")));
  expect_refusal(joined({"render"}, names), "would be replaced");
  expect_refusal({"render", "take", "take/Mic 7.WAV"}, "is also the input");
  EXPECT_THAT(succeed({"calibrate", "take"}), HasSubstr("capsule_trims_db"));

  capsules.insert(capsules.begin(), 2, capsules[5]);
  write("wide.wav", {capsules});
  expect_left({"wide.wav", "--channels", "3-34"}, "em32");
  expect_refusal({"render", "wide.wav", "x.wav"}, "--channels 1-32");
  expect_refusal({"render", "wide.wav", "x.wav", "--channels", "4-35"}, "no channel 35");
  std::filesystem::rename(folder.path("take/Mic 7.WAV"), folder.path("take/Mic 33.WAV"));
  EXPECT_THAT(said_of("take", "em32"), HasSubstr(R"(Mic 8.WAV" follows)"));
}

TEST_F(Takes, AnAmbixCafsAdaptorMatrixIsApplied) {
  constexpr auto kBig = std::endian::big;
  const Channels ambix = simulated("ambix");
  const auto caf_chunk = [&](const std::string& name, const std::string& body) {
    return name + bytes_of(body.size(), 8, kBig) + body;
  };
  std::string description = bytes_of(std::bit_cast<std::uint64_t>(48000.0), 8, kBig) + "lpcm";
  for (const int field : {1, 12, 1, 3, 32}) description += bytes_of(field, 4, kBig);
  // It stores Y, W and a spare channel.
  const std::string matrix =
      bytes_of(4, 4, kBig) + bytes_of(2, 4, kBig) + samples_of({{0, 1, 1, 0, 0, 0, 0, 0}}, kBig);
  std::ignore = folder.write(
      "in.caf", "caff" + bytes_of(0x1'0000, 4, kBig) + caf_chunk("desc", description) +
                    caf_chunk("uuid", "IEM.AT/AMBIX/XML" + matrix) +
                    caf_chunk("data", bytes_of(0, 4) + samples_of({ambix[1], ambix[0], ambix[0]}, kBig)));
  EXPECT_THAT(expect_left({"in.caf"}, "ambix"), HasSubstr("the rest are left out"));
}

TEST_F(Takes, WhatAFileSaysOfItselfIsHeldAgainstTheSettings) {
  const std::string samples = samples_of(simulated("ambix"));
  const auto tagged = [&](const std::string& name, std::string tags, bool behind = false) {
    tags.resize(602);
    std::ignore = folder.write("in", float_wave_header(4, samples.size(), behind ? "" : chunk(name, tags)) +
                                         samples + (behind ? chunk(name, tags) : ""));
    return succeed({"render", "-", "out.wav", "--set", "input=ambix"}, "cat in |");
  };
  EXPECT_THAT(tagged("bext", "zTRK1=W\r\nzTRK2=Y\r\nzTRK3=Z\r\nzTRK4=X\r\n"), Not(HasSubstr("warning")));
  EXPECT_THAT(tagged("bext", "sTRK1=Amb W\r\nsTRK2=Amb X\r\nsTRK3=Amb Y\r\nsTRK4=Amb Z\r\n"),
              HasSubstr("input=fuma"));
  EXPECT_THAT(tagged("bext", "T=Rec Mode=Ambisonics A;"), HasSubstr("A-format"));
  std::string tracks;
  for (const std::string name : {"FLU", "FRD", "BLD", "BRU"})
    tracks += "<TRACK><NAME>" + name + "</NAME></TRACK>";
  EXPECT_THAT(tagged("iXML", tracks, true), HasSubstr("A-format"));
  std::filesystem::copy(folder.path("scene.wav"), folder.path("in.AMB"));
  EXPECT_THAT(said_of("in.AMB", "ambix"), HasSubstr("its ending .amb says FuMa"));
}

TEST_F(Takes, TheScalingOfAmbisonicsIsTold) {
  for (const std::string real : {"ambix", "n3d", "fuma"}) {
    write("in.wav", {simulated(real, 2)});
    for (const std::string set : {"ambix", "n3d", "fuma"})
      EXPECT_EQ(said_of("in.wav", set).find("add --set input=" + real) != std::string::npos, set != real)
          << real << " as " << set;
  }
}

TEST_F(Takes, SpareChannelsAreLeftOutAndMissingOnesAreSilent) {
  Channels ambix = simulated("ambix", 2);
  ambix.resize(12, std::vector<float>(kFrames, 0.5F));
  write("in.wav", {ambix});
  EXPECT_THAT(expect_left({"in.wav"}, "ambix"), HasSubstr("the first 9 are taken as order 2"));

  const Channels fuma = simulated("fuma", 3);
  for (const std::string present : {"WXY", "WXYUV", "WXYZUV", "WXYUVPQ", "WXYZUVPQ", "WXYZRSTUVPQ"}) {
    Channels mixed;
    for (const char letter : present) mixed.push_back(fuma[std::string("WXYZRSTUVKLMNOPQ").find(letter)]);
    write("in.amb", {mixed});
    SCOPED_TRACE(present);
    EXPECT_THAT(expect_left({"in.amb"}, "fuma"), HasSubstr("with the channels " + present + ";"));
  }
}

TEST_F(Takes, AForeignFormatIsNamedWithTheCommandThatConvertsIt) {
  std::ignore = simulated("ambix");
  ASSERT_EQ(
      run({"ffmpeg", "-v", "error", "-i", folder.path("scene.wav"), folder.path("it's $HOME.wv")}).exit_code,
      0);
  const std::string said = run(command({"render", "it's $HOME.wv", "out.wav"})).output;
  ASSERT_THAT(said, HasSubstr("WavPack"));
  const std::size_t start = said.find("ffmpeg");
  expect_left({"converted.wav"}, "ambix", said.substr(start, said.size() - start - 1) + " 2>/dev/null;");
}

TEST_F(Takes, FaultyAndMispatchedCapsulesAreNamed) {
  const Channels whole = simulated("em32");
  const auto said = [&](const Channels& capsules, const Command& more = {}) {
    write("in.wav", {capsules});
    return succeed(joined({"encode", "in.wav", "out.wav"}, more));
  };
  EXPECT_EQ(said(whole), "");
  Channels faulty = whole;
  std::ranges::fill(faulty[2], 0);
  for (float& sample : faulty[19]) sample = -sample;
  EXPECT_THAT(said(faulty), AllOf(HasSubstr("capsule 3 is dead"), HasSubstr("capsule 20 is inverted")));
  EXPECT_EQ(said(faulty, {"--set", "excluded_capsules=[3, 20]"}), "");

  Channels swapped = whole;
  std::swap_ranges(swapped.begin() + 8, swapped.begin() + 16, swapped.begin() + 16);
  EXPECT_THAT(said(swapped), HasSubstr("wrong order"));
  std::map<std::string, std::vector<float>> by_name;
  for (int c = 1; c <= 32; ++c) by_name[std::to_string(c)] = whole[c - 1];
  Channels merged;
  for (const auto& [name, channel] : by_name) merged.push_back(channel);
  EXPECT_THAT(said(merged), HasSubstr("the order 1, 10, 11"));
}

}  // namespace
}  // namespace sectord::harness
