// The live procedure and the proposed room, on a venue that the test itself plays.

#include <gmock/gmock.h>

#include "config/mapping/core_settings.hpp"
#include "config/schema/load.hpp"
#include "config/schema/outputs.hpp"
#include "config/survey/survey.hpp"
#include "core/measurement/equalisation.hpp"
#include "core/measurement/procedure.hpp"
#include "core/output/room.hpp"
#include "tests/reference/venue.hpp"

namespace sectord::measurement {
namespace {

using namespace reference;
using enum EqBand::Type;
using testing::ElementsAre;
using testing::HasSubstr;

v1::Settings settings_with(const std::vector<std::string>& assignments) {
  return config::load_config("", assignments).settings;
}

/// Plays through the engine's own output stage if it is given settings, and otherwise on the bare outputs.
class Hall {
 public:
  Hall(const Input& input, double decay_s, const std::vector<VenueSpeaker>& speakers)
      : pickup_({.input = input, .layout = {}}, kRate) {
    const Venue venue(input, decay_s);
    for (const VenueSpeaker& speaker : speakers) responses_.push_back(venue.responses(speaker));
  }

  std::vector<Finding> measure(const v1::Settings* tuned = nullptr) {
    const auto play = [&](int channel, std::vector<float> signal, double level_db) {
      if (channel > 0) levels_db.push_back(level_db);
      if (tuned != nullptr && channel > 0) tune(signal, channel, *tuned);
      Signals heard(responses_[0].size(), std::vector<float>(signal.size()));
      if (channel > 0) Venue::add(heard, 0, signal, responses_[channel - 1]);
      add_noise(heard, noise_db);
      spoil(heard);
      return Capture{heard};
    };
    Procedure procedure(pickup_, play, 0);
    std::vector<Finding> findings;
    for (int channel = 1; channel <= std::ssize(responses_); ++channel)
      findings.push_back(procedure.measure({channel, -20}));
    relate(findings);
    return findings;
  }

  double noise_db = -66;
  std::function<void(Signals&)> spoil = [](Signals&) {};
  std::vector<double> levels_db;

 private:
  static void tune(std::vector<float>& signal, int channel, const v1::Settings& settings) {
    const RenderSettings render = config::render_settings(settings);
    const RoomDesign design(render.layout, render.bass_management, render.align_distances, kRate);
    Room room(design, design.gains(render.layout), 96);
    const simd::Matrix silence(96, design.routing.rows());
    for (std::size_t at = 0; at + 96 <= signal.size(); at += 96) {
      const NoiseHop hop{.channel = channel, .samples = &signal[at], .entry = NoiseHop::Entry::kBeforeTuning};
      std::copy_n(room.process(silence, hop)[channel - 1], 96, &signal[at]);
    }
  }

