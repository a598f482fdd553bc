#include <gtest/gtest.h>

#include <random>

#include "core/array/zotter.hpp"
#include "core/evaluation/score.hpp"
#include "core/evaluation/trial.hpp"
#include "core/math/decibels.hpp"
#include "core/plan/front_end.hpp"
#include "core/scene/receiver.hpp"
#include "core/scene/sounds.hpp"
#include "core/sectors/capsule_analyser.hpp"
#include "core/sphere/t_design.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

constexpr int kFrames = kRate / 4;
constexpr int kSettled = kRate / 20;
constexpr Framing kFine{kRate, 1024, 4096};

RenderSettings with(MicrophoneSettings microphone, Input input = em32()) {
  return {.input = std::move(input), .layout = system_h(), .microphone = std::move(microphone)};
}

/// The most that a harmonic of this order raises capsule noise, below aliasing.
double peak_noise_db(const EncoderDesign& design, int order) {
  double peak = 0;
  for (int bin = 0; bin < kFine.bin_from(5199); ++bin) {
    const ComplexMatrix matrix = design.matrix(bin);
    for (int k = order * order; k < harmonic_count(order); ++k) {
      double power = 0;
      for (int q = 0; q < matrix.rows(); ++q) power += std::norm(matrix(q, k));
      peak = std::max(peak, power);
    }
  }
  return power_to_db(peak);
}

TEST(Encoders, PeakAtTheNoiseBoost) {
  for (const double boost_db : {5.0, 10.0, 20.0}) {
    for (const MicrophoneSettings& microphone :
         {MicrophoneSettings{}, {.excluded = {7}}, {.encoding = Encoding::kZotter}}) {
      RenderSettings settings = with(microphone);
      settings.noise_boost_db = boost_db;
      const FrontEnd front(settings, kFine);
      for (int order = 1; order <= 4; ++order)
        EXPECT_NEAR(std::max(peak_noise_db(front.weighted, order), peak_noise_db(front.plain, order)),
                    boost_db, 0.4)
            << order << " " << front.has_order_weights;
    }
  }
}

TEST(Zotter, HisFiveSetsGiveHisFiveBoosts) {
  double top_energy = 0;  // Which eq. 6.26 leaves out.
  for (int n = 0; n <= 4; ++n)
    top_energy += (2 * n + 1) * std::pow(std::legendre(n, std::cos(radians(137.9 / 5.51))), 2);
  for (const int boost_db : {0, 5, 10, 15, 20}) {
    const FrontEnd front(
        with({.encoding = Encoding::kZotter, .cut_on_hz = zotter::published_cut_ons_hz(boost_db)}), kFine);
    double peak = 0;
    for (int bin = 1; bin < kFine.bins(); ++bin) {
      double sum = 0;
      for (const auto filter : front.weighted.filters.row(bin)) sum += std::norm(filter);
      peak = std::max(peak, sum * std::norm(modal_strengths(em32(), 0, bin * kFine.bin_hz())[0]));
    }
    EXPECT_NEAR(power_to_db(peak / top_energy), boost_db, 1.05);
  }
}

TEST(Zotter, BandsAreEquallyLoudAndHaveNoPhaseOfTheirOwn) {
  const FrontEnd front(with({.encoding = Encoding::kZotter, .cut_on_hz = zotter::published_cut_ons_hz(20)}),
                       kFine);
  for (int bin = 1; bin < kFine.bins(); bin += 7) {
    const auto strengths = modal_strengths(em32(), 4, bin * kFine.bin_hz());
    double energy = 0;
    for (int k = 0; k < 25; ++k) {
      const auto response = front.weighted.filters(bin, k) * strengths[order_of(k)];
      EXPECT_NEAR(response.imag(), 0, 1e-9);
      energy += std::norm(response);
    }
    EXPECT_NEAR(power_to_db(energy), 9.26 - 0.5, 0.55)
        << bin;  // Unlike bands add to a little less in a crossover.
  }
}

