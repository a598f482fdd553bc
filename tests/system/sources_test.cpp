// Spots, beams, ADM-OSC and head tracking in the real daemon.

#include <gmock/gmock.h>

#include <cstring>

#include "osc_desk.hpp"
#include "sound_files.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;

constexpr int kRate = 48000;

/// The floats of the next packet that has this address.
std::vector<float> numbers_at(const Desk& desk, const std::string& address) {
  std::string packet;
  while (!packet.starts_with(padded(address))) packet = desk.receive();
  const std::string types = packet.c_str() + padded(address).size();
  std::vector<float> numbers;
  for (std::size_t at = padded(address).size() + padded(types).size(); at < packet.size(); at += 4) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &packet[at], 4);
    numbers.push_back(std::bit_cast<float>(ntohl(bits)));
  }
  return numbers;
}

auto near(const std::vector<float>& numbers, float tolerance = 1e-4F) {
  return testing::Pointwise(testing::FloatNear(tolerance), numbers);
}

TEST(AdmOsc, MovesSpotsClampsAndAnswers) {
  const Desk replies;
  const OscRig rig({"--set", "spots=[{}, {}]", "--set", "adm_reply_port=" + replies.port});
  const auto ask = [&](const std::string& address) {
    rig.oscsend({address});
    return numbers_at(replies, address);
  };
  rig.oscsend({"/adm/obj/2/xyz", "fff", "-0.5", "0.5", "0"});  // Left and front.
  EXPECT_THAT(ask("/adm/obj/2/aed"), near({45, 0, std::sqrt(0.5F)}));
  rig.oscsend({"/adm/obj/2/y", "f", "-7"});
  EXPECT_THAT(ask("/adm/obj/2/xyz"), near({-0.5, -1, 0}));
  EXPECT_NEAR(rig.settings().spots(1).azimuth_deg(), 153.43, 0.01);
  rig.daemon.ctl({"set", "spots=[{}, {azimuth_deg: -90}]"});
  EXPECT_THAT(ask("/adm/obj/2/xy"), near({1, 0}));

  for (const Command& words : {Command{"/adm/obj/3/azim", "f", "10"},
                               {"/adm/obj/1/azim", "s", "left"},
                               {"/adm/obj/1/elev", "f", "120"},
                               {"/adm/obj/*/gain", "f", "0.5"},
                               {"/adm/obj/{1,7}/mute", "i", "1"},
                               {"/adm/obj/1/w", "f", "0.25"},
                               {"/adm/obj/1/name", "s", "Alto"}})
    rig.oscsend(words);
  EXPECT_THAT(ask("/adm/obj/2/gain"), near({0.5}));
  const v1::Spot first = rig.settings().spots(0);
  EXPECT_TRUE(first.elevation_deg() == 90 && first.azimuth_deg() == 0 && first.mute() &&
              first.width_deg() == 90 && first.name() == "Alto")
      << first.DebugString();
  EXPECT_NEAR(first.gain_db(), -6.02, 0.01);
  EXPECT_THAT(rig.daemon.process.output(), HasSubstr("there is no such object"));
}

TEST(AdmOsc, SendsTrackedSourcesAndTakesAHeadTracker) {
  const Desk camera;
  Rig rig({}, {"--set", "osc=127.0.0.1:0", "--set", "layout=binaural", "--set",
               "adm_receivers=127.0.0.1:" + camera.port});
  const std::string port = rig.daemon.process.wait_for_line("Taking OSC on 127.0.0.1:");
  rig.probe.play(em32_tones(50, 10, {1100, 1900, 2700, 4000}, 0.05));
  EXPECT_THAT(numbers_at(camera, "/adm/obj/1/aed"), near({50, 10, 1}, 3));
  const auto lean_after = [&](const Command& words) {
    EXPECT_EQ(run(joined({"oscsend", "127.0.0.1", port}, words)).exit_code, 0);
    rig.probe.advance(kRate / 4);
    const Channels ears = rig.probe.listen(4800);
    return 10 * std::log10(mean_square(ears[0]) / mean_square(ears[1]));
  };
  EXPECT_LT(lean_after({"/adm/lis/ypr", "fff", "100", "0", "0"}), -4);
  EXPECT_GT(lean_after({"/sectord/head/front"}), 4);
  EXPECT_NEAR(lean_after({"/ypr", "fff", "150", "0", "0"}), 0, 1.5);
}

TEST(Sources, ASpotIsAlignedRecordedAndKeptByAnOlderScene) {
  const JackServer jack;
  Probe probe(33, 7);
  const Daemon daemon({"--set", "layout=5.1", "--set", "jack.inputs=player:out_{1..32}", "--set",
                       "jack.outputs=recorder:in_{1..6}", "--set", "jack.spot_inputs=player:out_33", "--set",
                       "jack.beam_outputs=recorder:in_7"});
  daemon.wait_for_state(v1::JACK_STATE_RUNNING);
  daemon.ctl({"scene", "save", "Before"});
  daemon.ctl({"set", "spots=[{name: Soloist}]", "beams=[{azimuth_deg: 30}]"});
  Channels inputs = reference::plane_wave(em32(), unit_vector(30, 0), kRate);
  inputs.push_back(reference::plane_wave(Ambisonics{1}, {1, 0, 0}, kRate)[0]);
  std::rotate(inputs.back().begin(), inputs.back().begin() + 480, inputs.back().end());
  probe.play(inputs);
  wait_for("the spot", [&] { return probe.connected("player:out_33", "sectord:spot_1"); });
  EXPECT_THAT(daemon.try_ctl({"spot", "align", "2"}).output, HasSubstr("there is no spot 2"));
  daemon.ctl({"spot", "align", "1", "--seconds", "1"});
  const v1::Spot spot = daemon.client.settings().settings().spots(0);
  EXPECT_NEAR(spot.delay_ms(), 10, 0.1);
  EXPECT_NEAR(spot.azimuth_deg(), 30, 3);

  // In step, the two make the left loudspeaker four times as strong as the field alone, which the beam has.
  const auto left_db = [](const Channels& sound) {
    return reference::level_db({sound[0]}, kRate / 4, kRate / 2);
  };
  const Channels live = probe.listen(kRate / 2);
  EXPECT_NEAR(left_db(live), 6, 1);
  EXPECT_NEAR(left_db({live[6]}), -1.5, 1.5);
  daemon.ctl({"record", "start", "Both"});
  probe.advance(kRate);
  daemon.ctl({"record", "stop"});
  const std::string out = daemon.state_folder.path("out.wav");
  const Outcome rendered =
      run({program("sectortool"), "render", daemon.state_folder.path("state/recordings/Both.wav"), out,
           "--set", "layout=5.1"});
  ASSERT_EQ(rendered.exit_code, 0) << rendered.output;
  EXPECT_NEAR(left_db(read_sound_file(out)), 6, 1);
  probe.play(Channels(33, std::vector<float>(1)));
  daemon.ctl({"play", "Both", "--loop"});
  EXPECT_NEAR(left_db(probe.listen(kRate / 2)), 6, 1);

  daemon.ctl({"scene", "recall", "Before"});
  EXPECT_NEAR(left_db(probe.listen(kRate / 2)), 0, 2);
  EXPECT_EQ(daemon.client.settings().settings().spots(0).delay_ms(), spot.delay_ms());
}

}  // namespace
}  // namespace sectord::harness
