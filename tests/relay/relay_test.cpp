// The shipped sender and receiver, in two network namespaces.

#include <gtest/gtest.h>
#include <sched.h>

#include <csignal>

#include "poor_link.hpp"
#include "tests/harness/daemon.hpp"

namespace sectord::harness {
namespace {

constexpr std::size_t kRate = 48000;
constexpr const char* kRelay = SECTORD_SOURCE_DIR "/systemd/relay.sh";

float peak_of(const std::vector<float>& samples) {
  return std::max(std::ranges::max(samples), -std::ranges::min(samples));
}

/// Joins the namespace of `far` to this one, which is then 192.0.2.1.
bool lay_cable(const std::string& far) {
  return run({"sh", "-ec", R"(ip link set lo up
      ip link add near type veth peer name far netns "$0"
      ip address add 192.0.2.1/24 dev near && ip link set near up
      nsenter -n -t "$0" sh -ec 'ip address add 192.0.2.2/24 dev far && ip link set far up')",
              far})
             .exit_code == 0;
}

Command sending(const Command& settings) { return joined(joined({"env"}, settings), {kRelay, "send"}); }

TEST(Relay, TheSenderWiresItselfForEachReceiverAndEndsItsBridges) {
  if (unshare(CLONE_NEWNET) != 0) GTEST_SKIP() << "network namespaces cannot be made here";
  ASSERT_EQ(run({"ip", "link", "set", "lo", "up"}).exit_code, 0);
  const JackServer jack({.period_frames = 1024, .synchronous = false});
  Probe probe(8, 1);
  Process sender(sending({"RECEIVERS=127.0.0.1:9400 127.0.0.1:9401 192.0.2.9:9400", "CHANNELS=2",
                          "SOURCE=player:out_", "FIRST_PORT=7"}));
  sender.wait_for_line("the bridge to 192.0.2.9:9400 has ended");  // This namespace has no route.
  for (const std::string relay : {"relay-1", "relay-2"})
    EXPECT_TRUE(eventually([&] { return probe.connected("player:out_8", relay + ":in_2"); })) << relay;
  sender.signal(SIGTERM);
  EXPECT_TRUE(eventually([&] { return !probe.has_port("relay-1:in_1") && !probe.has_port("relay-2:in_1"); }));
}

TEST(Relay, KeepsTheCapsulesAlignedAndOutlastsLossAndACut) {
  if (unshare(CLONE_NEWNET) != 0) GTEST_SKIP() << "network namespaces cannot be made here";
  Process hall({"unshare", "--net", "sh", "-c", "echo ready; exec sleep 600"});
  hall.wait_for_line("ready");
  if (!lay_cable(std::to_string(hall.id()))) GTEST_SKIP() << "network namespaces cannot be joined here";

  const JackServer jack;
  Probe probe(32, 33);
  PoorLink link(9400, 9401);
  // This server's cycles are uneven on a busy machine, and the bridge's buffer must cover that too.
  const Process receiver(
      {"sh", "-c", R"(LISTEN=127.0.0.1:9401 BUFFER_MS=${BUFFER_MS:-200} exec "$0" receive)", kRelay});
  // It is wired from here, as each of its own connections is a client that joins, and may stall this server.
  const Process sender(
      joined({"nsenter", "-n", "-t", std::to_string(hall.id())}, sending({"RECEIVERS=192.0.2.1:9400"})));
  for (int c = 1; c <= 32; ++c)
    probe.connect("player:out_" + std::to_string(c), "relay-1:in_" + std::to_string(c));
  const Daemon daemon({"--set", "layout=stereo", "--set", "relayed=true", "--set", "auto_exclude=true",
                       "--set", "jack.inputs=relay:out_{1..32}", "--set", "jack.outputs=[recorder:in_33]"});
  for (int c = 1; c <= 32; ++c)
    probe.connect("relay:out_" + std::to_string(c), "recorder:in_" + std::to_string(c));

  const Channels click(32, em32_click(1000, kRate)[0]);
  Channels arrived;
  wait_for("a click", [&] {
    probe.play(click, Probe::Repeat::kOnce);
    probe.advance(kRate / 2);
    arrived = probe.recording();
    return peak_of(arrived[0]) > 0.9 * peak_of(click[0]);
  });
  EXPECT_EQ(std::count(arrived.begin(), arrived.begin() + 32, arrived[0]), 32);
  const auto delay = std::ranges::max_element(arrived[0]) - arrived[0].begin() - 1000;

  const Channels tones = em32_tones(30, 0, {300, 1000}, 0.05);
  probe.play(tones);
  const auto sounds = [&] { return mean_square(probe.listen(4800)[32]) > 1.5e-3; };
  wait_for("the sound", sounds);
  // The bridge can fall silent until the stream begins anew, as docs/relay.md warns. Whenever it delivers,
  // the daemon must play.
  const auto listen = [&](std::size_t seconds) {
    for (int tries = 0; tries < 8; ++tries) {
      link.bytes = 0;
      const Channels heard = probe.listen(seconds * kRate);
      if (mean_square(heard[0]) > 0.9 * mean_square(tones[0])) return heard[32];
      std::cout << "the bridge gave a power of " << mean_square(heard[0]) << "\n";
      const double loss = link.loss.exchange(1);
      probe.advance(10 * kRate);
      link.loss = loss;
      wait_for("the sound's return", sounds);
    }
    throw std::runtime_error("the bridge does not hold");
  };
  const float usual_peak = peak_of(listen(2));
  std::cout << "delay " << delay / 48 << " ms, " << link.bytes * 4 / 1'000'000 << " Mbit/s\n";
  link.loss = 0.01;
  EXPECT_GT(mean_square(listen(6)), 1.5e-3);

  link.loss = 1;
  EXPECT_TRUE(eventually([&] { return daemon.client.status().stream_stopped(); }));
  probe.advance(9 * kRate);
  EXPECT_LT(peak_of(probe.listen(kRate)[32]), 1e-6);
  link.loss = 0.01;
  EXPECT_TRUE(eventually(sounds));
  EXPECT_TRUE(eventually([&] { return !daemon.client.status().stream_stopped(); }));
  EXPECT_LT(peak_of(probe.recording()[32]), 1.6 * usual_peak);
  EXPECT_EQ(daemon.client.settings().settings().excluded_capsules_size(), 0);
}

}  // namespace
}  // namespace sectord::harness
