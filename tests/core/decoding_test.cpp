#include <gtest/gtest.h>

#include <numeric>

#include "core/layout/decoders.hpp"
#include "core/layout/speakers.hpp"
#include "core/math/decibels.hpp"
#include "core/plan/linear_design.hpp"
#include "core/scene/sounds.hpp"
#include "core/sectors/spatial_filter_bank.hpp"
#include "core/sphere/t_design.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

constexpr int kFrames = kRate / 4;
constexpr int kSettled = kRate / 20;

struct Decoding {
  explicit Decoding(RenderSettings wanted) : settings(std::move(wanted)) {}

  /// For a plane wave on ideal input.
  [[nodiscard]] std::vector<double> gains(Vec3 source, double frequency_hz) const {
    const RealMatrix wave =
        harmonics_matrix(front.order, {source}) * from_n3d(std::get<Ambisonics>(settings.input));
    const RealMatrix result = wave * real_part(design.matrix(framing.bin_from(frequency_hz)));
    return {result.values().begin(), result.values().end()};
  }

  /// The velocity vector with exponent 1, and the energy vector with 2.
  [[nodiscard]] Vec3 vector(Vec3 source, double frequency_hz, int exponent) const {
    std::vector<double> weights = gains(source, frequency_hz);
    for (double& weight : weights) weight = std::pow(weight, exponent);
    return 1 / std::accumulate(weights.begin(), weights.end(), 0.0) *
           std::inner_product(weights.begin(), weights.end(), speakers.begin(), Vec3{});
  }

  RenderSettings settings;
  Framing framing = Framing::at_rate(kRate);
  std::vector<Vec3> speakers = directions_of(panned_speakers(settings.layout));
  std::vector<std::string> warnings;
  FrontEnd front{settings, framing};
  LinearDesign design = design_linear(settings, front, Panner(speakers), framing, warnings);
};

TEST(LinearDecoding, IsBasicBelowTheHeadLimitAndMaxReAbove) {
  const Vec3 source = unit_vector(37, 0);
  const Decoding sphere(
      {.input = Ambisonics{3}, .layout = layout_of(t_design(7)), .decoder = DecoderMethod::kModeMatching});
  EXPECT_TRUE(sphere.warnings.empty());
  EXPECT_LT(length(sphere.vector(source, 500, 1) - source), 1e-6);
  EXPECT_LT(length(sphere.vector(source, 6000, 2) - 0.861 * source), 0.001);  // Moreau's Table 1.
  const Decoding ring({.input = Ambisonics{3},
                       .layout = horizontal({0, 45, 90, 135, 180, 225, 270, 315}),
                       .decoder = DecoderMethod::kModeMatching});
  EXPECT_LT(length(ring.vector(source, 500, 1) - source), 1e-6);
  EXPECT_LT(length(ring.vector(source, 6000, 2) - std::cos(kPi / 8) * source), 0.001);
  // The error is near -14 dB at kr = N (Ward and Abhayapala).
  for (int order = 1; order <= 7; ++order)
    EXPECT_NEAR(2 * kPi * head_limit_hz(order) / 343 * 0.089 / order, 1, 0.15);
}

TEST(LinearDecoding, ModeMatchingKeepsEveryDirectionWithin3Db) {
  std::vector<Vec3> sources = spiral_grid(60);
  sources.insert(sources.end(), {{0, 0, 1}, {0, 0, -1}, {-1, 0, 0}});
  const Layout octagon = horizontal({0, 45, 90, 135, 180, 225, 270, 315});
  std::vector<Vec3> sixteen(16);
  for (int l = 0; l < 16; ++l) sixteen[l] = unit_vector(22.5 * l, 3);
  const std::vector<std::pair<Layout, int>> cases{{horizontal({0, 120, 240}), 1},
                                                  {horizontal({45, -45, 135, -135}), 3},
                                                  {horizontal({0, 30, -30, 110, -110}), 3},
                                                  {horizontal({0, 30, -30, 90, -90, 135, -135}), 3},
                                                  {octagon, 1},
                                                  {octagon, 2},
                                                  {octagon, 3},
                                                  {layout_of(sixteen), 7},
                                                  {system_h(), 3}};
  for (const auto& [layout, order] : cases) {
    const Decoding decoding(
        {.input = Ambisonics{order}, .layout = layout, .decoder = DecoderMethod::kModeMatching});
    for (const double frequency_hz : {200, 700, 1400, 2000, 8000}) {
      for (const Vec3 source : sources) {
        ASSERT_NEAR(power_to_db(squared_norm(decoding.gains(source, frequency_hz))), 0, 3)
            << layout.speakers.size() << " loudspeakers, order " << order << ", " << frequency_hz << " Hz";
      }
    }
  }
}

