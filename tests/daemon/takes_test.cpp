#include <gtest/gtest.h>

#include <numbers>

#include "daemon/audio/relay_gate.hpp"
#include "daemon/takes/seam.hpp"
#include "io/sound/growing_wave.hpp"
#include "tests/harness/process.hpp"

namespace sectord {
namespace {

constexpr double kStep = 2 * std::numbers::pi * 100 / 48000;

std::vector<float> hum(int first, int frames) {
  std::vector<float> samples(frames);
  for (int i = 0; i < frames; ++i) samples[i] = static_cast<float>(std::cos(kStep * (first + i)));
  return samples;
}

float largest_step(const std::vector<float>& samples) {
  float largest = 0;
  for (std::size_t i = 1; i < samples.size(); ++i)
    largest = std::max(largest, std::abs(samples[i] - samples[i - 1]));
  return largest;
}

TEST(Seam, KeepsEverySampleOfWhatRunsOnAndHidesAJump) {
  Signals whole{hum(0, 480)}, cut = whole;
  takes::join(whole, {hum(480, 480)});
  EXPECT_EQ(whole[0], hum(0, 960));
  takes::join(cut, {hum(240, 480)});
  EXPECT_LT(largest_step(cut[0]), 2 * kStep);
}

TEST(RelayGate, FadesAheadOfAHoleAndAfterIt) {
  std::vector<float> stream = hum(0, 4 * 48000), heard;
  std::fill_n(stream.begin() + 96000, 48000, 0.0F);
  audio::RelayGate gate(48000);
  bool has_stopped = false;
  for (float* block = stream.data(); block < stream.data() + stream.size(); block += 256) {
    const float* const out = gate.process({&block, 1}, 256)[0];
    heard.insert(heard.end(), out, out + 256);
    has_stopped = has_stopped || (heard.size() > 96000 && gate.is_stopped());
  }
  EXPECT_LT(largest_step(heard), 2 * kStep);
  EXPECT_TRUE(has_stopped && !gate.is_stopped());
  EXPECT_FLOAT_EQ(heard.back(), stream[stream.size() - 1 - gate.delay_frames()]);
}

TEST(GrowingWave, TurnsIntoRf64ThatFfprobeReads) {
  const harness::Folder folder;
  io::GrowingWave file(folder.path("long.wav"), {32, 48000}, std::chrono::system_clock::now(), "");
  file.write_silence(48000L * 3600 - 1);
  file.write(std::vector<float>(32, 0.5F));
  file.publish();
  EXPECT_NE(harness::run({"ffprobe", folder.path("long.wav")}).output.find("Duration: 01:00:00.00"),
            std::string::npos);
  EXPECT_EQ(harness::run({"head", "-c", "4", folder.path("long.wav")}).output, "RF64");
}

}  // namespace
}  // namespace sectord
