#include "core/evaluation/purity.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "core/math/decibels.hpp"
#include "core/scene/sounds.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

TEST(Purity, TheMeasureFindsASideTone) {
  Signals tones(2, std::vector<float>(kRate / 4));
  scene::tone(440, kRate)(tones[0]);
  scene::tone(800, kRate)(tones[1]);
  for (float& sample : tones[1]) sample /= 100;
  EXPECT_NEAR(evaluation::beside_tones_db(tones, std::vector{440.0}, 2400, 9600), -40, 0.1);
}

TEST(Purity, TheParametricModeAddsLittleToTonesAndChords) {
  for (const RenderSettings& settings : {RenderSettings{.layout = system_h()},
                                         {.layout = system_h(), .profile = Profile::kLive},
                                         {.input = Ambisonics{3}, .layout = system_h()}}) {
    const evaluation::Purity purity = evaluation::purity(settings, 1);
    EXPECT_LT(purity.tone_db, -60);
    EXPECT_LT(purity.chord_db, -50);
    EXPECT_LT(purity.worst_chord_db, -30);
  }
}

TEST(Purity, TheSectorMethodAloneHoldsStillOnChords) {
  const evaluation::Purity purity = evaluation::purity({.layout = system_h(), .source_separation = 0}, 1);
  EXPECT_LT(purity.tone_db, -50);  // A step in gain between two bins leaves -51 dB.
  EXPECT_LT(purity.chord_db, -35);
  EXPECT_LT(purity.worst_chord_db, -18);
}

/// Every bus, one after another.
Signals on_all_buses(const RenderSettings& settings, const Signals& inputs) {
  const auto plan = design_plan(settings, kRate);
  const PerBus<int> counts = summary(*plan).bus_channels();
  Signals out(std::accumulate(counts.begin(), counts.end(), 0), std::vector<float>(inputs[0].size()));
  std::vector<const float*> from;
  std::vector<float*> to;
  for (const auto& channel : inputs) from.push_back(channel.data());
  for (auto& channel : out) to.push_back(channel.data());
  PerBus<std::span<float* const>> buses;
  for (int bus = 0, first = 0; bus < kBusCount; first += counts[bus++])
    buses[bus] = std::span(to).subspan(first, counts[bus]);
  Engine(plan).process_buses(from, buses, static_cast<int>(inputs[0].size()));
  return out;
}

TEST(FixedFilters, AreTheSameAtEveryMomentOfAHop) {
  constexpr int kShift = 37;
  constexpr int kFrames = kRate / 10;
  const Signals capsules =
      record({.sources = {{scene::tone(55, kRate), 30}, {scene::white_noise(1), -80, 20, 0, -20}},
              .mismatch_db = 0.5},
             kFrames);
  Signals later = capsules;
  for (std::vector<float>& channel : later) channel.insert(channel.begin(), kShift, 0);
  for (const Profile profile : {Profile::kStudio, Profile::kLive}) {
    for (const MicrophoneSettings& microphone :
         {MicrophoneSettings{}, {.encoding = Encoding::kZotter}, {.excluded = {7}}}) {
      // Stereo also has the filters that scatter the treble.
      const RenderSettings settings{.layout = horizontal({30, -30}),
                                    .mode = Mode::kLinear,
                                    .profile = profile,
                                    .microphone = microphone,
                                    .ambix_output = true,
                                    .sector_output = Preserve::kAmplitude,
                                    .binaural = {Binaural::Use::kMonitor, spherical_head()}};
      const Signals first = on_all_buses(settings, capsules);
      Signals second = on_all_buses(settings, later);
      for (std::size_t c = 0; c < first.size(); ++c) {
        std::transform(first[c].begin(), first[c].end(), second[c].begin() + kShift, second[c].begin(),
                       std::minus());
        ASSERT_LT(power_to_db(mean_square(std::span(second[c]).first(kFrames)) / mean_square(first[c])), -80)
            << c;
      }
    }
  }
}

