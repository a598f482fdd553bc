// What the audience hears, and the operator reads, when JACK or the daemon is in trouble.

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>

#include "tests/harness/daemon.hpp"
#include "traps.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;

const Command kWired{"--set", "layout=stereo",
                     "--set", "jack.inputs=player:out_{1..32}",
                     "--set", "jack.outputs=[recorder:in_1, recorder:in_2]"};
constexpr JackSetup kVenue{.period_frames = 1024, .synchronous = false};

bool sounds(Probe& probe) { return mean_square(probe.listen(4096)[0]) > 1e-3; }
bool is_silent(Probe& probe) { return mean_square(probe.listen(4096)[0]) == 0; }

TEST(Faults, AMuteReachesAnEngineWhoseJoinNeverEnds) {
  const JackServer jack;
  Probe probe(32, 2);
  probe.play(em32_tones(30, 0, {1000}, 0.1));
  const Traps traps;
  traps.set("jack_recompute_total_latencies");
  const Daemon daemon(kWired, traps.environment());
  ASSERT_TRUE(eventually([&] { return sounds(probe); }));
  probe.advance(6 * 48000);  // Beyond the patience for other requests.
  EXPECT_EQ(daemon.client.status().jack_state(), v1::JACK_STATE_RUNNING);
  EXPECT_TRUE(daemon.client.set(R"({"mute": true})").audible());
  probe.advance(1024);
  EXPECT_TRUE(is_silent(probe));
  traps.lift("jack_recompute_total_latencies");
}

TEST(Faults, APatchThatJackDoesNotAnswerHoldsUpNoMute) {
  const JackServer jack;
  Probe probe(32, 2);
  probe.play(em32_tones(30, 0, {1000}, 0.1));
  const Traps traps;
  const Daemon daemon(kWired, traps.environment());
  ASSERT_TRUE(eventually([&] { return sounds(probe); }));
  daemon.wait_for_state(v1::JACK_STATE_RUNNING);
  traps.set("jack_connect");
  Process patching(
      {program("sectorctl"), "--server", daemon.address, "set", "patch.outputs.2.ports=system:playback_1"});
  wait_for("the break before the make", [&] { return !probe.connected("sectord:out_2", "recorder:in_2"); });
  EXPECT_TRUE(daemon.client.set(R"({"mute": true})").audible());
  probe.advance(1024);
  EXPECT_TRUE(is_silent(probe));
  traps.lift("jack_connect");
  EXPECT_TRUE(eventually([&] { return probe.connected("sectord:out_2", "system:playback_1"); }));
}

/// The probe hears what the sound card would play.
struct Venue {
  Venue() {
    daemon.wait_for_state(v1::JACK_STATE_RUNNING);
    probe.connect("sectord:out_1", "system:playback_1");
    probe.connect("system:monitor_1", "recorder:in_1");
    wait_for("the sound", [&] { return sounds(probe); });
  }

  Folder folder;
  Traps traps;
  JackServer jack{kVenue};
  Probe probe{1, 1};
  Daemon daemon{{"--set", "layout=stereo"}, traps.environment()};
  Process source{{program("sectortool"), "play", "--wait-s", "60", "--source", "noise@30,gain_db=10"}};
};

TEST(Faults, AStuckAudioThreadIsSilenceAndNotABuzz) {
  Venue venue;
  venue.traps.set("jack_port_get_buffer");
  ASSERT_TRUE(eventually([&] { return venue.daemon.warns("the audio thread is stuck"); }));
  EXPECT_TRUE(eventually([&] { return is_silent(venue.probe); }));
  EXPECT_THAT(venue.daemon.process.output(), testing::Not(HasSubstr("Restarting")));
  venue.traps.lift("jack_port_get_buffer");
  EXPECT_TRUE(eventually([&] { return sounds(venue.probe); }));
}

TEST(Faults, SoIsAFrozenClientThatFeedsTheDaemon) {
  Venue venue;
  venue.source.signal(SIGSTOP);
  ASSERT_TRUE(eventually([&] { return venue.daemon.warns("a client that feeds it may be frozen"); }));
  EXPECT_TRUE(eventually([&] { return is_silent(venue.probe); }));
  venue.source.signal(SIGCONT);
}

TEST(Faults, TheDaemonRestartsItselfOutOfADeadlockInLibjackAndKeepsItsSettings) {
  const JackServer jack;
  Probe probe(32, 2);
  probe.play(em32_tones(30, 0, {1000}, 0.1));
  const Traps traps;
  traps.set("jack_activate");
  traps.set("for_good");
  Daemon daemon(joined(kWired, {"--reset-state"}), traps.environment());
  EXPECT_FALSE(daemon.client.set(R"({"gain_db": 6})").audible());
  traps.lift("jack_activate");
  daemon.process.wait_for_line("Restarting");
  EXPECT_TRUE(eventually([&] { return std::abs(mean_square(probe.listen(4800)[0]) / 0.02 - 1) < 0.2; }))
      << daemon.process.output();
}

TEST(Faults, TheWatcherEndsAServerThatRunsNoCyclesAndNoOther) {
  const Traps traps;
  Process watcher(joined(joined({"env"}, traps.environment()),
                         joined({program("sectord-jack"), "watch"}, jackd_command({}))));
  {
    Probe probe(1, 1);
    probe.set_freewheel(true);
    std::this_thread::sleep_for(std::chrono::seconds(4));  // Beyond its patience, with the driver at rest.
    probe.set_freewheel(false);
    probe.advance(4800);
    EXPECT_EQ(run({program("sectord-jack"), "probe"}).exit_code, 0);
  }
  ASSERT_TRUE(watcher.running()) << watcher.output();
  traps.set("usleep");
  EXPECT_EQ(watcher.wait(), 1);
  EXPECT_THAT(watcher.output(), HasSubstr("runs no cycles"));
  EXPECT_EQ(run({program("sectord-jack"), "probe"}).exit_code, 1);

  Process next(
      joined({"env", "LD_PRELOAD=" + program("no_jack_metadata.so"), program("sectord-jack"), "watch"},
             jackd_command({})));
  Probe(1, 1).advance(4800);
  next.signal(SIGTERM);
  EXPECT_EQ(next.wait(), 0);
}

