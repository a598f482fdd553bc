#include <gtest/gtest.h>

#include "core/scene/sounds.hpp"
#include "core/sources/treatments.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

const Layout kRing = horizontal({0, 45, 90, 135, 180, -135, -90, -45});

/// The last half second of each loudspeaker, in decibels. Source 1 is on the left, and another joins it on
/// the right.
std::vector<double> levels_db(const SourceGain& gain, std::optional<scene::Room> room = std::nullopt) {
  std::vector<float> later(kRate);
  scene::white_noise(2)(std::span(later).subspan(kRate / 5));
  const Signals inputs =
      record({.sources = {{scene::white_noise(1), 90}, {scene::recording(later), -90}}, .room = room}, kRate);
  std::vector<double> levels;
  for (const std::vector<float>& channel : render({.layout = kRing, .source_gains = {gain}}, kRate, inputs))
    levels.push_back(level_db({channel}, kRate / 2, kRate));
  return levels;
}

TEST(SourceGains, RaiseLowerSoloAndMoveOneSource) {
  const std::vector plain = levels_db({});
  const std::vector raised = levels_db({.id = 1, .gain_db = 40});
  EXPECT_NEAR(raised[2] - plain[2], kGreatestSourceGainDb, 0.7);
  EXPECT_NEAR(raised[6], plain[6], 0.7);
  EXPECT_NEAR(levels_db({.id = 1, .gain_db = -12})[2] - plain[2], -12, 1);
  const std::vector solo = levels_db({.id = 1, .solo = true});
  EXPECT_NEAR(solo[2], plain[2], 0.7);
  EXPECT_LT(solo[6] - plain[6], -25);
  const std::vector moved = levels_db({.id = 1, .place = Vec3{1, 0, 0}});
  EXPECT_NEAR(moved[0], plain[2], 1);
  EXPECT_LT(moved[2] - plain[2], -15);  // The top third of an octave is not separated.
}

TEST(SourceGains, ActInARoomToo) {
  const std::vector plain = levels_db({}, scene::Room());
  const std::vector lowered = levels_db({.id = 1, .gain_db = -12}, scene::Room());
  EXPECT_LT(lowered[2] - plain[2], -6);  // The reverberation from there stays.
  EXPECT_NEAR(lowered[6], plain[6], 1);
}

TEST(SourceGains, StayWithTheSourceAndEndGentlyWhenItIsLost) {
  Treatments treatments(2.5);
  const std::vector<SourceGain> cut{{.id = 7, .gain_db = -20}};
  TrackedSources sources{};
  const auto run = [&](int hops) {
    while (hops-- > 0) treatments.step(cut, sources);
    return treatments.gain(3);
  };
  sources[3] = {.id = 7, .direction = {0, 1, 0}};
  EXPECT_FLOAT_EQ(run(100), 0.1F);
  sources[3].direction = {0, -1, 0};
  EXPECT_FLOAT_EQ(run(1), 0.1F);
  sources[3].id = 0;
  EXPECT_LT(run(40), 0.4F);
  EXPECT_EQ(run(1200), 1);
  EXPECT_FALSE(treatments.any());
}

}  // namespace
}  // namespace sectord