  Pickup pickup_;
  std::vector<Signals> responses_;
};

TEST(Procedure, StartsQuietlyAndRisesOnlyAsFarAsItMust) {
  for (const auto& [noise_db, highest_db] : {std::pair(-100, -50), {-65, -35}, {-40, -20}}) {
    Hall hall(Ambisonics{1}, 0, {{30, 0}});
    hall.noise_db = noise_db;
    EXPECT_TRUE(hall.measure()[0].is_usable());
    EXPECT_EQ(hall.levels_db.front(), -50);
    EXPECT_NEAR(std::ranges::max(hall.levels_db), highest_db, 1.5);
    EXPECT_LE(std::ranges::max(hall.levels_db), -20);
    for (std::size_t i = 1; i < hall.levels_db.size(); ++i)
      EXPECT_LE(hall.levels_db[i] - hall.levels_db[i - 1], 12);
  }
}

TEST(Procedure, RepeatsAChannelAfterASlamAGapOrClipping) {
  const std::vector<std::function<void(std::vector<float>&)>> mishaps{
      [](auto& channel) {
        std::ranges::generate(std::span(channel).subspan(kRate / 2, kRate / 5),
                              [n = 0]() mutable { return 0.3F * std::sin(std::pow(++n, 2) * 1e-4); });
      },
      [](auto& channel) { std::shift_left(channel.begin() + 14 * kRate / 10, channel.end(), 128); },
      [](auto& channel) {
        for (float& sample : channel) sample = std::clamp(200 * sample, -1.0F, 1.0F);
      }};
  for (const auto& mishap : mishaps) {
    Hall hall(Ambisonics{1}, 0.3, {{30, 0}});
    int long_ones = 0;
    hall.spoil = [&](Signals& heard) {
      if (heard[0].size() > 3 * kRate && long_ones++ == 0) std::ranges::for_each(heard, mishap);
    };
    const Finding finding = hall.measure()[0];
    EXPECT_EQ(long_ones, 2);
    EXPECT_EQ(finding.problem, Problem::kNone);
    EXPECT_NEAR(finding.level_db, 0, 1);
  }
}

class Applied : public testing::TestWithParam<double> {};

TEST_P(Applied, TheRoomIsAlignedAndOnItsTarget) {
  const std::vector<EqBand> peaks{{kPeak, 160, 8, 3}, {kPeak, 900, 8, 2}, {kPeak, 4500, 8, 4}};
  Hall hall(em32(), GetParam(),
            {{.azimuth_deg = 40, .delay_frames = 330, .colour = peaks},
             {-20, 5, 470, -4, true},
             {.azimuth_deg = 170, .delay_frames = 520, .gain_db = 3, .subwoofer = true}});
  config::Survey survey{hall.measure()};
  v1::RoomOptions options;
  options.set_room("new");
  options.set_front_channel(2);
  options.set_distance_channel(1);
  options.set_distance_m(330 * kSoundSpeed / kRate);
  options.set_tilt_db_per_octave(GetParam() > 1 ? 0 : -0.3);
  const v1::Measurement result = config::describe(survey, settings_with({}), options);
  ASSERT_TRUE(result.proposal().has_settings()) << result.proposal().problem();
  const v1::Settings& room = result.proposal().settings();
  EXPECT_NEAR(room.custom_layout().speakers(0).azimuth_deg(), 60, 1.5);
  EXPECT_NEAR(room.custom_layout().speakers(1).distance_m(), 470 * kSoundSpeed / kRate, 0.01);
  EXPECT_TRUE(room.align_distances() && room.bass_management().enabled());
  for (const Loudspeaker& speaker : config::tuned_layout(room).speakers)
    EXPECT_LE(greatest_boost_db(speaker.eq, kRate), 3.001);

  survey.verified = hall.measure(&room);
  const v1::Verification verdict = config::describe(survey, room, options).verification();
  EXPECT_THAT(verdict.misses(), testing::IsEmpty());
  EXPECT_NEAR(survey.verified[0].arrival_s, survey.verified[1].arrival_s, 5e-5);
  EXPECT_LE(verdict.response_error_db(), 2);
  EXPECT_GT(Target(survey.findings[0].powers, false, 0).error_db(survey.findings[0].powers), 4);
}

INSTANTIATE_TEST_SUITE_P(Measured, Applied, testing::Values(0.3, 1.5));

Curve powers_through(const std::vector<EqBand>& bands) {
  Curve flat{};
  flat.fill(1);
  return filtered(flat, bands, kRate);
}

TEST(Equalising, CutsPeaksButFillsNoNullAndLeavesTheRollOff) {
  const Curve powers =
      powers_through({{kHighPass, 120}, {kLowPass, 9000}, {kPeak, 500, -25, 1.5}, {kPeak, 2500, 8, 3}});
  const std::vector<EqBand> bands = equalise(powers, Target(powers, false, 0), 12, kRate);
  const Curve gains_db = smoothed_db(powers_through(bands), 2);
  EXPECT_NEAR(smoothed_db(filtered(powers, bands, kRate))[point_at(2500)],
              Target(powers, false, 0).levels_db[0], 1);
  for (const double frequency_hz : {40, 70, 500, 16000})
    EXPECT_LT(gains_db[point_at(frequency_hz)], 1) << frequency_hz;
  EXPECT_LE(greatest_boost_db(bands, kRate), 3.001);
}

TEST(Equalising, PositionsAverageByPowerWhateverTheirDistance) {
  std::vector<Finding> findings{{{.found = true, .powers = powers_through({{kPeak, 100, -30, 4}})}, 1}};
  Finding nearer{{.found = true}, 1};
  nearer.powers.fill(10);
  add_position(findings, 1, {nearer});
  EXPECT_NEAR(findings[0].powers[point_at(99)], 0.5, 0.03);
}

Finding at(int channel, double azimuth_deg, double arrival_ms = 0, bool inverted = false) {
  return {{.found = true,
           .inverted = inverted,
           .direction = unit_vector(azimuth_deg, 0),
           .arrival_s = arrival_ms / 1000,
           .level_db = 0,
           .powers = powers_through({})},
          channel};
}

TEST(Corrections, NameEachFaultAndRepatchOnlyOnce) {
  // 7.1 without its subwoofer: 30, -30, 0, 90, -90, 135 and -135 degrees.
  config::Survey survey{
      {at(1, -30), at(2, 30), at(3, 0, 0, true), at(5, 100), at(6, -90), at(7, 135), {{}, 8}}};
  for (const Finding& finding : survey.findings)
    survey.wiring[finding.channel] = {"amp:" + std::to_string(finding.channel)};
  const v1::Measurement result = config::describe(survey, settings_with({"layout=7.1"}), {});
  std::vector<std::string> faults;
  for (const v1::RoomFault& fault : result.faults())
    faults.push_back(fault.kind() + " " + std::to_string(fault.channel()));
  EXPECT_THAT(faults, ElementsAre("swapped 1", "swapped 2", "inverted 3", "misplaced 5", "dead 8"));
  const v1::Settings& room = result.proposal().settings();
  EXPECT_EQ(room.layout(), "7.1");
  ASSERT_EQ(room.patch().outputs_size(), 2);
  EXPECT_THAT(room.patch().outputs(0).ports(), ElementsAre("amp:2"));
  EXPECT_TRUE(config::output_of(room, 3).invert());

  config::Wiring repatched = survey.wiring;
  std::swap(repatched[1], repatched[2]);
  survey.follow(repatched);
  const v1::Measurement again = config::describe(survey, room, {});
  EXPECT_EQ(again.faults_size(), 2);
  EXPECT_EQ(again.proposal().settings().DebugString(), room.DebugString());
}

TEST(Corrections, ADeadChannelTakesThePlaceAtTheStartOfAChainOfRepatchedOnes) {
  config::Survey survey;
  survey.wiring = {{1, {"amp:1"}}, {2, {"amp:2"}}};
  survey.findings.resize(3);
  for (int i = 0; i < 3; ++i) {
    survey.findings[i].channel = i + 1;
    survey.findings[i].found = i < 2;
  }
  survey.follow({{2, {"amp:1"}}, {3, {"amp:2"}}});
  for (int i = 0; i < 3; ++i) {
    EXPECT_EQ(survey.findings[i].channel, i + 1);
    EXPECT_EQ(survey.findings[i].found, i > 0);
  }
}

TEST(Corrections, CountNothingTwiceAndLeaveTheRestAsLoudAndAsLate) {
  const v1::Settings present =
      settings_with({"custom_layout={speakers: [{azimuth_deg: 30, distance_m: 3.43}, {azimuth_deg: -30, "
                     "distance_m: 6.86}, {azimuth_deg: 180}]}",
                     "outputs.1.gain_db=-14", "outputs.2.gain_db=-20",
                     "outputs.2.eq=[{type: high_pass, frequency_hz: 30}, {frequency_hz: 500, gain_db: -9}]"});
  const v1::Settings room =
      config::describe({{at(1, 30, 0), at(2, -30, 11)}}, present, {}).proposal().settings();
  // The distances account for 10 ms and 6 dB.
  EXPECT_NEAR(config::output_of(room, 1).delay_ms() - config::output_of(room, 2).delay_ms(), 1, 0.002);
  EXPECT_NEAR(config::output_of(room, 1).gain_db(), -14, 0.2);
  EXPECT_NEAR(config::output_of(room, 2).gain_db(), -20, 0.2);
  ASSERT_EQ(config::output_of(room, 2).eq_size(), 1);
  EXPECT_EQ(config::output_of(room, 2).eq(0).type(), "high_pass");
}

TEST(Corrections, ABadOptionIsNamedAndTheReportKeepsNamesAsText) {
  const config::Survey survey{{at(1, 30, 0, true), at(2, -30, 9)}};
  v1::RoomOptions options;
  options.set_distance_channel(2);
  options.set_distance_m(2);
  EXPECT_THAT([&] { std::ignore = config::describe(survey, settings_with({}), options); },
              testing::ThrowsMessage<config::Error>(HasSubstr("distance_m: is too short")));
  const v1::Settings present =
      settings_with({"custom_layout={speakers: [{name: <script>, azimuth_deg: 30}, {azimuth_deg: -30}]}"});
  EXPECT_THAT(config::report_html(config::describe(survey, present, {})),
              testing::AllOf(HasSubstr("&#60;script"), testing::Not(HasSubstr("<script"))));
}

}  // namespace
}  // namespace sectord::measurement