TEST(Zotter, TheCapsuleEqualiserShelvesEveryMode) {
  for (const Mode mode : {Mode::kParametric, Mode::kLinear}) {
    for (const auto& [tone_hz, gain_db] :
         {std::pair(120.0, -5.0), {500, -2.5}, {1580, 0}, {5000, 2.5}, {15000, 5}}) {
      const Signals capsules = record({.sources = {{scene::tone(tone_hz, kRate), 30}}}, kFrames);
      const auto level = [&](bool on) {
        return level_db(render({.layout = system_h(), .mode = mode, .microphone = {.em32_equaliser = on}},
                               kRate, capsules),
                        kSettled, kFrames - kSettled);
      };
      EXPECT_NEAR(level(true) - level(false), gain_db, 0.3) << tone_hz;
    }
  }
}

Vec3 heard_from(const RenderSettings& settings, const Signals& inputs) {
  return energy_vector(settings.layout, render(settings, kRate, inputs), kSettled, kFrames);
}

TEST(Mounting, TurnsTheSceneAsTheMicrophoneIsTurned) {
  using enum Mounting::Position;
  struct Case {
    Mounting mounting;
    Vec3 own, in_room;
  };
  for (const auto& [mounting, own, in_room] : {Case{{.yaw_deg = 90}, {1, 0, 0}, {0, 1, 0}},
                                               {{.pitch_deg = 30}, {1, 0, 0}, unit_vector(0, 30)},
                                               {{.roll_deg = 30}, {0, 1, 0}, unit_vector(90, 30)},
                                               {{kUpsideDown}, unit_vector(45, -30), unit_vector(-45, 30)},
                                               {{kEndFire}, {0, 0, 1}, {1, 0, 0}},
                                               {{kEndFire, 60}, {0, 0, 1}, unit_vector(60, 0)},
                                               {{kEndFire}, {-1, 0, 0}, {0, 0, 1}}}) {
    for (const Input& input : {Input(em32()), Input(Ambisonics{3})}) {
      EXPECT_LT(
          angle_between_deg(heard_from(with({.mounting = mounting}, input), plane_wave(input, own, kFrames)),
                            in_room),
          2);
    }
  }
}

TEST(Ambisonics, FumaAndN3dAreReadByTheirDefinitions) {
  const double a = radians(40);
  const double e = radians(25);
  const double c = std::cos(e);
  const double s = std::sin(e);
  const double l = std::sqrt(135 / 256.0) * c * (5 * s * s - 1);
  const double n = std::sqrt(27 / 4.0) * s * c * c;
  RealMatrix fuma(1, 16);
  std::ranges::copy(std::vector{std::sqrt(0.5), std::cos(a) * c, std::sin(a) * c, s, (3 * s * s - 1) / 2,
                                std::cos(a) * 2 * s * c, std::sin(a) * 2 * s * c, std::cos(2 * a) * c * c,
                                std::sin(2 * a) * c * c, s * (5 * s * s - 3) / 2, l * std::cos(a),
                                l * std::sin(a), n * std::cos(2 * a), n * std::sin(2 * a),
                                std::cos(3 * a) * c * c * c, std::sin(3 * a) * c * c * c},
                    fuma.values().begin());
  RealMatrix error = fuma * to_n3d({3, AmbisonicFormat::kFuma});
  add_scaled(error, -1, harmonics_matrix(3, {unit_vector(40, 25)}));
  EXPECT_LT(squared_norm(error.values()), 1e-20);
  EXPECT_EQ(to_n3d({2, AmbisonicFormat::kN3d}), RealMatrix::identity(9));
  const Ambisonics input{2, AmbisonicFormat::kFuma};
  EXPECT_LT(angle_between_deg(heard_from(with({}, input), plane_wave(input, {0, 1, 0}, kFrames)), {0, 1, 0}),
            1);
}