TEST(LinearDecoding, AFirstOrderRingRebuildsTheLevelPartOfTheVelocity) {
  const Decoding square({.input = Ambisonics{1},
                         .layout = horizontal({45, -45, 135, -135}),
                         .decoder = DecoderMethod::kModeMatching});
  for (const Vec3 source : spiral_grid(20))
    EXPECT_LT(length(square.vector(source, 100, 1) - Vec3{source.x, source.y, 0}), 1e-6);
}

TEST(LinearDecoding, CrossoversAreFlat) {
  const Decoding decoding({.input = Ambisonics{4},
                           .layout = layout_of(t_design(9)),
                           .sector_orders = {{1, 0, 500}, {2, 500, 650}, {3, 650, 800}},
                           .decoder = DecoderMethod::kModeMatching});
  for (int frequency_hz = 0; frequency_hz < 8000; frequency_hz += 90)
    EXPECT_NEAR(power_to_db(squared_norm(decoding.gains(unit_vector(10, 20), frequency_hz))), 0, 0.01);
}

TEST(LinearDecoding, InPhaseHasNoLoudspeakerOutOfPhase) {
  for (const DecoderWeighting weighting : {DecoderWeighting::kInPhase, DecoderWeighting::kMaxRe}) {
    const Decoding decoding({.input = Ambisonics{3}, .layout = system_h(), .decoder_weighting = weighting});
    EXPECT_EQ(std::ranges::min(decoding.gains(unit_vector(70, 5), 1000)) >= 0,
              weighting == DecoderWeighting::kInPhase);
  }
}

TEST(LinearDecoding, ModeMatchingGivesWayWhereTheLayoutForbidsIt) {
  const Decoding stereo(
      {.input = Ambisonics{3}, .layout = horizontal({30, -30}), .decoder = DecoderMethod::kModeMatching});
  EXPECT_EQ(stereo.warnings.size(), 1);
  EXPECT_EQ(stereo.gains({0, 1, 0}, 500),
            Decoding({.input = Ambisonics{3}, .layout = horizontal({30, -30})}).gains({0, 1, 0}, 500));
  EXPECT_EQ(mode_matching_order(t_design(3), 4), 1);
}

TEST(SpatialFilterBank, MatchesHoldTable1) {
  const std::vector error_db{3.339, 1.053, 2.724, -0.754, 2.370, -0.112, 1.238, 1.807, 2.008, 1.768};
  const std::vector<std::size_t> counts{4, 6, 12, 12, 24, 24, 36, 48, 60, 70};
  for (int order = 1; order <= 10; ++order) {
    const SpatialFilterBank bank(order, Pattern::kMaxRe, Preserve::kAmplitude);
    EXPECT_EQ(bank.centres.size(), counts[order - 1]);
    EXPECT_NEAR(-gain_to_db(bank.gain), error_db[order - 1], 0.002) << order;
  }
}

TEST(SpatialFilterBank, PreservesAmplitudeOrEnergy) {
  for (const Pattern pattern : {Pattern::kMaxRe, Pattern::kCardioid, Pattern::kMaxDi}) {
    for (int order = 1; order <= kMaxOrder; ++order) {
      const RealMatrix wave = harmonics_matrix(order, {unit_vector(-71, 33)});
      const RealMatrix amplitudes = wave * SpatialFilterBank(order, pattern, Preserve::kAmplitude).beams;
      EXPECT_NEAR(std::accumulate(amplitudes.values().begin(), amplitudes.values().end(), 0.0), 1, 1e-8);
      EXPECT_NEAR(squared_norm((wave * SpatialFilterBank(order, pattern, Preserve::kEnergy).beams).values()),
                  1, 1e-8);
    }
  }
}

