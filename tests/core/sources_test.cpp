#include <gtest/gtest.h>

#include "core/math/decibels.hpp"
#include "core/output/binaural.hpp"
#include "core/scene/sounds.hpp"
#include "core/sphere/t_design.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

constexpr int kReportFrames = kRate / 10;

/// Plays the next `inputs`, and reports ten times a second.
std::vector<AnalysisReport> watch(Engine& engine, const Signals& inputs) {
  const auto frame = std::make_unique<AnalysisFrame>();
  AnalysisAverager averager;
  Signals none;
  std::vector<AnalysisReport> reports;
  for (int at = 0; at + kReportFrames <= std::ssize(inputs[0]); at += kReportFrames) {
    process_period(engine, inputs, none, at, kReportFrames);
    while (engine.read_analysis(*frame)) averager.add(*frame);
    reports.push_back(averager.take());
  }
  return reports;
}

std::vector<AnalysisReport> watch(const scene::Scene& scene, double seconds) {
  Engine engine(design_plan({.input = scene.receiver, .layout = system_h()}, kRate));
  return watch(engine, record(scene, static_cast<int>(seconds * kRate)));
}

double off_deg(const SourceReport& source, Vec3 direction) {
  return angle_between_deg(unit_vector(source.azimuth_deg, source.elevation_deg), direction);
}

/// The source nearest to a direction, or one with id 0 that is opposite.
SourceReport nearest(const AnalysisReport& report, Vec3 direction) {
  if (report.sources.empty()) return {0, azimuth_deg(-1 * direction), elevation_deg(-1 * direction)};
  return std::ranges::min(report.sources, {},
                          [&](const SourceReport& source) { return off_deg(source, direction); });
}

/// `sound`, but only within these times.
scene::Sound during(const scene::Sound& sound, const std::vector<std::pair<double, double>>& times_s) {
  std::vector<float> samples(static_cast<std::size_t>(times_s.back().second * kRate));
  for (const auto& [from_s, to_s] : times_s)
    sound(std::span(samples)
              .first(static_cast<std::size_t>(to_s * kRate))
              .subspan(static_cast<std::size_t>(from_s * kRate)));
  return scene::recording(samples);
}

TEST(Tracking, FindsThreeTalkersWithEveryInput) {
  for (const Input& input :
       std::vector<Input>{em32(), Ambisonics{1}, Ambisonics{5}, array_on(spiral_grid(19), 0.056, 3),
                          array_on(t_design(2), 0.0147, 1, 0.5)}) {
    SCOPED_TRACE(channel_count(input));
    const scene::Scene scene{.receiver = input,
                             .sources = {{scene::voice(kRate, 1), 20},
                                         {scene::voice(kRate, 2), -70, 15},
                                         {scene::voice(kRate, 3), 130, -10}},
                             .noise_db = -80,
                             .mismatch_db = channel_count(input) > 4 ? 0.3 : 0};
    const AnalysisReport last = watch(scene, 2.5).back();
    EXPECT_EQ(last.sources.size(), 3);
    for (const scene::Source& talker : scene.sources)
      EXPECT_LT(off_deg(nearest(last, talker.direction_at(0)), talker.direction_at(0)), 3);
  }
}

TEST(Tracking, FindsSixSourcesAndTheirLevels) {
  scene::Scene scene{.mismatch_db = 0.5};
  for (int i = 0; i < 6; ++i)
    scene.sources.push_back({scene::white_noise(i + 1), 60.0 * i, 20.0 * (i % 2), 0, -1.0 * i});
  const AnalysisReport last = watch(scene, 1).back();
  EXPECT_EQ(last.sources.size(), 6);
  for (const scene::Source& source : scene.sources) {
    const SourceReport found = nearest(last, source.direction_at(0));
    EXPECT_LT(off_deg(found, source.direction_at(0)), 3);
    // Of white noise, 17 of 24 kHz are counted.
    EXPECT_NEAR(power_to_db(found.energy), scene::kSoundLevelDb + source.gain_db + power_to_db(17.0 / 24), 1);
  }
}

TEST(Tracking, HoldsATalkerInARoom) {
  for (const std::uint32_t seed : {1, 2}) {
    const scene::Scene scene{.sources = {{scene::voice(kRate, seed), 100.0 * seed - 60, 10, 0, 0, 2.5}},
                             .room = scene::Room{.decay_s = 0.6},
                             .noise_db = -80,
                             .mismatch_db = 0.5,
                             .seed = seed};
    const Vec3 talker = scene.sources[0].direction_at(0);
    const std::vector<AnalysisReport> reports = watch(scene, 6);
    EXPECT_GE(std::ranges::count_if(reports,
                                    [&](const AnalysisReport& report) {
                                      return report.sources.size() == 1 &&
                                             off_deg(report.sources[0], talker) < 5;
                                    }),
              0.95 * static_cast<double>(reports.size()));
  }
}