TEST(FixedFilters, GiveTheBassTikhonovsFirstOrderInPhaseWithThePressure) {
  const double corner_hz = order_onset_hz(em32(), 1, 20) / 2;  // Where the noise peaks.
  for (const Profile profile : {Profile::kStudio, Profile::kLive}) {
    for (const double tone_hz : {25, 40, 60, 100, 200}) {
      const Signals out = on_all_buses({.layout = horizontal({0}), .profile = profile, .ambix_output = true},
                                       record({.sources = {{scene::tone(tone_hz, kRate), 90}}}, kRate / 2));
      const std::span pressure = std::span(out[1]).last(kRate / 5);
      const std::span left = std::span(out[2]).last(kRate / 5);
      const double droop = 1 / (1 + std::pow(corner_hz / tone_hz, 2));
      EXPECT_NEAR(power_to_db(mean_square(pressure)), scene::kSoundLevelDb, 0.05);
      for (std::size_t t = 0; t < left.size(); t += 97)
        ASSERT_NEAR(left[t], droop * pressure[t], 0.015 * db_to_gain(scene::kSoundLevelDb)) << tone_hz;
    }
  }
}

TEST(HeldNotes, ADeepNoteStaysPureThroughUnevenCapsules) {
  // These notes beat with their negative frequencies, and the last at about the rate of the observations.
  for (const double tone_hz : {60, 72, 84, 95}) {
    for (std::uint32_t seed = 1; seed <= 6; ++seed) {
      const Signals capsules = record({.sources = {{scene::tone(tone_hz, kRate), 70.0 * seed - 250, 15}},
                                       .mismatch_db = 0.2,
                                       .seed = seed},
                                      3 * kRate / 4);
      const Signals out = render({.layout = system_h()}, kRate, capsules);
      EXPECT_LT(evaluation::beside_tones_db(out, std::vector{tone_hz}, kRate / 2, kRate / 5), -60)
          << tone_hz << " Hz, seed " << seed;
    }
  }
}

TEST(HeldNotes, AreRenderedRightAfterTheCapsulesHaveComeOneByOne) {
  constexpr int kFrames = 5 * kRate / 2;
  const Layout stereo = horizontal({30, -30});
  for (const int step_ms : {11, 20, 40}) {
    Signals capsules = record({.sources = {{scene::tone(1000, kRate), -30}}}, kFrames);
    for (int q = 0; q < 32; ++q) std::fill_n(capsules[q].begin(), q * step_ms * kRate / 1000, 0.0F);
    const Signals out = render({.layout = stereo, .noise_boost_db = 10}, kRate, capsules);
    EXPECT_NEAR(level_db({out[1]}, kFrames - kRate / 5, kFrames - kRate / 10), 0, 0.5) << step_ms;
    EXPECT_LT(level_db({out[0]}, kFrames - kRate / 5, kFrames - kRate / 10), -25) << step_ms;
  }
}

TEST(HeldNotes, ANewNoteOrANewPlaceEndsTheHoldAtOnce) {
  constexpr int kHalf = kRate / 2;
  const auto note_in_half = [](int half, double frequency_hz) {
    std::vector<float> samples(2 * kHalf);
    scene::tone(frequency_hz, kRate)(std::span(samples).subspan(half * kHalf, kHalf));
    return scene::recording(samples);
  };
  for (const double next_hz : {700, 730}) {
    const Signals out =
        render({.layout = system_h(), .source_separation = 0}, kRate,
               record({.sources = {{note_in_half(0, 700), 90}, {note_in_half(1, next_hz), -30}}}, 2 * kHalf));
    const int soon = kHalf + kRate / 20;
    EXPECT_LT(angle_between_deg(energy_vector(system_h(), out, soon, soon + kRate / 50), unit_vector(-30, 0)),
              7);
    EXPECT_NEAR(level_db(out, soon, soon + kRate / 50), 0, 1);
  }
}

}  // namespace
}  // namespace sectord
