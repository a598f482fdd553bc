#include <gtest/gtest.h>

#include "core/math/decibels.hpp"
#include "core/output/binaural.hpp"
#include "core/scene/sounds.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

constexpr int kTurnFrame = kRate / 2 + 1;  // Just too late for a hop.

RenderSettings for_headphones(Binaural::Use use) {
  return {.layout = use == Binaural::Use::kMonitor ? horizontal({0, 30, -30}) : headphone_layout(),
          .binaural = {use, spherical_head()}};
}

Signals heard(Binaural::Use use, const Signals& inputs, const Mounting& head, Bus bus) {
  const int frames = static_cast<int>(inputs[0].size());
  Engine engine(design_plan(for_headphones(use), kRate));
  Signals out(2, inputs[0]);
  process_period(engine, inputs, out, 0, kTurnFrame, 0, bus);
  engine.turn_head(Turn::of(head));
  process_period(engine, inputs, out, kTurnFrame, frames - kTurnFrame, 0, bus);
  return out;
}

double left_over_right_db(const Signals& ears, int first, int frames) {
  return level_db({ears[0]}, first, first + frames) - level_db({ears[1]}, first, first + frames);
}

TEST(HeadTracking, TurnsTheEarsWithin15MsAsATurnedSceneWould) {
  const Signals front = plane_wave(em32(), {1, 0, 0}, kRate);
  const Signals right =
      heard(Binaural::Use::kAsLayout, plane_wave(em32(), unit_vector(-60, 0), kRate), {}, kSpeakerBus);
  const double expected_db = left_over_right_db(right, kTurnFrame + 720, 480);
  ASSERT_LT(expected_db, -6);
  for (const auto& [use, bus] :
       {std::pair(Binaural::Use::kAsLayout, kSpeakerBus), {Binaural::Use::kMonitor, kMonitorBus}}) {
    const Signals ears = heard(use, front, {.yaw_deg = 60}, bus);
    EXPECT_NEAR(left_over_right_db(ears, kTurnFrame - 4800, 4800), 0, 0.5);
    EXPECT_NEAR(left_over_right_db(ears, kTurnFrame + 720, 480), expected_db, 2);
  }
  EXPECT_EQ(heard(Binaural::Use::kMonitor, front, {.yaw_deg = 60}, kSpeakerBus),
            heard(Binaural::Use::kMonitor, front, {}, kSpeakerBus));
}

TEST(HeadTracking, TurnsWithoutAClickAndEasesBackWhenTheTrackerFallsSilent) {
  const Signals tone = record({.sources = {{scene::tone(1500, kRate), 0}}}, 4 * kRate);
  const Signals ears = heard(Binaural::Use::kMonitor, tone, {.yaw_deg = -40}, kMonitorBus);
  EXPECT_GT(left_over_right_db(ears, 2 * kRate, 4800), 2);
  EXPECT_NEAR(left_over_right_db(ears, 4 * kRate - 9600, 4800), 0, 0.2);
  EXPECT_LT(worst_click_db(ears, 1500, kRate / 4), -45);
}

}  // namespace
}  // namespace sectord