TEST(Faults, JacksRegistryPassesToASystemUser) {
  // In a /dev/shm and System V objects of its own, where it can make them as another user.
  const Command apart{"unshare", "--mount", "--ipc", "bash", "-ec"};
  if (run(joined(apart, {"true"})).exit_code != 0) GTEST_SKIP() << "it takes root, and namespaces";
  const Outcome outcome = run(joined(apart, {R"sh(
mount -t tmpfs none /dev/shm
setpriv --reuid 4321 --regid 4321 --clear-groups timeout 2 jackd --no-realtime --port-max 16 -d dummy &>/dev/null || true
owners() { echo "$(stat -c %u /dev/shm/jack-shm-registry) $(awk 'NR == 2 { print $5 }' /proc/sysvipc/sem)"; }
owners
"$0" adopt daemon
owners)sh",
                                             program("sectord-jack")}));
  EXPECT_EQ(outcome.output, "4321 4321\n1 1\n");
}

TEST(Faults, WarnsOfFreewheelingAndOfChannelsThatLeadNowhere) {
  Rig rig({}, {"--set", "layout=5.1"});
  const auto ends = [&](const char* text) { return eventually([&] { return !rig.daemon.warns(text); }); };
  ASSERT_TRUE(ends("connected to nothing"));
  rig.probe.disconnect("player:out_7", "sectord:in_7");
  for (const std::string number : {"2", "3"})
    rig.probe.disconnect("sectord:out_" + number, "recorder:in_" + number);
  EXPECT_TRUE(eventually([&] { return rig.daemon.warns("in_7 is connected to nothing"); }));
  EXPECT_TRUE(eventually([&] { return rig.daemon.warns("out_2-3 are connected to nothing"); }));
  const auto noise = [&](const std::string& channel) {
    return run({program("sectorctl"), "--server", rig.daemon.address, "noise", channel, "--seconds", "0.1"})
        .output;
  };
  EXPECT_THAT(noise("3"), HasSubstr("out_3 is connected to nothing"));
  EXPECT_THAT(noise("1"), testing::Not(HasSubstr("connected")));
  rig.daemon.client.set(R"({"layout": "stereo"})");
  EXPECT_TRUE(rig.daemon.warns("out_2 is connected to nothing"));

  rig.probe.set_freewheel(true);
  EXPECT_TRUE(eventually([&] { return rig.daemon.warns("freewheeling"); }));
  rig.probe.set_freewheel(false);
  EXPECT_TRUE(ends("freewheeling"));
}

TEST(Faults, ItsMemoryIsLockedOrItSaysWhyNot) {
  const Daemon daemon;
  if (daemon.process.output().find("memory is not locked") != std::string::npos) {
    rlimit limit{};
    getrlimit(RLIMIT_MEMLOCK, &limit);
    EXPECT_NE(limit.rlim_cur, RLIM_INFINITY);
    return;
  }
  daemon.client.set(R"({"layout": "7.1.4"})");
  // Only the kernel's own few pages are left out.
  EXPECT_LT(daemon.process.kernel_figure("VmSize") - daemon.process.kernel_figure("VmLck"), 100);
}

TEST(Faults, AHowlIsNamedAndDucked) {
  const JackServer jack;
  const Daemon daemon({"--set", "layout=stereo", "--set", "input=ambix", "--set", "input_order=1"});
  daemon.wait_for_state(v1::JACK_STATE_RUNNING);
  Probe probe(4, 2);
  probe.wire_to_daemon();
  probe.play({em32_tones(0, 0, {700}, 1e-4)[0]});
  probe.connect("sectord:out_1", "sectord:in_1");
  daemon.client.set(R"({"gain_db": 15})");
  ASSERT_TRUE(eventually([&] { return daemon.warns("howl near"); }));
  EXPECT_EQ(daemon.client.settings().settings().gain_db(), 15);
  EXPECT_GT(mean_square(probe.listen(4800)[0]), 0.01);

  daemon.client.set(R"({"howl_duck": true})");
  EXPECT_TRUE(eventually([&] { return mean_square(probe.listen(4800)[0]) < 1e-5; }))
      << daemon.process.output();
  probe.advance(96000);
  EXPECT_TRUE(daemon.warns("howl_duck has lowered gain_db from 15"));
  EXPECT_LT(mean_square(probe.listen(4800)[0]), 1e-5);
}

TEST(Faults, TheDuckGivesWayIfTheToneDoesNotFollow) {
  Rig rig({}, {"--set", "layout=stereo", "--set", "howl_duck=true", "--set", "gain_db=12"});
  // A swell that is as straight in dB as a howl, and then holds.
  const Channels second = em32_tones(30, 0, {500}, 0.5);
  Channels swell(second.size(), std::vector<float>(8 * 48000));
  for (std::size_t c = 0; c < swell.size(); ++c) {
    for (int n = 0; n < 8 * 48000; ++n)
      swell[c][n] =
          second[c][n % 48000] * std::pow(10.0F, 3 * std::min(0.0F, static_cast<float>(n) / 48000 - 1));
  }
  rig.probe.play(std::move(swell));
  rig.daemon.process.wait_for_line("so it was no howl");
  EXPECT_EQ(rig.daemon.client.settings().settings().gain_db(), 12);
}

}  // namespace
}  // namespace sectord::harness