TEST(Arrays, OtherShapesPlaceAPlaneWave) {
  Array tetrahedron = array_on(t_design(2), 0.0147, 1);
  Array open = array_on(t_design(7), 0.05, 3);
  tetrahedron.baffle = open.baffle = Baffle::kOpen;
  tetrahedron.directivity = open.directivity = 0.5;
  EXPECT_NEAR(std::abs(plane_wave_response(open, -1 * t_design(7)[0], 7000)[0]), 0, 1e-5);
  EXPECT_NEAR(std::abs(plane_wave_response(open, t_design(7)[0], 7000)[0]), 1, 1e-5);
  for (const Array& array :
       {tetrahedron, open, array_on(t_design(5), 0.04, 2), array_on(spiral_grid(64), 0.042, 6)}) {
    for (const double tone_hz : {200, 2000, 10000}) {
      const Signals out = render(with({}, array), kRate,
                                 record({array, kRate, {{scene::tone(tone_hz, kRate), 75, 15}}}, kFrames));
      SCOPED_TRACE(testing::Message() << array.capsules.size() << " capsules, " << tone_hz);
      // A tetrahedron's four levels give only a rough direction above aliasing.
      EXPECT_LT(angle_between_deg(energy_vector(system_h(), out, kSettled, kFrames), unit_vector(75, 15)),
                array.order == 1 && tone_hz > 5000 ? 20 : 7);
      EXPECT_NEAR(level_db(out, kSettled, kFrames), 0, 1.5);
    }
  }
}

TEST(Capsules, TrimsUndoAMismatch) {
  const Signals matched = plane_wave(em32(), unit_vector(20, 10), kFrames);
  Signals mismatched = matched;
  for (float& sample : mismatched[2]) sample /= 2;
  EXPECT_TRUE(render(with({.trims_db = {0, 0, gain_to_db(2)}}), kRate, mismatched) ==
              render(with({}), kRate, matched));
}

TEST(Capsules, ExcludingADeadOneCostsLittle) {
  for (const auto& [name, dead] : {std::pair("mix_room", 1), {"music_free", 2}, {"mix_free", 22}}) {
    evaluation::Trial trial =
        evaluation::stage_trial(evaluation::paper_scene(name, 1), em32(), system_h(), kRate);
    const auto misplaced = [&](const MicrophoneSettings& microphone) {
      return evaluation::score(trial.reference, render(with(microphone), kRate, trial.captured), system_h())
          .misplaced;
    };
    const double whole = misplaced({});
    std::ranges::fill(trial.captured[dead - 1], 0.0F);
    EXPECT_GT(misplaced({}), whole + 0.02) << name;
    EXPECT_LT(misplaced({.excluded = {dead}}), whole + 0.03) << name;
  }
}

/// How far a plane wave's tone strays from its level, at worst over some directions.
double worst_level_error_db(const RenderSettings& settings, double frequency_hz) {
  std::vector<float> tone(kFrames);
  for (int t = 0; t < kFrames; ++t)
    tone[t] = static_cast<float>(0.01 * std::sin(2 * kPi * frequency_hz * t / kRate));
  double worst = 0;
  for (const double azimuth : {0, 72, 180}) {
    const Signals heard = render(
        settings, kRate, record({settings.input, kRate, {{scene::recording(tone), azimuth}}}, kFrames));
    worst = std::max(worst, std::abs(power_to_db(power(heard, kFrames / 2, kSettled) / (0.01 * 0.01 / 2))));
  }
  return worst;
}

TEST(Capsules, AHoleAmongThemRaisesNoResonanceAndNoNoise) {
  const std::vector hole{1, 2, 3, 4};
  for (const Encoding encoding : {Encoding::kTikhonov, Encoding::kZotter}) {
    const RenderSettings settings = with({.encoding = encoding, .excluded = hole});
    EXPECT_LT(worst_level_error_db(settings, 5000), 2);
    for (int order = 1; order <= 4; ++order)
      EXPECT_LT(peak_noise_db(FrontEnd(settings, kFine).plain, order),
                encoding == Encoding::kZotter ? 26 : 20.1);
  }
}

