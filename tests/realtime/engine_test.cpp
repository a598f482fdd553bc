#include <gtest/gtest.h>

#include <mutex>

#include "core/output/binaural.hpp"
#include "core/scene/sounds.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/moves.hpp"
#include "tests/support/realtime_guard.hpp"

namespace sectord {
namespace {

using namespace reference;
using support::RealtimeGuard;

TEST(Realtime, TheGuardSeesAllocationsAndLocks) {
  RealtimeGuard::Counts counts;
  {
    const RealtimeGuard guard(counts);
    std::mutex mutex;
    const std::lock_guard lock(mutex);
    (void)system_h();
  }
  EXPECT_GT(counts.allocations, 0);
  EXPECT_GT(counts.frees, 0);
  EXPECT_EQ(counts.locks, 1);
}

TEST(Realtime, PlayingAndSwappingNeitherAllocateNorLock) {
  constexpr int kFrames = kRate / 3;
  // A moving source and a held note, so that tracking, separation and the hold all run.
  Signals capsules =
      record({.sources = {{scene::white_noise(1), 20, 5, 30, -20}, {scene::tone(440, kRate), -90}}}, kFrames);
  capsules[0][100] = NAN;
  Signals out(64, std::vector<float>(kFrames));
  Engine engine(design_plan({.layout = system_h()}, kRate), {}, Engine::Start::kFadeIn);
  const std::vector<RenderSettings> changes{
      {.layout = layout_of(spiral_grid(64))},
      {.layout = system_h(),
       .bass_management = {true},
       .binaural = {Binaural::Use::kMonitor, spherical_head()}},
      {.layout = headphone_layout(),
       .microphone = {.learn_gains = true},
       .binaural = {Binaural::Use::kAsLayout, spherical_head()}},
      {.layout = system_h(),
       .microphone = {.excluded = {3}, .mounting = {.yaw_deg = 40}, .learn_gains = true},
       .ambix_output = true},
      {.layout = horizontal({30, -30}), .mode = Mode::kLinear},
      {.input = Ambisonics{7}, .layout = system_h(), .profile = Profile::kLive},
      {.layout = system_h(),
       .sector_order = 1,
       .parametric_blend = 0.5,
       .direction_gains = {{0, 0, 60, -6}},
       .ambix_output = true,
       .sector_output = Preserve::kEnergy}};
  RealtimeGuard::Counts counts;
  for (const RenderSettings& next : changes) {
    engine.swap(design_plan(next, kRate));
    engine.set_output({.gain_db = -0.1 * next.layout.channel_count(), .limiter = {.ceiling_db = -40}});
    engine.play_noise({{1, 2}, -30, 0.1, true});
    {
      const RealtimeGuard guard(counts);
      for (int at = 0; at < kFrames; at += 64) process_period(engine, capsules, out, at, 64);
    }
    ASSERT_TRUE(engine.settled());
    for (const Move& move : moves()) {
      RenderSettings moved = next;
      move.set(moved, 1);
      engine.move(Controls(moved));
      const RealtimeGuard guard(counts);
      process_period(engine, capsules, out, 0, kFrames / 8);
    }
    ASSERT_GT(level_db(out, 0, kFrames), -100);
  }
  EXPECT_EQ(counts.total(), 0);
}

}  // namespace
}  // namespace sectord
