#include <gtest/gtest.h>

#include "core/math/decibels.hpp"
#include "core/scene/sounds.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

constexpr int kFrames = 3 * kRate / 2;

/// The level at which a sound is in the last second of a channel, by least squares.
double share_db(const std::vector<float>& channel, const scene::Sound& sound) {
  std::vector<float> dry(channel.size());
  sound(dry);
  double product = 0;
  for (std::size_t t = dry.size() - kRate; t < dry.size(); ++t) product += channel[t] * dry[t];
  return gain_to_db(std::abs(product) / kRate / mean_square(std::span(dry).last(kRate)));
}

Signals beams_of(const scene::Scene& scene, const std::vector<Beam>& beams, int frames = kFrames) {
  return render({.input = scene.receiver, .layout = horizontal({30, -30}), .beams = beams}, kRate,
                record(scene, frames), {}, kBeamBus);
}

TEST(Beams, KeepOneTalkerAndDropAnotherSixtyDegreesAway) {
  for (const Input& input : {Input(em32()), Input(Ambisonics{3})}) {
    const Signals beams =
        beams_of({.receiver = input,
                  .sources = {{scene::voice(kRate, 1), 20}, {scene::voice(kRate, 2), -40}},
                  .mismatch_db = 0.5},
                 {{.azimuth_deg = 25}, {.azimuth_deg = -40, .gain_db = -6}, {.mute = true}});
    EXPECT_NEAR(share_db(beams[0], scene::voice(kRate, 1)), 0, 1.5);
    EXPECT_LT(share_db(beams[0], scene::voice(kRate, 2)), -21);
    EXPECT_NEAR(share_db(beams[1], scene::voice(kRate, 2)), -6, 1.5);
    EXPECT_EQ(mean_square(beams[2]), 0);
  }
}

TEST(Beams, KeepTheLevelOfEveryFrequency) {
  for (const double hz : {100, 400, 2000, 5500, 7000, 12000}) {
    const Signals beam = beams_of({.sources = {{scene::tone(hz, kRate), 70, 20}}}, {{70, 20}}, kRate / 3);
    EXPECT_NEAR(level_db(beam, kRate / 6, kRate / 4), 0, 1.5) << hz;
  }
}

TEST(Beams, FollowASourceOrWhoeverTalks) {
  const Signals moving =
      beams_of({.sources = {{scene::white_noise(1), 0, 0, 50}}}, {{.follow = Beam::Follow::kSource}, {}});
  EXPECT_NEAR(level_db({moving[0]}, kFrames - 9600, kFrames - 4800), -1.5, 1.5);  // It ends at 17 kHz.
  EXPECT_LT(level_db({moving[1]}, kFrames - 9600, kFrames - 4800), -20);

  std::vector<float> first(kRate / 2), second(kFrames);
  scene::white_noise(1)(first);
  scene::white_noise(2)(std::span(second).subspan(first.size()));
  const Signals turns =
      beams_of({.sources = {{scene::recording(first), 100}, {scene::recording(second), -60}}},
               {{.follow = Beam::Follow::kTalker}});
  for (const int from : {kRate / 4, kRate}) EXPECT_NEAR(level_db(turns, from, from + 9600), -1.5, 1.5);
}

}  // namespace
}  // namespace sectord
