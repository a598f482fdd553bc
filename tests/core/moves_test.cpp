// Controls that move while the engine plays, and crossfades that last.

#include "tests/reference/moves.hpp"

#include <gtest/gtest.h>

#include "core/scene/sounds.hpp"
#include "tests/reference/layouts.hpp"

namespace sectord {
namespace {

using namespace reference;

TEST(Moves, TakeNoRebuild) {
  for (const Move& move : moves()) {
    RenderSettings to{.layout = system_h()};
    move.set(to, 1);
    EXPECT_FALSE(needs_rebuild({.layout = system_h()}, to)) << move.name;
  }
  EXPECT_TRUE(needs_rebuild({.layout = system_h()}, {.layout = system_h(), .sector_order = 2}));
}

TEST(Motion, AControlIsHeardWithin30MsAndMakesNoZipperNoise) {
  for (const Move& move : moves()) {
    EXPECT_LT(response_ms(move, {.layout = system_h()}, 1000), 30) << move.name;
    // Bare steps of a hundredth would leave side tones at about -45 dB.
    EXPECT_LT(zipper_db(move, {.layout = system_h()}, 1000), -55) << move.name;
  }
}

TEST(Moves, EndWhereADesignWouldStart) {
  constexpr int kFrames = kRate / 2;
  const Signals field = plane_wave(Ambisonics{2}, unit_vector(20, 0), kFrames);
  for (const Mode mode : {Mode::kParametric, Mode::kLinear}) {
    RenderSettings settings{.input = Ambisonics{2}, .layout = system_h(), .mode = mode};
    Engine engine(design_plan(settings, kRate));
    settings.microphone.mounting.yaw_deg = 70;
    settings.direction_gains = {{90, 0, 180, -6}};
    engine.move(Controls(settings));
    Signals out(24, std::vector<float>(kFrames));
    process_period(engine, field, out, 0, kFrames);
    EXPECT_NEAR(azimuth_deg(energy_vector(system_h(), out, kFrames / 2, kFrames)), 90, 3);
    EXPECT_NEAR(level_db(out, kFrames / 2, kFrames), -6, 1);
  }
}

TEST(Moves, ALongCrossfadeIsHalfWayAtHalfTimeAndCanBeTakenOver) {
  const auto plan_on = [](int channel) {
    Layout layout = horizontal({0, 120, -120});
    layout.speakers[0].channel = channel;
    return design_plan({.input = Ambisonics{1}, .layout = layout, .profile = Profile::kLive}, kRate);
  };
  constexpr int kStep = kRate / 10;
  const Signals field = plane_wave(Ambisonics{1}, {1, 0, 0}, kStep);
  Engine engine(plan_on(1));
  Signals out(5, std::vector<float>(kStep));
  const auto play = [&](int steps) {
    for (int step = 0; step < steps; ++step) {
      process_period(engine, field, out, 0, kStep);
      EXPECT_NEAR(level_db(out, kStep / 2, kStep), 0, 1);
    }
  };
  const auto share = [&](int channel) { return mean_square(out[channel - 1]) / power(out, 0, kStep); };
  engine.swap(plan_on(4), std::nullopt, 2);
  play(11);
  EXPECT_NEAR(share(4), 0.5, 0.1);

  ASSERT_TRUE(engine.can_swap());
  engine.swap(plan_on(5), std::nullopt, 1);
  play(1);
  EXPECT_NEAR(share(4), 0.5, 0.15);
  play(11);
  EXPECT_GT(share(5), 0.97);
  EXPECT_EQ(share(1) + share(4), 0);
}

}  // namespace
}  // namespace sectord
