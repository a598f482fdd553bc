// Changes to the real daemon while it plays a steady tone.

#include <gmock/gmock.h>

#include <csignal>
#include <future>

#include "core/math/decibels.hpp"
#include "tests/harness/daemon.hpp"

namespace sectord::harness {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr int kToneHz = 1000;
constexpr double kAmplitude = 0.25;
constexpr double kTonePower = kAmplitude * kAmplitude / 2;
constexpr std::size_t kWindow = 96;  // Two cycles of the tone: 2 ms.
constexpr double kClickLimit = kAmplitude / 100;

/// Returns the frame from which the tone is steady.
std::size_t start_tone(Rig& rig) {
  rig.probe.play(em32_tones(90, 0, {kToneHz}, kAmplitude));
  return rig.probe.advance(14400);
}

double level_db(Rig& rig) {
  return power_to_db(power(rig.probe.listen(10 * kWindow), 0, 10 * kWindow) / kTonePower);
}

v1::UpdateSettingsRequest ring_request(int speakers) {
  v1::UpdateSettingsRequest request;
  v1::Layout& ring = *request.mutable_settings()->mutable_custom_layout();
  for (int index = 0; index < speakers; ++index)
    ring.add_speakers()->set_azimuth_deg(360.0 * index / speakers - 180);
  return request;
}

TEST(Swap, TheMeasuresNoticeAGapAndAClick) {
  Channels tone{em32_tones(90, 0, {kToneHz}, kAmplitude).front()};
  const double steady = lowest_power(tone, 0, kWindow);
  EXPECT_LT(largest_click(tone, 0, kToneHz), kClickLimit / 100);
  tone[0][5000] += static_cast<float>(kClickLimit);
  EXPECT_GT(largest_click(tone, 0, kToneHz), kClickLimit);
  std::fill_n(tone[0].begin() + 9000, 128, 0.0F);
  EXPECT_LT(power_to_db(lowest_power(tone, 0, kWindow) / steady), -6);
}

TEST(Swap, LeavesNoGapAndNoClick) {
  Rig rig;
  const std::size_t first = start_tone(rig);
  struct Step {
    const char* settings;
    int left_channel;
  };
  for (const Step& step :
       {Step{R"({"layout": "0+7+0"})", 5}, Step{R"({"noise_boost_db": 5})", 5},
        Step{R"({"layout": "22.2", "noise_boost_db": 30})", 11}, Step{R"({"sector_order": 1})", 11},
        Step{R"({"sector_order": 4, "sector_pattern": "cardioid"})", 11}, Step{R"({"mode": "linear"})", 11},
        Step{R"({"mode": "parametric"})", 11}}) {
    rig.daemon.client.set(step.settings);
    EXPECT_EQ(loudest_channel(rig.probe.listen(2400)), step.left_channel) << step.settings;
  }

  const Channels heard = rig.probe.recording();
  const double dip_db = power_to_db(lowest_power(heard, first, kWindow) / kTonePower);
  const double click = largest_click(heard, first, kToneHz);
  std::cout << "deepest dip " << dip_db << " dB, largest click " << gain_to_db(click / kAmplitude) << " dB\n";
  // Halfway through a crossfade between different loudspeakers, equal gains give -3 dB.
  EXPECT_GT(dip_db, -4.5);
  EXPECT_LT(click, kClickLimit);
}

TEST(Swap, GainAndMuteAreAudibleOnReturnWithoutAClick) {
  Rig rig;
  const std::size_t first = start_tone(rig);
  const double before_db = level_db(rig);
  const auto level_after = [&](const std::string& settings) {
    rig.daemon.client.set(settings);
    rig.probe.advance(256);  // The period that ended the ramp may not have reached the probe yet.
    return level_db(rig);
  };
  EXPECT_NEAR(level_after(R"({"gain_db": -12})"), before_db - 12, 0.1);
  EXPECT_EQ(level_after(R"({"mute": true})"), kSilenceDb);
  EXPECT_NEAR(level_after(R"({"mute": false, "gain_db": 0})"), before_db, 0.1);
  EXPECT_LT(largest_click(rig.probe.recording(), first, kToneHz), kClickLimit);
}

TEST(Swap, UnmutingWithANewLayoutNeverSoundsTheOldOne) {
  Rig rig({}, {"--set", "mute=true"});
  start_tone(rig);
  rig.daemon.client.set(R"({"layout": "stereo", "mute": false})");
  EXPECT_NEAR(level_db(rig), 0, 3);
  EXPECT_EQ(mean_square(rig.probe.recording()[10]), 0);
}

TEST(Swap, TheSoundFadesInAtTheStart) {
  const Folder folder;
  const JackServer jack;
  Probe probe(1, 1);
  probe.play({em32_tones(0, 0, {kToneHz}, kAmplitude).front()});
  const Daemon daemon({"--config", folder.write("wired.yaml", R"(
input: ambix
input_order: 1
layout: stereo
mode: linear
jack: {inputs: ["player:out_1"], outputs: ["recorder:in_1"]}
)")});
  daemon.client.set("{}");
  probe.advance(4800);
  const Channels heard = probe.recording();
  const std::vector<float>& samples = heard.front();
  const double full = power(heard, samples.size() - kWindow, kWindow);
  const auto reaches = [&](double level_db) {
    std::size_t frame = 0;
    while (power(heard, frame, kWindow) < full * db_to_power(level_db)) frame += kWindow;
    return frame;
  };
  EXPECT_GT(full, kTonePower / 100);
  EXPECT_GT(reaches(-1) - reaches(-40), 2400U);  // 50 ms
}

TEST(Swap, AMovingFaderAndRebuildsFromSeveralClientsAllGetThrough) {
  Rig rig;
  std::atomic<bool> done = false;
  const auto move_fader = [&] {
    for (int step = 0; !done; ++step)
      rig.daemon.client.set(R"({"gain_db": -)" + std::to_string(step % 9 + 1) + "}");
  };
  const auto rebuild = [&](const std::string& settings) { return rig.daemon.client.try_update(settings); };
  std::array faders{std::async(std::launch::async, move_fader), std::async(std::launch::async, move_fader)};
  std::array rebuilds{std::async(std::launch::async, rebuild, R"({"settings": {"layout": "5.1"}})"),
                      std::async(std::launch::async, rebuild, R"({"settings": {"sector_order": 2}})"),
                      std::async(std::launch::async, rebuild, R"({"settings": {"noise_boost_db": 7}})")};
  for (auto& call : rebuilds) {
    const UpdateResult result = call.get();
    EXPECT_EQ(result.code, "OK");
    EXPECT_TRUE(result.response.audible());
  }
  done = true;
  for (auto& fader : faders) fader.get();

  const v1::Settings settings = rig.daemon.client.settings().settings();
  EXPECT_EQ(settings.sector_order(), 2);
  EXPECT_EQ(settings.noise_boost_db(), 7);
  EXPECT_LT(settings.gain_db(), 0);
  EXPECT_EQ(rig.daemon.client.status().output_channels(), 6);
}

TEST(Swap, ABadUpdateIsExplainedAndChangesNothing) {
  Rig rig;
  const Client& client = rig.daemon.client;
  const std::size_t first = start_tone(rig);
  const double before_db = level_db(rig);
  const std::string before = client.settings().DebugString();

  const auto refusal = [&](const auto& request) {
    const UpdateResult result = client.try_update(request);
    EXPECT_EQ(result.code, "INVALID_ARGUMENT");
    return result.message;
  };
  EXPECT_THAT(refusal(R"({"settings": {"mute": true, "layout": "23.7"}})"),
              AllOf(HasSubstr("23.7"), HasSubstr("22.2")));
  EXPECT_THAT(refusal(R"({"settings": {"noise_boost_db": 41}})"),
              AllOf(HasSubstr("noise_boost_db"), HasSubstr("40")));
  EXPECT_THAT(refusal(R"({"settings": {"gain_db": "NaN"}})"), HasSubstr("gain_db"));
  EXPECT_THAT(refusal(R"({"settings": {"sector_order": 0}})"), HasSubstr("sector_order"));
  EXPECT_THAT(refusal(ring_request(0)), HasSubstr("speakers"));
  EXPECT_THAT(refusal(R"({"reset": ["gian_db"]})"), HasSubstr("gian_db"));
  EXPECT_THAT(refusal(R"({"settings": {"mode": ")" + std::string(100000, 'k') + R"("}})"),
              HasSubstr("linear"));

  // A client must not be able to make the daemon open a file.
  const Folder folder;
  const std::string file = folder.write("pair.yaml", "speakers: [{azimuth_deg: 30}, {azimuth_deg: -30}]\n");
  EXPECT_THAT(refusal(R"({"settings": {"layout": ")" + file + R"("}})"), HasSubstr("layout"));

  EXPECT_EQ(client.settings().DebugString(), before);
  EXPECT_NEAR(level_db(rig), before_db, 0.05);
  EXPECT_NEAR(power_to_db(lowest_power(rig.probe.recording(), first, kWindow) / kTonePower), before_db, 0.1);
}

TEST(Swap, PortsGrowAndKeepTheirConnections) {
  Rig rig({}, {"--set", "layout=stereo"});
  EXPECT_FALSE(rig.probe.has_port("sectord:out_3"));
  start_tone(rig);

  ASSERT_EQ(rig.daemon.client.try_update(ring_request(24)).code, "OK");
  EXPECT_TRUE(rig.probe.connected("sectord:out_1", "recorder:in_1"));
  rig.probe.wire_to_daemon();
  EXPECT_EQ(loudest_channel(rig.probe.listen(2400)), 19);  // -180 + 18 * 15 degrees
  const auto latency = static_cast<jack_nframes_t>(rig.daemon.client.status().latency_frames());
  EXPECT_TRUE(
      eventually([&] { return rig.probe.latency("sectord:out_24", JackCaptureLatency).max == latency; }));

  rig.daemon.client.set(R"({"layout": "stereo"})");
  rig.probe.advance(512);  // The period under way, and the last hop of the crossfade.
  const Channels heard = rig.probe.listen(2400);
  EXPECT_EQ(loudest_channel(heard), 1);
  EXPECT_EQ(mean_square(heard[18]), 0);
  EXPECT_TRUE(rig.probe.connected("sectord:out_19", "recorder:in_19"));
  EXPECT_EQ(rig.daemon.client.status().output_channels(), 2);
  EXPECT_EQ(rig.daemon.client.status().output_ports(), 24);
}

TEST(Swap, AnInputWithMoreChannelsAddsPorts) {
  Rig rig({}, {"--set", "input=ambix", "--set", "input_order=1"});
  EXPECT_EQ(rig.daemon.client.status().input_ports(), 4);
  EXPECT_TRUE(rig.daemon.client.try_update(R"({"settings": {"input": "em32"}, "reset": ["input_order"]})")
                  .response.audible());
  rig.probe.wire_to_daemon();
  start_tone(rig);
  EXPECT_EQ(rig.daemon.client.status().input_ports(), 32);
  EXPECT_EQ(loudest_channel(rig.probe.listen(2400)), 11);
}

TEST(Swap, RollsBackWhenJackRunsOutOfPorts) {
  Rig rig({.port_max = 128});
  start_tone(rig);
  const std::string before = rig.daemon.client.settings().DebugString();
  const UpdateResult result = rig.daemon.client.try_update(ring_request(64));
  EXPECT_EQ(result.code, "RESOURCE_EXHAUSTED");
  EXPECT_THAT(result.message, HasSubstr("--port-max"));
  EXPECT_TRUE(eventually([&] { return !rig.probe.has_port("sectord:out_25"); }));
  EXPECT_EQ(rig.daemon.client.settings().DebugString(), before);
  EXPECT_EQ(loudest_channel(rig.probe.listen(2400)), 11);
}

TEST(Swap, SigtermFadesOutAndExitsCleanly) {
  Rig rig;
  const std::size_t first = start_tone(rig);
  auto analysis = rig.daemon.client.watch_analysis();
  std::ignore = analysis.next();
  rig.daemon.process.signal(SIGTERM);
  const CallEnd end = analysis.finish();
  EXPECT_EQ(end.code, "UNAVAILABLE");
  EXPECT_EQ(end.message, "sectord is stopping");
  EXPECT_EQ(rig.daemon.process.wait(), 0);
  EXPECT_TRUE(eventually([&] { return !rig.probe.has_port("sectord:out_1"); }));
  EXPECT_EQ(level_db(rig), kSilenceDb);
  EXPECT_LT(largest_click(rig.probe.recording(), first, kToneHz), kClickLimit);
}

TEST(Swap, TheAudioCallbackNeverAllocatesFreesOrLocks) {
  Rig rig({},
          {"--set", "layout=stereo", "--set", "monitor.enabled=true", "--set", "osc=127.0.0.1:0", "--set",
           "spots=[{follow: true, width_deg: 20}]", "--set", "beams=[{follow: talker}, {}]"},
          {"LD_PRELOAD=" SECTORD_CALLBACK_AUDIT});
  const std::string osc = rig.daemon.process.wait_for_line("Taking OSC on 127.0.0.1:");
  start_tone(rig);
  const auto analysis = rig.daemon.client.watch_analysis();
  const auto meters = rig.daemon.client.watch_meters();
  rig.daemon.ctl({"record", "start", "one"});
  rig.probe.advance(24000);
  rig.daemon.ctl({"record", "stop"});
  rig.daemon.ctl({"record", "start", "two", "--with-loudspeakers"});
  rig.daemon.ctl({"play", "one", "--loop"});
  for (const char* settings :
       {R"({"layout": "22.2"})", R"({"noise_boost_db": 5, "gain_db": -6})", R"({"mode": "linear"})",
        R"({"mute": true})", R"({"mode": "parametric", "profile": "live", "mute": false})",
        R"({"source_gains": [{"id": 1, "solo": true, "azimuth_deg": 90}], "spots": [{}, {"delay_ms": 9}]})",
        R"({"layout": "5.1", "sector_order": 1})"}) {
    EXPECT_EQ(run({"oscsend", "127.0.0.1", osc, "/ypr", "fff", "30", "10", "0"}).exit_code, 0);
    EXPECT_TRUE(rig.daemon.client.set(settings).audible()) << settings;
  }
  for (const Command& words : {Command{"seek", "0.2"}, {"pause"}, {"live"}, {"record", "stop"}})
    rig.daemon.ctl(words);
  rig.probe.advance(4800);
  rig.daemon.process.signal(SIGTERM);
  ASSERT_EQ(rig.daemon.process.wait(), 0);

  const auto figure = [&](const std::string& name) {
    return std::stoi(rig.daemon.process.wait_for_line("audit " + name + ": "));
  };
  EXPECT_EQ(figure("planted faults"), 3);
  EXPECT_GT(figure("callbacks"), 100);
  EXPECT_EQ(figure("allocations"), 0);
  EXPECT_EQ(figure("frees"), 0);
  EXPECT_EQ(figure("locks"), 0);
}

TEST(Swap, TheDaemonStaysUnder150Megabytes) {
  Rig rig({.port_max = 2048});  // jackd's default; every client maps the buffers of all ports.
  start_tone(rig);
  auto analysis = rig.daemon.client.watch_analysis();
  for (const char* boost : {"10", "30", "15", "20"}) {
    rig.daemon.client.set(std::string(R"({"noise_boost_db": )") + boost + "}");
    std::ignore = analysis.next();
  }
  const long peak_kb = rig.daemon.process.kernel_figure("VmHWM");
  std::cout << "peak resident " << peak_kb << " kB, of which JACK's shared memory "
            << rig.daemon.process.kernel_figure("RssShmem") << " kB\n";
  EXPECT_LT(peak_kb * 1024, 150'000'000);
  // A port's buffer takes 32 kB, and few of the 2048 are in use.
  EXPECT_LT(rig.daemon.process.kernel_figure("RssShmem"), 2048 * 32 / 2);
}

}  // namespace
}  // namespace sectord::harness
