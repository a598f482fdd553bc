// The shipped sender and receiver, in two network namespaces.

#include <gtest/gtest.h>
#include <sched.h>

#include <csignal>

#include "poor_link.hpp"
#include "relay_script.hpp"
#include "tests/harness/daemon.hpp"

namespace sectord::harness {
namespace {

constexpr std::size_t kRate = 48000;

float peak_of(const std::vector<float>& samples) {
  return std::max(std::ranges::max(samples), -std::ranges::min(samples));
}

/// Of each tenth of a second.
std::vector<double> block_powers(const std::vector<float>& samples) {
  constexpr std::ptrdiff_t kFrames = kRate / 10;
  std::vector<double> powers;
  for (auto block = samples.begin(); samples.end() - block >= kFrames; block += kFrames)
    powers.push_back(mean_square(std::vector(block, block + kFrames)));
  return powers;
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

TEST(Relay, TheSenderWiresItselfForEachReceiverAndEndsItsBridges) {
  if (unshare(CLONE_NEWNET) != 0) GTEST_SKIP() << "network namespaces cannot be made here";
  ASSERT_EQ(run({"ip", "link", "set", "lo", "up"}).exit_code, 0);
  const JackServer jack({.period_frames = 1024, .synchronous = false});
  Probe probe(8, 1);
  Process sender(relay_command("send", {"RECEIVERS=127.0.0.1:9400 127.0.0.1:9401 192.0.2.9:9400",
                                        "CHANNELS=2", "SOURCE=player:out_", "FIRST_PORT=7"}));
  sender.wait_for_line("the bridge to 192.0.2.9:9400 has ended");  // This namespace has no route.
  for (const std::string relay : {"relay-1", "relay-2"})
    EXPECT_TRUE(eventually([&] { return probe.connected("player:out_8", relay + ":in_2"); })) << relay;
  sender.signal(SIGTERM);
  EXPECT_TRUE(eventually([&] { return !probe.has_port("relay-1:in_1") && !probe.has_port("relay-2:in_1"); }));
}

/// The sender in a namespace of its own, a poor link, and the receiver with its shipped buffer.
class RelayOverPoorLink : public testing::Test {
 protected:
  void SetUp() override {
    if (unshare(CLONE_NEWNET) != 0) GTEST_SKIP() << "network namespaces cannot be made here";
    hall_.emplace(Command{"unshare", "--net", "sh", "-c", "echo ready; exec sleep 600"});
    hall_->wait_for_line("ready");
    if (!lay_cable(std::to_string(hall_->id()))) GTEST_SKIP() << "network namespaces cannot be joined here";
    jack_.emplace(JackSetup{.keeps_time = true});
  }

  void TearDown() override {
    if (HasFailure() && receiver_) std::cout << receiver_->output() << sender_->output();
  }

  void start(int recorded_channels) {
    probe_.emplace(32, recorded_channels);
    link_.emplace(9400, 9401);
    receiver_.emplace(relay_command("receive", {"LISTEN=127.0.0.1:9401"}));
    sender_.emplace(joined({"nsenter", "-n", "-t", std::to_string(hall_->id())},
                           relay_command("send", {"RECEIVERS=192.0.2.1:9400", "SOURCE=player:out_"})));
    sender_->wait_for_line("Sending 32 channels");
  }

  std::optional<Process> hall_;
  std::optional<JackServer> jack_;
  std::optional<Probe> probe_;
  std::optional<PoorLink> link_;
  std::optional<Process> receiver_, sender_;
};

TEST_F(RelayOverPoorLink, KeepsTheCapsulesAligned) {
  start(32);
  const auto arrival_of = [&](const std::vector<float>& signal) {
    Channels arrived;
    wait_for("the signal", [&] {
      for (int c = 1; c <= 32; ++c)
        probe_->connect("relay:out_" + std::to_string(c), "recorder:in_" + std::to_string(c));
      probe_->play(Channels(32, signal), Probe::Repeat::kOnce);
      link_->bytes = 0;
      probe_->advance(kRate);
      arrived = probe_->recording();
      return std::ranges::all_of(arrived,
                                 [&](const auto& one) { return peak_of(one) > 0.9 * peak_of(signal); });
    });
    EXPECT_EQ(std::ranges::count(arrived, arrived[0]), 32);
    return arrived[0];
  };
  const std::vector<float> click = arrival_of(em32_click(1000, kRate)[0]);
  const auto delay = std::ranges::max_element(click) - click.begin() - 1000;
  std::cout << "delay " << delay / 48 << " ms, " << link_->bytes * 8 / 1'000'000 << " Mbit/s\n";

  link_->loss = 0.01;
  arrival_of(em32_tones(0, 0, {301, 5003}, 0.05)[0]);
  EXPECT_GT(link_->lost, 0);
}

/// With a daemon behind the receiver that plays two tones.
class RelayedSound : public RelayOverPoorLink {
 protected:
  void SetUp() override {
    RelayOverPoorLink::SetUp();
    if (IsSkipped()) return;
    start(1);
    daemon_.emplace(Command{"--set", "layout=stereo", "--set", "relayed=true", "--set", "auto_exclude=true",
                            "--set", "jack.inputs=relay:out_{1..32}", "--set",
                            "jack.outputs=[recorder:in_1]"});
    probe_->play(em32_tones(30, 0, {300, 1000}, kAmplitude));
    wait_for("the sound", [&] { return sounds(); });
  }

  bool sounds() { return mean_square(probe_->listen(kRate / 10)[0]) > kLeastPower; }

  /// Of the next `seconds`, in JACK's frames. A machine that stalls for longer than the buffer lasts silences
  /// any relay, so only then does it listen again.
  void expect_silence_under(double limit_s, std::size_t seconds) {
    double silent_s = 0;
    for (int tries = 0; tries < 8; ++tries) {
      const int stalled_cycles = jack_->stalled_cycles();
      const std::vector<double> powers = block_powers(probe_->listen(seconds * kRate)[0]);
      silent_s = 0.1 * static_cast<double>(
                           std::ranges::count_if(powers, [](double one) { return one < kLeastPower; }));
      std::cout << silent_s << " of " << seconds << " s were silent\n";
      if (silent_s < limit_s || jack_->stalled_cycles() == stalled_cycles) break;
    }
    EXPECT_LT(silent_s, limit_s);
  }

  /// The tones come from the left loudspeaker's direction, so it alone plays them.
  void expect_no_burst_and_no_exclusion() {
    const std::vector<float> heard = probe_->recording()[0];
    EXPECT_LT(std::ranges::max(block_powers(heard)), 1.6 * kAmplitude * kAmplitude);  // 2 dB over the tones'.
    EXPECT_LT(peak_of(heard), 1.6 * 2 * kAmplitude);  // The edges of a gap ring in the filters.
    EXPECT_EQ(daemon_->client.settings().settings().excluded_capsules_size(), 0);
  }

  static constexpr double kAmplitude = 0.05;
  static constexpr double kLeastPower = 0.6 * kAmplitude * kAmplitude;

  std::optional<Daemon> daemon_;
};

TEST_F(RelayedSound, OutlastsLossAndACut) {
  link_->loss = 0.01;
  expect_silence_under(3, 15);  // There is none as a rule, but random loss may cost one new start.

  link_->loss = 1;
  EXPECT_TRUE(eventually([&] { return daemon_->client.status().stream_stopped(); }));
  probe_->advance(9 * kRate);
  EXPECT_LT(peak_of(probe_->listen(kRate)[0]), 1e-6);
  link_->loss = 0.01;
  expect_silence_under(4, 8);
  EXPECT_TRUE(eventually([&] { return !daemon_->client.status().stream_stopped(); }));
  expect_no_burst_and_no_exclusion();
}

// By itself, the bridge makes up for some 5 ms of a slip each second, and is silent until then.
TEST_F(RelayedSound, ReturnsSoonAfterAnXrun) {
  jack_->process().signal(SIGSTOP);
  std::this_thread::sleep_for(std::chrono::milliseconds(300));
  jack_->process().signal(SIGCONT);
  probe_->advance(kRate / 10);
  expect_silence_under(6, 15);
  EXPECT_NE(receiver_->output().find("starts again"), std::string::npos);
  expect_no_burst_and_no_exclusion();
}

}  // namespace
}  // namespace sectord::harness
