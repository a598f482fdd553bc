#include <gmock/gmock.h>

#include "core/math/decibels.hpp"
#include "core/measurement/spot_finder.hpp"
#include "core/scene/sounds.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

std::vector<float> samples_of(const scene::Sound& sound, int frames, int early_frames = 0) {
  std::vector<float> samples(frames + early_frames);
  sound(samples);
  return {samples.begin() + early_frames, samples.end()};
}

Signals alone(const std::vector<float>& spot) {
  Signals inputs(32, std::vector<float>(spot.size()));
  inputs.push_back(spot);
  return inputs;
}

TEST(Spots, LandWithTheirGainPolarityAndDelay) {
  const std::vector<float> noise = samples_of(scene::white_noise(1), kRate / 4);
  RenderSettings settings{
      .layout = horizontal({0, 90, 180, -90}), .ambix_output = true, .spots_in_ambix = true};
  settings.spots = {{.azimuth_deg = 90, .gain_db = -6, .delay_ms = 10, .inverted = true}};
  for (const Profile profile : {Profile::kStudio, Profile::kLive}) {
    settings.profile = profile;
    const Signals speakers = render(settings, kRate, alone(noise));
    const Signals ambix = render(settings, kRate, alone(noise), {}, kAmbixBus);
    for (int t = 4800; t < 4900; ++t) {
      const double expected = -db_to_gain(-6) * noise[t - 480];
      EXPECT_NEAR(speakers[1][t], expected, 1e-5);
      // From the left, SN3D has W = Y = 1, X = 0, and sqrt(3) / 2 cos(2 azimuth) in its ninth channel.
      EXPECT_NEAR(ambix[0][t] + ambix[1][t] + ambix[3][t], 2 * expected, 1e-5);
      EXPECT_NEAR(ambix[8][t], -std::sqrt(0.75) * expected, 1e-5);
    }
  }
}

TEST(Spots, AddUpInPhaseWithTheField) {
  Signals inputs = record({.sources = {{scene::white_noise(1), 0}}}, kRate / 2);
  inputs.push_back(samples_of(scene::white_noise(1), kRate / 2));
  const Signals sum = render({.layout = system_h(), .spots = {{}}}, kRate, inputs);
  EXPECT_NEAR(level_db(sum, kRate / 4, kRate / 2), 6, 0.7);
}

TEST(Spots, KeepTheirEnergyWhenWideAndLoseTheirBass) {
  const auto heard = [](const Spot& spot, double hz) {
    return render({.layout = horizontal({0, 90, 180, -90}), .spots = {spot}}, kRate,
                  alone(samples_of(scene::tone(hz, kRate), kRate / 2)));
  };
  for (const std::vector<float>& channel : heard({.width_deg = 360}, 1000))
    EXPECT_NEAR(level_db({channel}, kRate / 4, kRate / 2), -6, 0.2);
  EXPECT_NEAR(level_db(heard({.high_pass_hz = 200}, 100), kRate / 4, kRate / 2), -10 * std::log10(1 + 16),
              0.1);
  EXPECT_EQ(power(heard({.mute = true}, 100), 0, kRate / 2), 0);
}

TEST(Spots, MoveWithoutSteps) {
  RenderSettings settings{.layout = system_h()};
  settings.spots.resize(1);
  const RenderSettings first = settings;
  const Signals inputs = alone(samples_of(scene::tone(200, kRate), kRate));
  Signals out(24, std::vector<float>(kRate));
  Engine engine(design_plan(settings, kRate));
  for (int at = 0, turn = 0; at < kRate; at += 4800, ++turn) {
    settings.spots[0] = {.azimuth_deg = 70.0 * turn,
                         .delay_ms = 2.5 * (turn % 3),
                         .inverted = turn % 4 == 3,
                         .mute = turn == 6};
    EXPECT_FALSE(needs_rebuild(first, settings));
    engine.move(Controls(settings));
    process_period(engine, inputs, out, at, 4800, 1);
  }
  EXPECT_LT(worst_click_db(out, 200, 4800), -60);
}

TEST(Spots, FollowTheirSource) {
  Signals inputs = record({.sources = {{scene::white_noise(1), 10, 0, 40, -40}}}, 2 * kRate);
  inputs.push_back(samples_of(scene::white_noise(2), 2 * kRate));
  const Signals out = render({.layout = system_h(), .spots = {{.follows = true}}}, kRate, inputs);
  EXPECT_NEAR(azimuth_deg(energy_vector(system_h(), out, 2 * kRate - 4800, 2 * kRate)), 88, 5);
}

TEST(SpotFinder, FindsDelayAndDirectionInALiveRoomAmongOthers) {
  constexpr int kFrames = 4 * kRate;
  constexpr int kAhead = 700;
  const Signals inputs = record({.sources = {{scene::voice(kRate, 1), 35, 10, 0, 0, 3},
                                             {scene::voice(kRate, 2), -50, 0, 0, 0, 3},
                                             {scene::plucks(kRate, 3), 120, 20, 0, 0, 3}},
                                 .room = scene::Room{.decay_s = 1},
                                 .noise_db = -70,
                                 .mismatch_db = 0.5},
                                kFrames);
  std::vector<float> spot = samples_of(scene::voice(kRate, 1), kFrames, kAhead);
  const std::vector<float> bleed = samples_of(scene::voice(kRate, 2), kFrames, 200);
  for (int t = 0; t < kFrames; ++t) spot[t] += 0.15F * bleed[t];
  const measurement::Pickup pickup({.layout = system_h(), .microphone = {.mounting = {.yaw_deg = 20}}},
                                   kRate);
  const auto [direction, delay_ms] = measurement::find_spot(pickup, inputs, spot);
  EXPECT_NEAR(delay_ms, 1000.0 * kAhead / kRate, 0.1);
  EXPECT_LT(degrees(std::acos(dot(direction, unit_vector(55, 10)))), 3);
  EXPECT_THAT(
      [&] { return measurement::find_spot(pickup, inputs, samples_of(scene::voice(kRate, 9), kFrames)); },
      testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("nothing that clearly matches")));
}

}  // namespace
}  // namespace sectord
