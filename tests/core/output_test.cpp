#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "core/math/decibels.hpp"
#include "core/output/binaural.hpp"
#include "core/output/master.hpp"
#include "core/output/room.hpp"
#include "core/scene/fft.hpp"
#include "core/scene/sounds.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

constexpr int kFrames = kRate / 2;

struct Tuned {
  Layout layout;
  BassManagement bass;
  bool aligned;
  int sample_rate;
};

/// Each channel's response to an impulse on one panned loudspeaker.
Signals impulse_responses(const Tuned& tuned, int panned) {
  const RoomDesign design(tuned.layout, tuned.bass, tuned.aligned, tuned.sample_rate);
  Room room(design, design.gains(tuned.layout), 128);
  simd::Matrix hop(128, design.routing.rows());
  hop[0][panned] = 1;
  Signals responses(design.channel_count);
  for (int at = 0; at < 32768; at += 128) {
    const simd::ConstView channels = room.process(hop, {});
    for (int c = 0; c < channels.rows; ++c)
      responses[c].insert(responses[c].end(), channels[c], channels[c] + 128);
    hop.clear();
  }
  return responses;
}

std::complex<double> response_at(const std::vector<float>& response, double frequency_hz, int rate = kRate) {
  std::complex<double> sum;
  for (std::size_t t = 0; t < response.size(); ++t)
    sum += std::polar(1.0, -2 * kPi * frequency_hz * t / rate) * static_cast<double>(response[t]);
  return sum;
}

TEST(Room, AlignsDistancesAndAppliesTrimDelayAndPolarity) {
  Layout layout = horizontal({30, -30, 180});
  layout.speakers[0].distance_m = 6.86;
  layout.speakers[1] = {
      .name = "", .channel = 200, .distance_m = 3.43, .gain_db = -6, .delay_ms = 2.5, .inverted = true};
  const Signals near = impulse_responses({layout, {}, true, kRate}, 1);
  EXPECT_FLOAT_EQ(near[199][480 + 120], -0.5 * db_to_gain(-6));
  EXPECT_EQ(std::ranges::count_if(near, [](const auto& channel) { return mean_square(channel) > 0; }), 1);
  EXPECT_EQ(impulse_responses({layout, {}, true, kRate}, 0)[0][0], 1);
  EXPECT_EQ(impulse_responses({layout, {}, true, kRate}, 2)[2][0], 1);
  EXPECT_FLOAT_EQ(impulse_responses({layout, {}, false, kRate}, 1)[199][120], -db_to_gain(-6));
}

TEST(Room, EqualisersFollowTheirAnaloguePrototypes) {
  using enum EqBand::Type;
  struct Case {
    EqBand band;
    double frequency_hz, gain_db;
  };
  // With a Q of 1.414 a peak is an octave wide at half its height.
  for (const auto& [band, frequency_hz, gain_db] : {Case{{kPeak, 100, -9, 1.414}, 100, -9},
                                                    {{kPeak, 100, 9, 1.414}, 141.4, 4.5},
                                                    {{kPeak, 100, 9, 4}, 5000, 0},
                                                    {{kLowShelf, 400, 6}, 20, 6},
                                                    {{kLowShelf, 400, 6}, 400, 3},
                                                    {{kHighShelf, 2000, -8}, 2000, -4},
                                                    {{kHighShelf, 2000, -8}, 20000, -8},
                                                    {{kHighPass, 40}, 40, -3.01},
                                                    {{kHighPass, 80}, 20, -24.1},
                                                    {{kLowPass, 9000}, 9000, -3.01}}) {
    for (const int rate : {kRate, 192000}) {
      Layout layout = horizontal({30, -30});
      layout.speakers[1].eq = {band};
      EXPECT_NEAR(gain_to_db(std::abs(
                      response_at(impulse_responses({layout, {}, true, rate}, 1)[1], frequency_hz, rate))),
                  gain_db, 0.05)
          << frequency_hz;
    }
  }
}

TEST(Room, MainsAndSubwoofersSumFlatAndKeepTheirSide) {
  const Tuned design{system_h(), {.enabled = true, .crossover_hz = 100}, true, kRate};
  for (const auto& [panned, channel, left_share] : {std::tuple(0, 1, 1.0), {1, 2, 0}, {2, 3, 0.5}}) {
    const Signals out = impulse_responses(design, panned);
    for (const double frequency_hz : {20, 50, 80, 100, 125, 200, 1000, 15000}) {
      EXPECT_NEAR(gain_to_db(std::abs(response_at(out[channel - 1], frequency_hz) +
                                      response_at(out[3], frequency_hz) + response_at(out[9], frequency_hz))),
                  0, 0.01);
    }
    EXPECT_NEAR(std::abs(response_at(out[channel - 1], 50)), 1.0 / 17, 1e-3);
    EXPECT_NEAR(std::abs(response_at(out[3], 100)), left_share / 2, 1e-3);
  }
  EXPECT_EQ(impulse_responses({horizontal({30, -30}), {.enabled = true}, true, kRate}, 0)[0][0], 1)
      << "without a subwoofer the mains keep their bass";
}