TEST(Arrays, AnOpenSphereOfOmnisDoesNotRingWhereItsPressureVanishes) {
  Array open = em32();
  open.baffle = Baffle::kOpen;
  open.directivity = 0;
  RenderSettings settings = with({}, open);
  const double gap_hz = kSoundSpeed / (2 * open.radius_m);  // The first zero of sin(ka) / ka.
  EXPECT_NEAR(first_gap_hz(open), gap_hz, 1);
  EXPECT_EQ(summary(*design_plan(settings, kRate)).warnings.size(), 1);
  for (const Mode mode : {Mode::kParametric, Mode::kLinear}) {
    settings.mode = mode;
    for (const double part : {0.93, 1.0, 1.05}) EXPECT_LT(worst_level_error_db(settings, part * gap_hz), 4);
  }
}

TEST(Zotter, CutOnsThatRaiseTheNoiseTooFarAreRefused) {
  const auto warnings = [](std::vector<double> cut_ons_hz) {
    return FrontEnd(with({.encoding = Encoding::kZotter, .cut_on_hz = std::move(cut_ons_hz)}), kFine)
        .warnings;
  };
  EXPECT_TRUE(warnings(zotter::published_cut_ons_hz(20)).empty());
  EXPECT_EQ(warnings({40, 300, 800, 1400}).size(), 1);
  EXPECT_THROW(std::ignore = warnings({100, 200, 400, 800}), std::invalid_argument);
}

TEST(Capsules, TheOrderFallsWhenTooFewAreLeft) {
  MicrophoneSettings microphone{.excluded = {1, 4, 8, 13, 16, 18, 21, 26, 30}};
  const PlanSummary fewer = summary(*design_plan(with(microphone), kRate));
  EXPECT_EQ(fewer.order_ranges.back().order, 3);
  EXPECT_EQ(fewer.warnings.size(), 1);
  for (int capsule = 1; capsule < 30; ++capsule) microphone.excluded.push_back(capsule);
  EXPECT_THROW((void)design_plan(with(microphone), kRate), std::invalid_argument);
}

/// An em32 as it might be built, and measured at 44.1 kHz with a late start and no bottom cap.
struct FlawedArray {
  FlawedArray() {
    std::mt19937 random(3);
    std::uniform_real_distribution<double> error(-1, 1);
    for (Capsule& capsule : array.capsules) {
      capsule = {capsule.azimuth_deg + 2 * error(random), capsule.elevation_deg + 2 * error(random)};
      gains.push_back(db_to_gain(error(random)));
    }
    ImpulseResponses measured{44100, 32, 0, spiral_grid(200), {}, {}};
    std::erase_if(measured.directions, [](Vec3 direction) { return elevation_deg(direction) < -55; });
    const scene::Receiver receiver(array, 44100);
    for (const Vec3 direction : measured.directions) {
      for (const std::vector<float>& response :
           with_gains(receiver.responses(std::vector<scene::Arrival>{{direction, 0.001, 0.1}}))) {
        measured.tap_count = std::ssize(response);
        measured.samples.insert(measured.samples.end(), response.begin(), response.end());
      }
    }
    responses = std::make_shared<MeasuredResponses>(measured);
  }

  [[nodiscard]] Signals with_gains(Signals signals) const {
    for (int q = 0; q < 32; ++q) {
      for (float& sample : signals[q]) sample *= gains[q];
    }
    return signals;
  }

  Array array = em32();
  std::vector<double> gains;
  std::shared_ptr<const MeasuredResponses> responses;
};