TEST(DirectionGains, ChangeNothingAtZero) {
  RealMatrix error = directional_filter({{90, 0, 60, 0}}, kMaxOrder);
  add_scaled(error, -1, RealMatrix::identity(error.rows()));
  EXPECT_LT(squared_norm(error.values()), 1e-14);
  const Signals capsules = plane_wave(em32(), {0, 1, 0}, kFrames);
  for (const Mode mode : {Mode::kParametric, Mode::kLinear}) {
    EXPECT_TRUE(render({.layout = system_h(), .mode = mode, .direction_gains = {{90, 0, 60, 0}}}, kRate,
                       capsules) == render({.layout = system_h(), .mode = mode}, kRate, capsules));
  }
}

TEST(DirectionGains, ActOnOneSourceAndLeaveAnother) {
  const Signals both =
      record({.sources = {{scene::white_noise(1), 0}, {scene::white_noise(2), 135, 30}}}, kFrames);
  const auto levels_db = [&](double gain_db) {
    const Signals out =
        render({.layout = system_h(), .direction_gains = {{135, 30, 50, gain_db}}}, kRate, both);
    return std::tuple(level_db({out[2]}, kSettled, kFrames), level_db({out[16]}, kSettled, kFrames));
  };
  const auto [front_db, back_db] = levels_db(0);
  for (const double gain_db : {-12, 6}) {
    EXPECT_NEAR(std::get<0>(levels_db(gain_db)), front_db, 0.5);
    EXPECT_NEAR(std::get<1>(levels_db(gain_db)), back_db + gain_db, 1);
  }
  const RenderSettings linear{.input = Ambisonics{4},
                              .layout = system_h(),
                              .mode = Mode::kLinear,
                              .direction_gains = {{180, 0, 140, -12}}};
  EXPECT_NEAR(
      level_db(render(linear, kRate, plane_wave(linear.input, {-1, 0, 0}, kFrames)), kSettled, kFrames), -12,
      1.5);
  EXPECT_NEAR(
      level_db(render(linear, kRate, plane_wave(linear.input, {1, 0, 0}, kFrames)), kSettled, kFrames), 0, 1);
}

TEST(DirectionGains, CanSilenceEverything) {
  for (const int areas : {1, 4}) {
    const RenderSettings settings{.layout = system_h(),
                                  .profile = Profile::kLive,
                                  .direction_gains = std::vector<DirectionGain>(areas, {0, 0, 360, -120})};
    const Signals out = render(settings, kRate, plane_wave(em32(), {0, 1, 0}, kFrames), {});
    EXPECT_LT(level_db(out, 0, kFrames), -70) << areas;
  }
}

TEST(Taps, CarryTheHarmonicsAndSectorsInStepWithTheLoudspeakers) {
  const auto plan =
      design_plan({.layout = system_h(), .ambix_output = true, .sector_output = Preserve::kAmplitude}, kRate);
  ASSERT_EQ(summary(*plan).bus_channels(), (PerBus<int>{24, 25, 12}));
  const Signals capsules = record({.sources = {{scene::tone(3500, kRate), 50, 20}}}, kFrames);
  Signals out(37, std::vector<float>(kFrames));
  std::vector<const float*> from;
  std::vector<float*> to;
  for (const auto& channel : capsules) from.push_back(channel.data());
  for (auto& channel : out) to.push_back(channel.data());
  Engine(plan, {.mute = true})
      .process_buses(from, {{{}, std::span(to).first(25), std::span(to).last(12)}}, kFrames);
  std::vector<float> tone(kFrames);
  scene::tone(3500, kRate)(tone);
  const std::vector<double> gains = harmonics_sn3d(3, unit_vector(50, 20));
  const double amplitude = std::sqrt(2) * db_to_gain(scene::kSoundLevelDb);
  for (int t = 2 * kSettled; t < 2 * kSettled + 50; ++t) {
    const double pressure = tone[t - summary(*plan).latency_frames];
    for (int k = 0; k < 16; ++k) ASSERT_NEAR(out[k][t], gains[k] * pressure, 0.08 * amplitude) << k;
    double sum = 0;
    for (int j = 25; j < 37; ++j) sum += out[j][t];
    ASSERT_NEAR(sum, out[0][t], 1e-4 * amplitude);
  }
}

}  // namespace
}  // namespace sectord
