#include <gtest/gtest.h>

#include "core/array/gain_learner.hpp"
#include "core/math/decibels.hpp"
#include "core/scene/sounds.hpp"
#include "core/sphere/t_design.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

TEST(CapsuleDiameter, GivesTheMeanPressureOverTheDiaphragm) {
  Array wide = em32();
  wide.capsule_diameter_m = 0.014;
  wide.capsules = {{0, 90}};
  Array points = em32();
  points.capsules.clear();
  const double rim_deg = degrees(std::asin(0.007 / 0.042));
  for (const Vec3 point : spiral_grid(200000)) {
    if (elevation_deg(point) > 90 - rim_deg)
      points.capsules.push_back({azimuth_deg(point), elevation_deg(point)});
  }
  for (const Vec3 source : {unit_vector(0, 90), unit_vector(30, 10), unit_vector(0, -40)}) {
    std::complex<double> mean;
    for (const auto pressure : plane_wave_response(points, source, 14000))
      mean += pressure / static_cast<double>(points.capsules.size());
    EXPECT_LT(std::abs(plane_wave_response(wide, source, 14000)[0] - mean), 0.005);
  }
}

/// The gains in decibels after a minute of these signals, played over and over.
std::vector<double> learnt_db(const Signals& capsules, const std::vector<double>& trims) {
  const Framing framing = Framing::at_rate(kRate);
  const GainLearning design(em32(), trims, framing);
  GainLearner learner(design, framing);
  AnalysisBank bank(framing, 32, Prefilter(0, kRate));
  simd::Matrix hop(framing.hop, 32);
  for (int at = 0; at < 60 * kRate; at += framing.hop) {
    for (int q = 0; q < 32; ++q) {
      const float* samples = &capsules[q][at % capsules[q].size()];
      for (int t = 0; t < framing.hop; ++t)
        hop[t][q] = static_cast<float>(trims[q]) * learner.gains()[q] * samples[t];
    }
    learner.observe(bank.process(hop));
  }
  std::vector<double> gains_db(32);
  for (int q = 0; q < 32; ++q) gains_db[q] = gain_to_db(learner.gains()[q]);
  return gains_db;
}

TEST(GainLearning, FindsAMismatchAndLeavesATrimAlone) {
  Signals capsules =
      record({.sources = {{scene::white_noise(1), 40}}, .room = scene::Room{.decay_s = 0.3}}, kRate);
  for (const auto& [capsule, gain_db] : {std::pair(2, 1.5), {17, 1.5}, {8, -1.0}}) {
    for (float& sample : capsules[capsule]) sample *= db_to_gain(gain_db);
  }
  std::vector<double> trims(32, 1);
  trims[5] = db_to_gain(-3);
  const std::vector<double> gains_db = learnt_db(capsules, trims);
  EXPECT_EQ(gains_db[5], 0);
  // An eighth of a capsule's error is of orders 0 and 1, which are not learnt.
  for (int q = 0; q < 32; ++q) EXPECT_NEAR(gains_db[q], q == 2 || q == 17 ? -1.5 : q == 8 ? 1 : 0, 0.35) << q;
}

TEST(GainLearning, LearnsNothingFromTheCapsulesOwnNoise) {
  for (const double gain_db :
       learnt_db(record({.noise_db = -60, .mismatch_db = 1}, kRate), std::vector<double>(32, 1)))
    EXPECT_EQ(gain_db, 0);
}

TEST(GainLearning, GoesOnAcrossASwap) {
  Signals capsules = record({.sources = {{scene::tone(120, kRate), 90}}}, kRate);
  for (float& sample : capsules[0]) sample *= 1.3F;
  // The mismatch leaks into the second order, of which a wave has next to nothing at this frequency.
  const RenderSettings settings{.layout = horizontal({0}),
                                .mode = Mode::kLinear,
                                .microphone = {.learn_gains = true},
                                .ambix_output = true};
  Engine engine(design_plan(settings, kRate));
  const auto leak_db = [&] {
    std::vector<float> harmonic(kRate);
    std::vector<const float*> from;
    for (const auto& channel : capsules) from.push_back(channel.data());
    std::vector<float*> to(25);
    to[7] = harmonic.data();
    engine.process_buses(from, {{{}, to}}, kRate);
    return power_to_db(mean_square(std::span(harmonic).last(kRate / 10)));
  };
  const double first_db = leak_db();
  for (int second = 0; second < 7; ++second) std::ignore = leak_db();
  engine.swap(design_plan(settings, kRate));
  // Eight seconds of a 20 s time constant take 3.5 dB.
  EXPECT_NEAR(leak_db() - first_db, -3.5, 0.7);
}

TEST(GainLearning, SaysWhereItCannotWork) {
  const auto warnings = [](const Input& input, const std::vector<double>& trims_db) {
    return summary(*design_plan({.input = input,
                                 .layout = system_h(),
                                 .microphone = {.trims_db = trims_db, .learn_gains = true}},
                                kRate))
        .warnings.size();
  };
  const std::size_t usual = warnings(Ambisonics{1}, {});
  EXPECT_EQ(warnings(em32(), {1, -1}), usual);
  EXPECT_EQ(warnings(em32(), std::vector(32, 0.5)), usual + 1);
  EXPECT_EQ(warnings(array_on(t_design(2), 0.0147, 1, 0.5), {}), usual + 1);
}

}  // namespace
}  // namespace sectord
