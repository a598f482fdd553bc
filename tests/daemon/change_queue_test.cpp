// Changes that arrive at any moment of a ramp or a swap, on an engine that the test itself clocks.

#include "daemon/audio/change_queue.hpp"

#include <gtest/gtest.h>

#include <random>

#include "core/math/decibels.hpp"
#include "tests/reference/layouts.hpp"

namespace sectord::audio {
namespace {

constexpr int kRate = 48000;
constexpr int kPeriod = 96;  // Two cycles of the tone.
constexpr double kAmplitude = 0.01;

/// A peak at the tone needs a swap, and a trim does not.
RenderSettings room(double peak_db, double trim_db = 0) {
  RenderSettings settings{.input = Ambisonics{1, AmbisonicFormat::kAmbix},
                          .layout = reference::horizontal({0, 90, 180, -90}),
                          .mode = Mode::kLinear,
                          .profile = Profile::kLive};
  for (auto& speaker : settings.layout.speakers) {
    speaker.eq = {{EqBand::Type::kPeak, 1000, peak_db, 0.5}};
    speaker.gain_db = trim_db;
  }
  return settings;
}

std::shared_ptr<const Plan> peaked_plan(double peak_db) { return design_plan(room(peak_db), kRate); }

Levels levels(const OutputSettings& output, double peak_db = 0, double trim_db = 0) {
  return {output, Controls(room(peak_db, trim_db))};
}

/// A steady tone through an engine and its queue.
class Show {
 public:
  Show() {
    for (int frame = 0; frame < kPeriod; ++frame)
      tone_[frame] = static_cast<float>(kAmplitude * std::sin(4 * kPi * frame / kPeriod));
    for (int period = 0; period < 50; ++period) std::ignore = play();
    unity_db_ = play();
  }

  /// One period's level on channel 1, against that with no trim and no gain.
  double play() {
    const std::array<const float*, 4> inputs{tone_.data(), nullptr, nullptr, tone_.data()};
    std::array<float, kPeriod> heard{};
    const std::array outputs{heard.data()};
    engine_.process(inputs, outputs, kPeriod);
    audible = queue.advance();
    return gain_to_db(std::ranges::max(heard)) - unity_db_;
  }

 private:
  Engine engine_{peaked_plan(0)};
  std::array<float, kPeriod> tone_{};
  double unity_db_ = 0;

 public:
  ChangeQueue queue{engine_, levels({})};
  std::uint64_t audible = 0;
};

TEST(ChangeQueue, NoMixtureOfTwoChangesIsLouderThanBoth) {
  const std::array peaks_db{-20.0, 0.0, 20.0};
  const std::array plans{peaked_plan(peaks_db[0]), peaked_plan(peaks_db[1]), peaked_plan(peaks_db[2])};
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    Show show;
    std::size_t plan = 1;
    for (int count = 0; count < 30; ++count) {
      const std::size_t before = std::exchange(plan, random() % 3 == 0 ? plan : random() % 3);
      // Each is at unity or below, or else silenced in one of three ways at a gain that would not be safe.
      const double trim_db = -15.0 * static_cast<double>(random() % 2);
      OutputSettings output{.gain_db = -peaks_db[plan] - trim_db - 10.0 * static_cast<double>(random() % 2)};
      if (const auto guard = random() % 8; guard < 3) {
        output.gain_db = 20 - peaks_db[plan] - trim_db;
        output.mute = guard == 0;
        output.muted_channels[0] = guard == 1;
        if (guard == 2) output.limiter.ceiling_db = -60;
      }
      show.queue.change(plan == before ? nullptr : plans[plan], levels(output, peaks_db[plan], trim_db));
      for (auto periods = random() % (count % 2 == 0 ? 12 : 70); periods > 0; --periods)
        ASSERT_LT(show.play(), 1) << "after change " << count;
    }
  }
}

TEST(ChangeQueue, AChangeCountsAsAudibleOnlyWhenItIs) {
  for (const auto& [peak_db, gain_db] : {std::pair(-20.0, 6.0), std::pair(10.0, -30.0)}) {
    Show show;
    show.queue.change(peaked_plan(peak_db), levels({.gain_db = gain_db}, peak_db));
    for (int period = 0; period < 200 && show.audible < show.queue.asked(); ++period)
      std::ignore = show.play();
    ASSERT_EQ(show.audible, show.queue.asked());
    // The last of a crossfade is still in the limiter's delay and the hop's buffer.
    for (int period = 0; period < 3; ++period) std::ignore = show.play();
    EXPECT_NEAR(show.play(), peak_db + gain_db, 0.1);
  }
}

TEST(ChangeQueue, AMuteAndACutDoNotWaitForASwap) {
  for (const OutputSettings& output : {OutputSettings{.mute = true}, OutputSettings{.gain_db = -80}}) {
    Show show;
    show.queue.change(peaked_plan(-1), levels({}, -1));
    std::ignore = show.play();
    show.queue.change(nullptr, levels(output, -1));
    for (int period = 0; period < 20; ++period) std::ignore = show.play();  // 40 ms; a swap takes 90.
    EXPECT_LT(show.play(), -79);
    EXPECT_EQ(show.audible, 1U);
  }
}

TEST(ChangeQueue, ATrimThatIsMovedToAndFroIsHeardWithin30Ms) {
  Show show;
  for (const double trim_db : {-12.0, 0.0, -30.0, -6.0}) {
    show.queue.change(nullptr, levels({}, 0, -40));
    std::ignore = show.play();
    show.queue.change(nullptr, levels({}, 0, trim_db));
    for (int period = 0; period < 14; ++period) std::ignore = show.play();
    EXPECT_NEAR(show.play(), trim_db, 0.1);
  }
}

TEST(ChangeQueue, ASlowFadeOfTheMasterAgainstATrimHoldsItsLevelAndKeepsCounting) {
  Show show;
  for (int step = 1; step <= 100; ++step) {
    show.queue.change(nullptr, levels({.gain_db = 0.2 * step}, 0, -0.2 * step));
    for (int period = 0; period < 5; ++period) ASSERT_NEAR(show.play(), 0, 0.2) << step;
  }
  EXPECT_GE(show.audible + 4, show.queue.asked());
}

TEST(ChangeQueue, AFaderThatNeverRestsDoesNotHoldUpASwap) {
  Show show;
  show.queue.change(nullptr, levels({.gain_db = -0.5}));
  show.queue.change(peaked_plan(-20), levels({.gain_db = -0.5}, -20));
  for (int period = 0; period < 125; ++period) {  // 250 ms
    show.queue.change(nullptr, levels({.gain_db = -0.1 * (period % 7)}, -20));
    std::ignore = show.play();
  }
  EXPECT_NEAR(show.play(), -20, 1);
}

}  // namespace
}  // namespace sectord::audio