TEST(MeasuredEncoder, BeatsTheModelOnAFlawedArray) {
  const FlawedArray flawed;
  const MicrophoneSettings measured{.encoding = Encoding::kMeasured, .responses = flawed.responses};
  const Framing framing = Framing::at_rate(kRate);
  const auto error_db = [&](const FrontEnd& front, double frequency_hz, int order) {
    const int bin = framing.bin_from(frequency_hz);
    const ComplexMatrix encoder = front.plain.matrix(bin);
    double error = 0;
    for (const Vec3 source : t_design(9)) {
      ComplexMatrix capsules(1, 32);
      std::ranges::transform(plane_wave_response(flawed.array, source, bin * framing.bin_hz()), flawed.gains,
                             capsules.values().begin(), std::multiplies());
      const ComplexMatrix encoded = capsules * encoder;
      for (int k = order * order; k < harmonic_count(order); ++k)
        error += std::norm(encoded(0, k) - harmonics_n3d(4, source)[k]);
    }
    return power_to_db(error);
  };
  const FrontEnd by_model(with({}), framing);
  const FrontEnd by_measurement(with(measured), framing);
  EXPECT_TRUE(by_measurement.warnings.empty());
  for (const auto& [frequency_hz, order] : {std::pair(300, 1), {1000, 2}, {2200, 3}})
    EXPECT_LT(error_db(by_measurement, frequency_hz, order), error_db(by_model, frequency_hz, order) - 3)
        << order;

  evaluation::Trial trial =
      evaluation::stage_trial(evaluation::paper_scene("mix_free", 1), flawed.array, system_h(), kRate);
  const auto score = [&](const RenderSettings& settings) {
    return evaluation::score(trial.reference, render(settings, kRate, flawed.with_gains(trial.captured)),
                             system_h());
  };
  EXPECT_LT(score(with(measured)).misplaced, score(with({})).misplaced);
  EXPECT_NEAR(score(with(measured)).level_db, 0, 0.5);

  MicrophoneSettings turned = measured;
  turned.mounting.yaw_deg = 60;
  turned.excluded = {5};
  for (const Mode mode : {Mode::kParametric, Mode::kLinear}) {
    RenderSettings settings = with(turned);
    settings.mode = mode;
    EXPECT_NEAR(azimuth_deg(heard_from(
                    settings, flawed.with_gains(
                                  record({flawed.array, kRate, {{scene::tone(2500, kRate), 30}}}, kFrames)))),
                90, 4);
  }
  EXPECT_THROW((void)design_plan(with(measured, array_on(t_design(5), 0.04, 2)), kRate),
               std::invalid_argument);
}

/// The flow that the analysis above aliasing finds in plane waves of the given powers.
Vec3 flow_above_aliasing(double frequency_hz, const std::vector<std::pair<Vec3, double>>& waves, int frames) {
  const Framing framing = Framing::at_rate(kRate);
  const Band band{framing.bin_from(frequency_hz), 8, 0};
  const CapsuleTables tables(em32(), framing, band, 16000);
  const MapGrid grid(16);
  CapsuleAnalyser analyser(tables, grid, 1);
  const AngularResponse response(em32(), band.centre_bin() * framing.bin_hz());
  const std::vector<Vec3> capsules = capsule_directions(em32());
  std::mt19937 random(1);
  std::normal_distribution<double> noise;
  for (int frame = 0; frame < frames; ++frame) {
    simd::Matrix bins(2 * band.bin_count, 32);
    for (int row = 0; row < bins.rows(); row += 2) {
      for (const auto& [source, power] : waves) {
        const auto signal = std::sqrt(power) * std::complex(noise(random), noise(random));
        for (int q = 0; q < 32; ++q) {
          const auto value = signal * response.at(dot(source, capsules[q]));
          bins[row][q] += value.real();
          bins[row + 1][q] += value.imag();
        }
      }
    }
    analyser.observe(bins);
    analyser.conclude();
  }
  const simd::ConstView flow = analyser.sectors();
  return 1 / flow[simd::kFlowEnergy][0] * Vec3{flow[0][0], flow[1][0], flow[2][0]};
}

TEST(AboveAliasing, ErrsNoMoreThanInPolitisFigures4And5) {
  for (const double frequency_hz : {6000, 10000, 14000, 18000}) {
    double squared_error = 0;
    for (const Vec3 source : spiral_grid(40))
      squared_error +=
          std::pow(angle_between_deg(flow_above_aliasing(frequency_hz, {{source, 1}}, 1), source), 2) / 40;
    EXPECT_LT(std::sqrt(squared_error), 2) << frequency_hz;
    for (const double diffuseness : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      std::vector<std::pair<Vec3, double>> waves{{{1, 0, 0}, 1 - diffuseness}};
      for (const Vec3 source : spiral_grid(162)) waves.emplace_back(source, diffuseness / 162);
      EXPECT_NEAR(1 - length(flow_above_aliasing(frequency_hz, waves, 30)), diffuseness, 0.2) << frequency_hz;
    }
  }
}

}  // namespace
}  // namespace sectord
