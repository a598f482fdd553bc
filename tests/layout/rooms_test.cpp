#include <gmock/gmock.h>

#include "core/layout/coverage.hpp"
#include "core/layout/panner.hpp"
#include "core/layout/speakers.hpp"
#include "core/math/decibels.hpp"
#include "core/plan/plan.hpp"
#include "shapes.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;
using testing::HasSubstr;

const Directions kStereo = row(2, 30, -30);
const Directions kColumn{unit_vector(0, -20), unit_vector(0, 0), unit_vector(0, 20), unit_vector(0, 40)};
const Directions kDome = ring(12) + ring(8, 35) + ring(4, 65);
const Directions kSevenOneFour =
    row(3, -30, 30) + row(2, -90, 90) + row(2, -135, 135) + row(4, -135, 135, 30);

/// The largest change of a gain in one degree, round a circle of latitude.
double steepest_step(const Panner& panner, double elevation, int from_deg = 0, int to_deg = 360) {
  double steepest = 0;
  for (int azimuth = from_deg; azimuth < to_deg; ++azimuth) {
    const std::vector<double> here = panner.gains(unit_vector(azimuth, elevation));
    const std::vector<double> next = panner.gains(unit_vector(azimuth + 1, elevation));
    for (std::size_t l = 0; l < here.size(); ++l) steepest = std::max(steepest, std::abs(here[l] - next[l]));
  }
  return steepest;
}

TEST(Rooms, SoundCrossesBehindAPairNoFasterThanInFront) {
  for (const double half_deg : {10, 18, 20, 30, 45}) {
    const Panner panner(row(2, half_deg, -half_deg));
    EXPECT_LT(steepest_step(panner, 0, 90, 270), 0.04) << half_deg;
    EXPECT_LT(steepest_step(panner, 0, 90, 270), steepest_step(panner, 0, -90, 90)) << half_deg;
  }
  EXPECT_NEAR(Panner(kStereo).gains(unit_vector(90, 0))[0], 1, 1e-6);
}

TEST(Rooms, AnUnevenTopRingHasNoSlivers) {
  Directions speakers = ring(16);
  for (int i = 0; i < 16; ++i) speakers.push_back(unit_vector(22.5 * i, 45 + std::sin(i * i)));
  const Panner panner(speakers);
  // The top ring's loudspeakers are 16 degrees apart.
  for (int elevation = 40; elevation < 90; ++elevation) EXPECT_LT(steepest_step(panner, elevation), 0.15);
}

TEST(Rooms, FourLoudspeakersInAPlaneShareItsMiddleDespiteATapeMeasure) {
  for (const double error_deg : {0.0, 1e-4, 0.5}) {
    const Directions speakers =
        row(4, 45, 315, -35) + row(3, 135, 315, 35) + Directions{unit_vector(45, 35 + error_deg)};
    const std::vector<double> gains = Panner(speakers).gains({1, 0, 0});
    for (const int corner : {0, 3, 6, 7}) EXPECT_NEAR(gains[corner], 0.5, 0.02) << error_deg;
  }
}

TEST(Rooms, ADenseRowIsNotOneDirection) {
  const Directions speakers = row(128, -45, 45);
  const Panner panner(speakers);
  for (int l = 0; l < 128; ++l) EXPECT_NEAR(panner.gains(speakers[l])[l], 1, 1e-4);
}

TEST(Rooms, ACrowdedSideDoesNotDrawTheSoundFromAbove) {
  const Directions speakers = row(25, 0, 180) + row(3, -45, -135);
  const std::vector<double> gains = Panner(speakers).gains({0, 0, 1});
  double leftward = 0;
  for (std::size_t l = 0; l < gains.size(); ++l) leftward += gains[l] * gains[l] * speakers[l].y;
  EXPECT_NEAR(leftward, 0, 0.1);
}