TEST(Limiter, NeverPassesItsCeilingAndNeverClips) {
  const Framing framing = Framing::at_rate(kRate);
  Master master(framing, 2, {.limiter = {.ceiling_db = -6, .release_ms = 10}}, false);
  std::mt19937 random(1);
  simd::Matrix hop(2, framing.hop);
  float loudest = 0;
  std::vector<float> played(Limiter::lookahead_frames(framing));
  for (int at = 0; at < 4 * kRate; at += framing.hop) {
    for (int t = 0; t < framing.hop; ++t) {
      played.push_back(hop[0][t] =
                           random() % 900 == 0 ? std::pow(10.0F, random() % 300 / 100.0F - 0.4F) : 0.2F);
      hop[1][t] = 0.01F;
    }
    const simd::ConstView out = master.process(hop, 2);
    for (int t = at == 0 ? 16 : 0; t < framing.hop; ++t) {
      loudest = std::max(loudest, out[0][t]);
      ASSERT_NEAR(out[0][t] / out[1][t] * 0.01F / played[at + t], 1, 1e-4)
          << "both channels have one gain, at " << at + t;
    }
  }
  EXPECT_LE(loudest, db_to_gain(-6));
  EXPECT_GT(loudest, db_to_gain(-6.01));
}

TEST(Limiter, NeverSeesANan) {
  const Framing framing = Framing::at_rate(kRate);
  Master master(framing, 1, {.limiter = {}}, false);
  simd::Matrix hop(1, framing.hop);
  hop[0][3] = NAN;
  hop[0][9] = INFINITY;
  const simd::ConstView out = master.process(hop, 1);
  EXPECT_EQ(std::count(out[0], out[0] + framing.hop, 0.0F), framing.hop);
}

TEST(Limiter, HoldsALoudToneWithoutDistortion) {
  const Signals capsules = record({.sources = {{scene::tone(50, kRate), 90, 0, 0, 40}}}, 2 * kFrames);
  const Signals out = render({.layout = system_h()}, kRate, capsules, {});
  const auto steady = std::span(out[10]).subspan(kFrames, 9600);
  EXPECT_LE(std::ranges::max(out[10]), db_to_gain(-1));
  EXPECT_NEAR(power_to_db(2 * mean_square(steady)), -1, 0.2);
}

Signals play_tone(Engine& engine, const std::function<void()>& change) {
  const Signals capsules = record({.sources = {{scene::tone(200, kRate), 75}}}, 2 * kFrames);
  Signals out(24, std::vector<float>(2 * kFrames));
  process_period(engine, capsules, out, 0, kFrames);
  change();
  process_period(engine, capsules, out, kFrames, kFrames);
  EXPECT_TRUE(engine.settled());
  EXPECT_LT(worst_click_db(out, 200, kFrames / 2), -55);
  return out;
}

TEST(OutputStage, EveryChangeIsFreeOfClicks) {
  const auto plan = design_plan({.layout = system_h()}, kRate);
  RenderSettings changed{.layout = system_h(), .bass_management = {true, 150}};
  changed.layout.speakers[0].delay_ms = 202;
  changed.layout.speakers[10].inverted = true;
  changed.layout.speakers[10].eq = {{.frequency_hz = 200, .gain_db = -6}};
  Engine swapped(plan);
  const Signals out = play_tone(swapped, [&] { swapped.swap(design_plan(changed, kRate)); });
  EXPECT_GT(mean_square(std::span(out[3]).last(1000)), 0);

  Engine muted(plan);
  const Signals rest = play_tone(muted, [&] { muted.set_output({.muted_channels = 1}); });
  EXPECT_EQ(mean_square(std::span(rest[0]).last(1000)), 0);
  EXPECT_NEAR(level_db({rest[10]}, 2 * kFrames - 960, 2 * kFrames), -3, 0.5);

  Engine limited(plan);
  const Signals lowered = play_tone(limited, [&] { limited.set_output({.limiter = {.ceiling_db = -40}}); });
  EXPECT_NEAR(gain_to_db(std::ranges::max(std::span(lowered[0]).last(1000))), -40, 0.3);
  EXPECT_GT(limited.limited_frames(), kFrames / 2);
}

