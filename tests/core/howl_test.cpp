#include "core/health/howl.hpp"

#include <gtest/gtest.h>

#include <random>

#include "core/engine/engine.hpp"
#include "core/math/decibels.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using namespace reference;

constexpr int kPeriod = 128;

/// Plays `heard`, which gives the microphone's next sample from the front loudspeaker's past ones, and
/// returns the frequency of the first howl.
double first_howl_hz(double seconds, double gain_db,
                     const std::function<double(double, const std::vector<float>&)>& heard) {
  static const auto kPlan =
      design_plan({.input = Ambisonics{.order = 1}, .layout = horizontal({0, 120, -120})}, kRate);
  Engine engine(kPlan, {.gain_db = gain_db});
  HowlDetector detector(kRate);
  std::minstd_rand random(1);  // NOLINT(cert-*)
  std::normal_distribution<double> noise(0, 1e-4);
  std::vector<float> played;
  std::array<float, kPeriod> in{}, out{};
  const auto meters = std::make_unique<MeterFrame>();
  for (int start = 0; start < seconds * kRate && detector.howl_hz() == 0; start += kPeriod) {
    for (int n = 0; n < kPeriod; ++n)
      in[n] = static_cast<float>(
          std::clamp(heard(static_cast<double>(start + n) / kRate, played) + noise(random), -1.0, 1.0));
    engine.process(std::array<const float*, 4>{in.data(), nullptr, nullptr, in.data()},
                   std::array{out.data()}, kPeriod);
    played.insert(played.end(), out.begin(), out.end());
    while (engine.read_meters(*meters)) detector.add(*meters);
  }
  return detector.howl_hz();
}

/// A loudspeaker 3 m away with a resonance, so that the loop's gain is highest at `hz`.
auto room(double hz, double peak_db) {
  const double angle = 2 * kPi * hz / kRate;
  const double radius = 1 - angle / 8;
  return [=, x = std::array<double, 2>{}, y = std::array<double, 2>{}](
             double time_s, const std::vector<float>& played) mutable {
    const long at = std::lround(time_s * kRate) - 420;
    const double now = at < 0 ? 0 : played[at];
    const double next = (1 - radius * radius) / 2 * (now - x[1]) + 2 * radius * std::cos(angle) * y[0] -
                        radius * radius * y[1];
    x = {now, x[0]};
    y = {next, y[0]};
    return db_to_gain(peak_db) * next;
  };
}

TEST(Howl, IsFoundFromBarelyUnstableToFarOver) {
  for (const double hz : {150, 900, 4000}) {
    for (const double excess_db : {2, 4, 12, 24})
      EXPECT_NEAR(first_howl_hz(6, 0, room(hz, excess_db)), hz, hz / 4) << excess_db;
  }
}

TEST(Howl, IsFoundWhetherTheLimiterOrTheMicrophoneHoldsIt) {
  EXPECT_GT(first_howl_hz(3, 18, room(900, -14)), 0);
  EXPECT_GT(first_howl_hz(3, 0, room(900, 40)), 0);
  EXPECT_GT(first_howl_hz(3, -18, room(900, 22)), 0);
}

TEST(Howl, AStableLoopThatRingsIsNone) { EXPECT_EQ(first_howl_hz(3, 0, room(900, -2)), 0); }

TEST(Howl, LoudHeldNotesAreNoneWhateverTheirAttack) {
  const std::vector<std::function<double(double)>> attacks{
      [](double x) { return std::min(x, 1.0); }, [](double x) { return 1 - std::exp(-3 * x); },
      [](double x) { return 0.5 - 0.5 * std::cos(kPi * std::min(x, 1.0)); }};
  for (const std::vector<double>& notes : {std::vector{65.4}, {440}, {2093}, {261.6, 329.6, 392}}) {
    for (const auto& attack : attacks) {
      for (const double attack_s : {0.005, 0.08, 0.8}) {
        const auto organ = [&](double time_s, const std::vector<float>& /*played*/) {
          double sum = 0;
          for (const double hz : notes)
            sum += std::sin(2 * kPi * hz * time_s) + 0.2 * std::sin(4 * kPi * hz * time_s);
          return 0.6 * sum * attack(std::max(0.0, time_s - 0.2) / attack_s);
        };
        EXPECT_EQ(first_howl_hz(1 + attack_s, 9, organ), 0) << notes[0] << " Hz in " << attack_s << " s";
      }
    }
  }
}

}  // namespace
}  // namespace sectord