TEST(Rooms, TheWarningSaysWhereLoudspeakersAreMissing) {
  for (const Directions& covered : {directions_of(panned_speakers(system_h())), kSevenOneFour, kDome})
    EXPECT_EQ(coverage_warning(covered), std::nullopt);
  const Directions top{{0, 0, 1}};
  for (const auto& [speakers, where] : std::vector<std::pair<Directions, std::string>>{
           {ring(4), "above"},
           {kStereo, "behind, to the left, to the right or above"},
           {row(7, -90, 90) + top, "behind"},
           {row(7, -180, 0) + top, "to the left"},
           {row(7, 100, 350) + top, "at the front left"},
           {ring(6, 60), "at ear height"}})
    EXPECT_THAT(coverage_warning(speakers).value_or(""), HasSubstr("no loudspeaker " + where + ";"));
  EXPECT_THAT(summary(*design_plan({.layout = layout_of(kStereo)}, kRate)).warnings,
              testing::ElementsAre(HasSubstr("poor coverage")));
}

class RoomsInTheEngine : public testing::TestWithParam<Mode> {
 protected:
  static constexpr int kFrames = kRate / 5;
  static constexpr int kSettled = kRate / 20;

  static Signals play(const Layout& layout, Vec3 source) {
    const RenderSettings settings{.layout = layout, .mode = GetParam()};
    return render(settings, kRate, plane_wave(settings.input, source, kFrames));
  }

  static double channel_db(const Signals& out, int channel) {
    return level_db({out[channel - 1]}, kSettled, kFrames);
  }
};

TEST_P(RoomsInTheEngine, ASourceInAGapKeepsItsLevelAndItsSide) {
  for (const Directions& speakers : {kStereo, row(8, -50, 50), kColumn, ring(8), kDome}) {
    const Layout layout = layout_of(speakers);
    for (const Vec3 source :
         {unit_vector(100, 0), unit_vector(-140, 30), unit_vector(70, -55), Vec3{-1, 0, 0}, Vec3{0, 0, 1}}) {
      SCOPED_TRACE(testing::Message() << speakers.size() << " loudspeakers, azimuth " << azimuth_deg(source));
      const Signals out = play(layout, source);
      EXPECT_NEAR(level_db(out, kSettled, kFrames), 0, 3);
      const double leftward = energy_vector(layout, out, kSettled, kFrames).y;
      if (source.y == 0 || speakers == kColumn) {
        EXPECT_NEAR(leftward, 0, 0.12);
      } else {
        EXPECT_GT(leftward * std::copysign(1, source.y), 0.15);
      }
    }
  }
}

TEST_P(RoomsInTheEngine, MirroredSourcesGiveMirroredLevels) {
  const Directions cube = row(4, 45, 315, -35) + row(4, 45, 315, 35);
  const Vec3 source = unit_vector(15, 10);
  const Signals left = play(layout_of(cube), source), right = play(layout_of(cube), mirrored(source));
  for (const auto& [channel, twin] : {std::pair{1, 4}, {4, 1}, {5, 8}, {8, 5}})
    EXPECT_NEAR(channel_db(left, channel), channel_db(right, twin), 1) << channel;
}

TEST_P(RoomsInTheEngine, TwoLoudspeakersInOneDirectionShareTheSignal) {
  const Signals alone = play(layout_of(ring(6)), {1, 0, 0});
  const Signals shared = play(layout_of(ring(6) + Directions{{1, 0, 0}}), {1, 0, 0});
  for (const int channel : {1, 7}) EXPECT_NEAR(channel_db(shared, channel), channel_db(alone, 1) - 3, 0.5);
}

TEST_P(RoomsInTheEngine, TheLargestLayoutPlaysOnSparseChannels) {
  Layout layout = layout_of(spiral_grid(128));
  for (Loudspeaker& speaker : layout.speakers) speaker.channel = 258 - 2 * speaker.channel;
  const Vec3 source = unit_vector(70, 20);
  const Signals out = play(layout, source);
  ASSERT_EQ(out.size(), 256);
  for (int index = 0; index < 256; index += 2) EXPECT_EQ(mean_square(out[index]), 0);
  EXPECT_NEAR(level_db(out, kSettled, kFrames), 0, 3);
  EXPECT_LT(angle_between_deg(energy_vector(layout, out, kSettled, kFrames), source), 7);
}

INSTANTIATE_TEST_SUITE_P(Modes, RoomsInTheEngine, testing::Values(Mode::kParametric, Mode::kLinear),
                         [](const auto& mode) {
                           return mode.param == Mode::kLinear ? "Linear" : "Parametric";
                         });

}  // namespace
}  // namespace sectord