TEST(TestNoise, IsPinkAtItsLevelWhateverTheMasterGain) {
  for (const int rate : {44100, 96000}) {
    Engine engine(design_plan({.input = Ambisonics{1}, .layout = horizontal({30, -30})}, rate),
                  {.gain_db = 12});
    engine.play_noise({.channels = {2}, .level_db = -25, .seconds_each = 20});
    Signals out(2, std::vector<float>(1 << 19));
    process_period(engine, {}, out, 0, 1 << 19);
    EXPECT_EQ(mean_square(out[0]), 0);
    EXPECT_NEAR(power_to_db(mean_square(out[1])), -25, 0.3);
    const scene::Spectrum spectrum = scene::Fft(1 << 19).forward(out[1]);
    const auto octave_db = [&](double from_hz) {
      const auto first = static_cast<int>(from_hz / rate * (1 << 19));
      return power_to_db(std::accumulate(&spectrum[first], &spectrum[2 * first], 0.0,
                                         [](double sum, auto bin) { return sum + std::norm(bin); }));
    };
    for (const double from_hz : {45, 90, 180, 360, 1400, 2800, 5600, 10000})
      EXPECT_NEAR(octave_db(from_hz), octave_db(700), 1) << from_hz;
  }
}

TEST(TestNoise, FollowsASmallTrimButNoBoostMakesItUnsafe) {
  const EqBand shelf{EqBand::Type::kHighShelf, 2000, 20};
  for (const auto& [trim_db, eq, heard_db] :
       {std::tuple(3.0, std::vector<EqBand>{}, -17.0), std::tuple(20.0, std::vector<EqBand>{}, -14.0),
        std::tuple(0.0, std::vector{shelf, shelf}, -14.0)}) {
    Layout layout = horizontal({30, -30});
    layout.speakers[0].gain_db = trim_db;
    layout.speakers[0].eq = eq;
    Engine engine(design_plan({.input = Ambisonics{1}, .layout = layout}, kRate), {.limiter = {false}});
    engine.play_noise({.channels = {1}, .level_db = -20, .seconds_each = 20});
    Signals out(2, std::vector<float>(1 << 18));
    process_period(engine, {}, out, 0, 1 << 18);
    EXPECT_NEAR(power_to_db(mean_square(out[0])), heard_db, 0.7) << trim_db;
  }
}

TEST(TestNoise, WalksAndStopsByItself) {
  Engine engine(design_plan({.input = Ambisonics{1}, .layout = horizontal({30, -30, 0})}, kRate));
  engine.play_noise({.channels = {3, 1}, .seconds_each = 0.5, .alone = true});
  const Signals programme = plane_wave(Ambisonics{1}, unit_vector(-30, 0), 3 * kFrames);
  Signals out(3, std::vector<float>(3 * kFrames));
  for (int part = 0; part < 3; ++part) {
    const int at = part * kFrames;
    process_period(engine, programme, out, at, kFrames / 2);
    EXPECT_EQ(engine.noise_channel(), (std::array{3, 1, 0}[part]));
    process_period(engine, programme, out, at + kFrames / 2, kFrames / 2);
    const int sounding = std::array{2, 0, 1}[part];
    for (int c = 0; c < 3; ++c)
      EXPECT_EQ(level_db({out[c]}, at + 4000, at + kFrames - 4000) > -15, c == sounding) << part;
  }
  EXPECT_THROW(engine.play_noise({.channels = {1}, .level_db = -10}), std::invalid_argument);
  EXPECT_THROW(engine.play_noise({.channels = {1}, .seconds_each = NAN}), std::invalid_argument);
}

TEST(Binaural, GivesTheHeadsOwnCuesAtTheSourcesLevel) {
  const RenderSettings settings{
      .input = Ambisonics{3}, .layout = system_h(), .binaural = {Binaural::Use::kAsLayout, spherical_head()}};
  std::vector<float> click(2001);
  click.back() = 0.1;
  const Signals ears =
      render(settings, kRate, record({settings.input, kRate, {{scene::recording(click), 90}}}, 4096));
  ASSERT_EQ(ears.size(), 2);
  // A sphere's time difference in the bass is three radii of travel (Kuhn).
  EXPECT_NEAR(std::arg(response_at(ears[0], 300) / response_at(ears[1], 300)) / (2 * kPi * 300),
              3 * 0.0875 / 343, 5e-5);
  EXPECT_NEAR(std::ranges::max_element(ears[0]) - ears[0].begin(), 2000, 12);
  EXPECT_GT(mean_square(ears[0]), 2 * mean_square(ears[1]));
  EXPECT_NEAR(gain_to_db(std::abs(response_at(ears[0], 60)) / 0.1), -3, 1);

  RenderSettings all_round = settings;
  all_round.layout = headphone_layout();
  EXPECT_NEAR(
      level_db(render(all_round, kRate, diffuse_field(settings.input, kFrames)), kFrames / 4, kFrames), 0,
      1.5);
}

}  // namespace
}  // namespace sectord