TEST(Tracking, FindsNoSourceInDiffuseNoiseOrSilence) {
  for (const Input& input : {Input(em32()), Input(Ambisonics{1}), Input(Ambisonics{4})}) {
    Engine engine(design_plan({.input = input, .layout = system_h()}, kRate));
    for (const Signals& inputs : {diffuse_field(input, kRate), Signals(1, std::vector<float>(kRate / 2))}) {
      for (const AnalysisReport& report : watch(engine, inputs)) ASSERT_TRUE(report.sources.empty());
    }
  }
}

TEST(Tracking, FindsASourceThatIsAllAboveAliasing) {
  const AnalysisReport last =
      watch({.sources = {{scene::voice(kRate, 1), 0}, {scene::tone(9000, kRate), 110, 20}}, .noise_db = -80},
            1.5)
          .back();
  EXPECT_LT(off_deg(nearest(last, unit_vector(110, 20)), unit_vector(110, 20)), 3);
}

TEST(Tracking, KeepsAnIdThroughAPauseAndASwap) {
  const Vec3 talker = unit_vector(50, 10);
  Engine engine(design_plan({.layout = system_h()}, kRate));
  const auto reports =
      watch(engine, record({.sources = {{during(scene::voice(kRate, 1), {{0, 1}, {4, 5}}), 50, 10},
                                        {scene::white_noise(2), -100, 0, 0, -20}}},
                           5 * kRate));
  const std::uint32_t id = nearest(reports[8], talker).id;
  for (const AnalysisReport& report : std::span(reports).subspan(8))
    ASSERT_EQ(nearest(report, talker).id, id);
  EXPECT_LT(nearest(reports[30], talker).energy, 0.01 * nearest(reports[30], unit_vector(-100, 0)).energy);

  engine.swap(
      design_plan({.layout = horizontal({30, -30}), .microphone = {.mounting = {.yaw_deg = 90}}}, kRate));
  const AnalysisReport turned = watch(engine, plane_wave(em32(), talker, kRate / 2)).back();
  EXPECT_EQ(turned.sources.size(), 2);
  EXPECT_EQ(nearest(turned, unit_vector(140, 10)).id, id);
  EXPECT_LT(off_deg(nearest(turned, unit_vector(140, 10)), unit_vector(140, 10)), 2);
}

TEST(Tracking, FollowsTwoSourcesThatCross) {
  const scene::Scene scene{
      .sources = {{scene::white_noise(1), -45, 0, 40}, {scene::white_noise(2), 45, 0, -40}}};
  const std::vector<AnalysisReport> reports = watch(scene, 2.2);
  for (const scene::Source& source : scene.sources) {
    const SourceReport after = nearest(reports.back(), source.direction_at(2.2));
    EXPECT_LT(off_deg(after, source.direction_at(2.2)), 3);
    EXPECT_EQ(after.id, nearest(reports[4], source.direction_at(0.5)).id);
  }
}

/// The share of a signal's energy that the same signal in `out` misses, from one second on.
double error_db(const scene::Sound& sound, double gain, const std::vector<float>& out) {
  std::vector<float> wanted(out.size());
  sound(wanted);
  std::vector<float> error(out.size());
  std::ranges::transform(wanted, out, error.begin(), [&](float a, float b) { return gain * a - b; });
  const auto settled = [](const std::vector<float>& signal) {
    return mean_square(std::span(signal).subspan(kRate, signal.size() - kRate - 2000));
  };
  return power_to_db(settled(error) / (gain * gain * settled(wanted)));
}

TEST(Separation, GivesEachLoudspeakerItsOwnSource) {
  const Signals inputs =
      record({Ambisonics{3},
              kRate,
              {{scene::voice(kRate, 1), 30}, {scene::plucks(kRate, 2), -30}, {scene::voice(kRate, 3), 90}}},
             2 * kRate);
  const auto worst_db = [&](double separation) {
    const Signals out = render(
        {.input = Ambisonics{3}, .layout = system_h(), .source_separation = separation}, kRate, inputs);
    return std::max({error_db(scene::voice(kRate, 1), 1, out[6]),
                     error_db(scene::plucks(kRate, 2), 1, out[7]),
                     error_db(scene::voice(kRate, 3), 1, out[10])});
  };
  EXPECT_LT(worst_db(1), -30);
  EXPECT_GT(worst_db(0), worst_db(1) + 10);
}

