// Sweeps from a file, in simulated rooms.

#include "core/measurement/recording.hpp"

#include <gmock/gmock.h>

#include "core/measurement/sweep.hpp"
#include "tests/reference/venue.hpp"

namespace sectord::measurement {
namespace {

using namespace reference;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr double kStartS = 1.234;
constexpr double kNoiseDb = Schedule::kLevelDb - 30;

std::size_t slot_frame(int slot, double clock = 1) {
  return std::lround((kStartS + clock * slot * Schedule::kSlotS) * kRate);
}

Signals recorded(const Input& input, double decay_s, const std::vector<VenueSpeaker>& speakers,
                 double clock = 1) {
  const Venue venue(input, decay_s);
  const Schedule schedule{static_cast<int>(speakers.size())};
  Signals heard(channel_count(input), std::vector<float>(slot_frame(schedule.slots()) + kRate / 2));
  std::vector<float> signal = sweep(clock * kRate);
  for (float& sample : signal) sample *= static_cast<float>(db_to_gain(Schedule::kLevelDb));
  for (int place = 0; place < schedule.channel_count; ++place) {
    const Signals responses = venue.responses(speakers[place]);
    for (const int slot : {place, schedule.slots() - 1 - place})
      Venue::add(heard, slot_frame(slot, clock), signal, responses);
  }
  add_noise(heard, kNoiseDb);
  return heard;
}

RecordedSweeps read(const RenderSettings& settings, const Signals& heard, int count) {
  std::vector<int> channels(count);
  std::ranges::generate(channels, [channel = 0]() mutable { return ++channel; });
  return read_recording(Pickup(settings, kRate), channels, [&]() -> Source {
    return [&, at = std::size_t{0}](std::size_t frames) mutable {
      Signals piece;
      frames = std::min(frames, heard[0].size() - at);
      for (const std::vector<float>& channel : heard)
        piece.emplace_back(channel.data() + at, channel.data() + at + frames);
      at += frames;
      return piece;
    };
  });
}

void expect_found(const std::vector<Finding>& findings, const std::vector<VenueSpeaker>& speakers,
                  const Mounting& mounting = {}) {
  int earliest = INT_MAX;
  for (const VenueSpeaker& speaker : speakers)
    earliest = speaker.dead || speaker.subwoofer ? earliest : std::min(earliest, speaker.delay_frames);
  for (std::size_t i = 0; i < speakers.size(); ++i) {
    SCOPED_TRACE("channel " + std::to_string(i + 1));
    const VenueSpeaker& truth = speakers[i];
    const Finding& found = findings[i];
    ASSERT_EQ(found.found, !truth.dead);
    EXPECT_GE(found.trust, 0.5) << problem_text(found);
    if (truth.dead) continue;
    EXPECT_EQ(found.subwoofer, truth.subwoofer);
    EXPECT_EQ(found.inverted, truth.inverted);
    EXPECT_NEAR(1000 * found.arrival_s, 1000.0 * (truth.delay_frames - earliest) / kRate,
                truth.subwoofer ? 2 : 0.03);
    if (truth.subwoofer) continue;
    EXPECT_LT(angle_between_deg(found.direction.value_or(Vec3{}),
                                mounting.to_room(unit_vector(truth.azimuth_deg, truth.elevation_deg))),
              1.5);
    EXPECT_NEAR(found.level_db, truth.gain_db, 1);
  }
}

const std::vector<VenueSpeaker> kPair{{30, 0}, {-110, 20, 500, -3, true}};

class InARoom : public testing::TestWithParam<double> {};

TEST_P(InARoom, EveryLoudspeakerIsFoundByItsDirectSound) {
  const std::vector<VenueSpeaker> speakers{
      {.dead = true},
      {31, 2, 700, -2},
      {-135, -28, 380, 3, true},
      {.azimuth_deg = 92, .elevation_deg = 61, .delay_frames = 555, .gain_db = -6, .echo_gain = 2.5},
      {.azimuth_deg = -20,
       .elevation_deg = -15,
       .delay_frames = 600,
       .inverted = GetParam() > 1,
       .subwoofer = true}};
  const RecordedSweeps result = read({.layout = {}}, recorded(em32(), GetParam(), speakers), 5);
  expect_found(result.findings, speakers);
  EXPECT_NEAR(result.clock_ppm, 0, 1);
  EXPECT_NEAR(result.findings[0].noise_db, kNoiseDb, 1);
}

INSTANTIATE_TEST_SUITE_P(Sweeps, InARoom, testing::Values(0.3, 1.5));

TEST(Sweeps, AnyInputServesAndFollowsItsMounting) {
  const Mounting mounting{Mounting::Position::kUpsideDown, 40, 10};
  const Array tetrahedron = array_on(
      {unit_vector(45, 35.26), unit_vector(-45, -35.26), unit_vector(135, -35.26), unit_vector(-135, 35.26)},
      0.015, 1, 0.5);
  for (const Input& input : {Input(Ambisonics{1, AmbisonicFormat::kFuma}), Input(Ambisonics{3}),
                             Input(array_on(spiral_grid(19), 0.056, 3))})
    expect_found(read({.input = input, .layout = {}, .microphone = {.mounting = mounting}},
                      recorded(input, 0.4, kPair), 2)
                     .findings,
                 kPair, mounting);
  // Four capsules cannot average a stand's echo away.
  const Finding first =
      read({.input = tetrahedron, .layout = {}}, recorded(tetrahedron, 0.4, kPair), 2).findings[0];
  EXPECT_LT(angle_between_deg(first.direction.value_or(Vec3{}), unit_vector(30, 0)), 4);
}

const RenderSettings kFirstOrder{.input = Ambisonics{1}, .layout = {}};

TEST(Sweeps, AnotherClockIsAllowedFor) {
  for (const double ppm : {-100, 100}) {
    const RecordedSweeps result = read(kFirstOrder, recorded(Ambisonics{1}, 0.5, kPair, 1 + 1e-6 * ppm), 2);
    // The simulation starts each sweep on a whole frame, which is 4 ppm of their distance.
    EXPECT_NEAR(result.clock_ppm, ppm, 4);
    expect_found(result.findings, kPair);
  }
}

TEST(Sweeps, ASlamIsNamedAndSpoilsNothing) {
  const std::vector<VenueSpeaker> speakers{kPair[0], {.dead = true}, kPair[1]};
  Signals heard = recorded(Ambisonics{1}, 0.5, speakers);
  for (const int slot : {0, 1}) add_noise(heard, -10, slot_frame(slot) + 7 * kRate / 10, kRate / 10);
  const std::vector<Finding> findings = read(kFirstOrder, heard, 3).findings;
  expect_found(findings, speakers);
  EXPECT_THAT(problem_text(findings[0]), HasSubstr("another sound"));
}

TEST(Sweeps, ClippingAndNoiseAreNamedAndNotTrusted) {
  const Signals clean = recorded(Ambisonics{1}, 0.5, kPair);
  Signals clipped = clean;
  for (float& sample : clipped[0]) sample = std::clamp(sample, -0.05F, 0.05F);
  Signals noisy = clean;
  add_noise(noisy, -12);
  for (const auto& [heard, cause] : {std::pair(clipped, "clipped"), {noisy, "too much noise"}}) {
    const Finding finding = read(kFirstOrder, heard, 2).findings[0];
    EXPECT_THAT(problem_text(finding), HasSubstr(cause));
    EXPECT_LT(finding.trust, 0.5);
  }
}

TEST(Sweeps, AGapAWrongListOrACutIsRefusedWithItsCause) {
  const Signals whole = recorded(Ambisonics{1}, 0.3, {kPair[0], kPair[1], {170, 0}});
  const auto without = [&](std::size_t first, std::size_t count) {
    Signals rest = whole;
    for (auto& channel : rest)
      channel.erase(channel.begin() + first, channel.begin() + std::min(first + count, channel.size()));
    return rest;
  };
  const auto expect_refusal = [](const Signals& heard, int count, const std::string& cause) {
    EXPECT_THAT([&] { std::ignore = read(kFirstOrder, heard, count); },
                ThrowsMessage<std::invalid_argument>(HasSubstr(cause)));
  };
  for (const int slot : {1, 3, 5})
    expect_refusal(without(slot_frame(slot) - 1000, 64), 3, "samples were lost");
  expect_refusal(whole, 2, "more sweeps");
  expect_refusal(without(slot_frame(4), 10 * kRate), 3, "too short");
  Signals noise(4, std::vector<float>(5 * kRate));
  add_noise(noise, -40);
  expect_refusal(noise, 1, "no sweeps");
}

TEST(Sweeps, CapsulesOutOfOrderGiveNoDirection) {
  Signals heard = recorded(em32(), 0, {{30, 0}});
  std::shuffle(heard.begin(), heard.end(), std::mt19937(1));
  EXPECT_EQ(read({.layout = {}}, heard, 1).findings[0].problem, Problem::kUnclear);
}

}  // namespace
}  // namespace sectord::measurement
