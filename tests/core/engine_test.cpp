#include <gtest/gtest.h>

#include "core/scene/sounds.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

constexpr int kFrames = kRate / 2;

Signals silence(int channels, int frames) { return Signals(channels, std::vector<float>(frames)); }

Signals busy_room(int frames) {
  return record({.sources = {{scene::voice(kRate, 1), 40}, {scene::white_noise(2), -70, 20, 90, -10}},
                 .room = scene::Room{.decay_s = 0.2}},
                frames);
}

TEST(Engine, OutputIsBitIdenticalForEveryPeriod) {
  const Signals capsules = busy_room(kFrames);
  const auto plan = design_plan({.layout = system_h()}, kRate);
  const auto played_in = [&](int period) {
    Engine engine(plan);
    Signals out = silence(24, kFrames);
    for (int at = 0; at < kFrames; at += period)
      process_period(engine, capsules, out, at, std::min(period, kFrames - at));
    return out;
  };
  const Signals whole = played_in(kFrames);
  ASSERT_GT(level_db(whole, 0, kFrames), -10);
  for (const int period : {1, 16, 32, 48, 64, 128, 256, 441, 512, 1024, 2048, 4096, 8192})
    EXPECT_TRUE(played_in(period) == whole) << period;
}

TEST(Engine, AClickComesOutAfterTheStatedLatency) {
  for (const int rate : {44100, 48000, 96000}) {
    for (const Profile profile : {Profile::kStudio, Profile::kLive}) {
      for (const Mode mode : {Mode::kParametric, Mode::kLinear}) {
        const auto plan = design_plan({.layout = system_h(), .mode = mode, .profile = profile}, rate);
        std::vector<float> click(2001);
        click.back() = 1;
        Signals out = silence(24, 8000);
        Engine engine(plan);
        process_period(engine, record({em32(), rate, {{scene::recording(click), 90}}}, 8000), out, 0, 8000);
        EXPECT_EQ(std::ranges::max_element(out[10]) - out[10].begin(), 2000 + summary(*plan).latency_frames);
        EXPECT_LE(1000.0 * summary(*plan).latency_frames / rate, profile == Profile::kLive ? 12 : 32);
      }
    }
  }
}

TEST(Engine, InvalidSamplesNeverComeOutAndLeaveNoTrace) {
  const Signals clean_capsules = busy_room(2 * kFrames);
  Signals capsules = clean_capsules;
  std::fill_n(capsules[3].begin() + 1000, 500, NAN);
  capsules[9][3000] = INFINITY;
  capsules[20][3001] = -3e38F;
  capsules[21][3002] = 999;
  // A track averages for seconds, so it keeps the few sightings that it missed: a degree is -30 dB.
  for (const auto& [separation, trace_db] : {std::pair(0.0, -50), {1.0, -30}}) {
    const RenderSettings settings{.layout = system_h(), .source_separation = separation};
    const Signals clean = render(settings, kRate, clean_capsules);
    Signals out = render(settings, kRate, capsules);
    EXPECT_TRUE(std::isfinite(level_db(out, 0, 2 * kFrames)));
    for (std::size_t c = 0; c < out.size(); ++c)
      std::ranges::transform(out[c], clean[c], out[c].begin(), std::minus());
    EXPECT_LT(level_db(out, 3 * kFrames / 2, 2 * kFrames), trace_db);
  }

  Engine engine(design_plan({.layout = system_h()}, kRate));
  Signals none;
  process_period(engine, capsules, none, 0, kFrames);
  EXPECT_EQ(engine.invalid_samples(), 502);
}

TEST(Engine, SoundDecaysToExactSilence) {
  Engine engine(design_plan({.layout = system_h()}, kRate));
  Signals out = silence(24, 3 * kFrames);
  process_period(engine, busy_room(kFrames), out, 0, kFrames);
  process_period(engine, {}, out, kFrames, 2 * kFrames);
  for (const std::vector<float>& channel : out) EXPECT_EQ(mean_square(std::span(channel).last(1000)), 0);
}

/// Plays a tone, makes a change halfway, and checks the whole output for clicks.
Signals play_through(const std::function<void(Engine&)>& change) {
  constexpr double kToneHz = 1000;
  const Signals capsules = record({.sources = {{scene::tone(kToneHz, kRate), 70, 10}}}, kFrames);
  Engine engine(design_plan({.layout = system_h()}, kRate));
  Signals out = silence(24, kFrames);
  process_period(engine, capsules, out, 0, kFrames / 2);
  change(engine);
  EXPECT_FALSE(engine.settled());
  process_period(engine, capsules, out, kFrames / 2, kFrames / 2);
  EXPECT_TRUE(engine.settled());
  EXPECT_LT(worst_click_db(out, kToneHz, kFrames / 4), -60);
  return out;
}

TEST(Engine, ASwapHasNoGapOrClick) {
  const std::vector<RenderSettings> changes{{.layout = horizontal({30, -30})},
                                            {.layout = system_h(), .mode = Mode::kLinear},
                                            {.layout = system_h(), .profile = Profile::kLive},
                                            {.layout = system_h(), .noise_boost_db = 3},
                                            {.layout = system_h(), .sector_order = 1},
                                            {.layout = system_h(),
                                             .direct_diffuse_balance = 0.5,
                                             .parametric_blend = 0.5,
                                             .averaging_ms = 200,
                                             .decorrelation = 0},
                                            {.layout = system_h(), .sector_pattern = Pattern::kCardioid}};
  for (const RenderSettings& next : changes) {
    const Signals out = play_through([&](Engine& engine) { engine.swap(design_plan(next, kRate)); });
    for (int at = kFrames / 4; at + 96 <= kFrames; at += 96)
      ASSERT_NEAR(level_db(out, at, at + 96), 0, 1.5) << &next - changes.data();
    for (int c = next.layout.channel_count(); c < 24; ++c) EXPECT_EQ(out[c].back(), 0);
  }
}

TEST(Engine, GainAndMuteRampToTheirValues) {
  const Signals lowered = play_through([](Engine& engine) { engine.set_output({.gain_db = -12}); });
  EXPECT_NEAR(level_db(lowered, kFrames - 960, kFrames) - level_db(lowered, kFrames / 2 - 960, kFrames / 2),
              -12, 0.05);
  const Signals muted = play_through([](Engine& engine) { engine.set_output({.mute = true}); });
  for (const std::vector<float>& channel : muted) EXPECT_EQ(mean_square(std::span(channel).last(1000)), 0);
}

TEST(Engine, ALateReaderIsToldWhatItLost) {
  Engine engine(design_plan({.layout = system_h()}, kRate));
  Signals none;
  process_period(engine, {}, none, 0, 100 * 1024);
  MeterFrame frame;
  int frames = 0;
  while (engine.read_meters(frame)) ++frames;
  process_period(engine, {}, none, 0, 1024);
  ASSERT_TRUE(engine.read_meters(frame));
  EXPECT_GT(frame.dropped_before, 0);
  EXPECT_EQ(frames + frame.dropped_before, 100);
}

TEST(Engine, RefusesWhatCannotBeRendered) {
  EXPECT_THROW((void)design_plan({.layout = {}}, kRate), std::invalid_argument);
  EXPECT_THROW((void)design_plan({.layout = system_h()}, 4000), std::invalid_argument);
  EXPECT_THROW((void)design_plan({.layout = system_h(), .noise_boost_db = NAN}, kRate),
               std::invalid_argument);
  EXPECT_THROW((void)design_plan({.input = Ambisonics{8}, .layout = system_h()}, kRate),
               std::invalid_argument);
}

}  // namespace
}  // namespace sectord