TEST(Separation, LeavesAQuietSourceItsTreble) {
  const Signals out =
      render({.layout = system_h()}, kRate,
             record({.sources = {{scene::white_noise(1), 0}, {scene::white_noise(2), 90, 0, 0, -12}},
                     .mismatch_db = 0.5},
                    kRate));
  // Three quarters of white noise lie above aliasing.
  EXPECT_NEAR(level_db({out[10]}, kRate / 2, kRate) - level_db({out[2]}, kRate / 2, kRate), -12, 1.5);
}

TEST(Separation, HoldsTheLevelAsSourcesStartJumpMoveAndCrowd) {
  const auto noise = [](int seed, double from_s, double to_s) {
    return during(scene::white_noise(seed), {{from_s, to_s}});
  };
  std::vector<std::vector<scene::Source>> scenes{
      {{noise(1, 0, 0.5), 10}, {noise(2, 0.5, 1), 25}, {noise(3, 1, 1.5), -150, 30}},
      {{scene::white_noise(1), 0, 0, 360}},
      {{scene::white_noise(1), -20, 0, 30, -3}, {scene::white_noise(2), 20, 0, -30, -3}},
      {}};
  for (int i = 0; i < 12; ++i)
    scenes.back().push_back({scene::white_noise(i + 1), 30.0 * i, 0, 0, -power_to_db(12)});
  constexpr int kWindow = kRate / 50;
  for (std::size_t i = 0; i < scenes.size(); ++i) {
    const Signals out = render({.layout = system_h()}, kRate,
                               record({.sources = scenes[i], .mismatch_db = 0.5}, 3 * kRate / 2));
    for (int at = 2 * kWindow; at < 3 * kRate / 2 - 2 * kWindow; at += kWindow)
      ASSERT_NEAR(level_db(out, at, at + kWindow), -0.4, 1.5) << i << " at " << at;
  }
}

TEST(Separation, KeepsTwoCoherentSourcesApart) {
  const Signals out =
      render({.layout = system_h()}, kRate,
             record({.sources = {{scene::white_noise(1), 60}, {scene::white_noise(1), -60}}}, kRate));
  // Of white noise, 17 of 24 kHz are separated.
  EXPECT_GT(power({out[0], out[1]}, kRate / 2, kRate / 3) / power(out, kRate / 2, kRate / 3), 0.9 * 17 / 24);
}

TEST(Separation, ADeepCutByDirectionReachesATrackedSource) {
  const Signals inputs = record({.sources = {{scene::voice(kRate, 1), 90}}, .mismatch_db = 0.5}, 2 * kRate);
  const auto level = [&](const RenderSettings& settings) {
    return level_db(render(settings, kRate, inputs), kRate, 2 * kRate);
  };
  const double whole_db = level({.layout = system_h()});
  EXPECT_NEAR(level({.layout = system_h(), .direction_gains = {{90, 0, 60, -12}}}), whole_db - 12, 1);
  EXPECT_LT(level({.layout = system_h(), .direction_gains = {{90, 0, 60, -60}}}), whole_db - 25);
}

TEST(Headphones, PlayASourceFromItsOwnDirection) {
  // The oracle is a monitor of one loudspeaker that stands there. No virtual loudspeaker is near.
  const Vec3 source = unit_vector(50, 20);
  const Signals inputs = plane_wave(Ambisonics{3}, source, kRate / 2);
  const auto ears = [&](const Layout& layout, double separation) {
    return render({.input = Ambisonics{3},
                   .layout = layout,
                   .binaural = {Binaural::Use::kAsLayout, spherical_head()},
                   .source_separation = separation},
                  kRate, inputs);
  };
  const Signals wanted = ears(layout_of({source}), 0);
  const auto error_with = [&](double separation) {
    Signals error = ears(headphone_layout(), separation);
    for (int ear = 0; ear < 2; ++ear)
      std::ranges::transform(error[ear], wanted[ear], error[ear].begin(), std::minus());
    return level_db(error, kRate / 4, kRate * 2 / 5) - level_db(wanted, kRate / 4, kRate * 2 / 5);
  };
  EXPECT_LT(error_with(1), -20);
  EXPECT_GT(error_with(0), -10);
}

TEST(Headphones, AMovingSourceHasNoClicks) {
  const Signals out =
      render({.layout = headphone_layout(), .binaural = {Binaural::Use::kAsLayout, spherical_head()}}, kRate,
             record({.sources = {{scene::tone(2000, kRate), 0, 10, 60}}}, kRate));
  Signals steady;
  for (const auto& ear : out) steady.emplace_back(ear.begin(), ear.end() - 2000);
  EXPECT_LT(worst_click_db(steady, 2000, kRate / 4), -60);
}

}  // namespace
}  // namespace sectord
