// The real daemon through many restarts of JACK, and through many changes.

#include <gmock/gmock.h>

#include <csignal>
#include <future>
#include <list>

#include "core/math/decibels.hpp"
#include "tests/harness/daemon.hpp"

namespace sectord::harness {
namespace {

constexpr int kToneHz = 1000;
constexpr double kAmplitude = 0.25;
constexpr double kTonePower = kAmplitude * kAmplitude / 2;

/// Returns once the daemon has seen every connection made or pulled before. Its config must name `marker`:in.
void let_daemon_look(const Daemon& daemon, const std::string& marker) {
  const auto waits = [&] {
    return daemon.client.status().DebugString().find(marker + ":") != std::string::npos;
  };
  {
    const JackHandle client = open_jack_client(marker);
    jack_port_register(client.get(), "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    activate(client);
    wait_for("the daemon to see the port", [&] { return !waits(); });
  }
  wait_for("the daemon to miss the port", waits);
}

TEST(Endurance, SoundAndConnectionsReturnWithJackTwentyTimes) {
  constexpr int kRestarts = 20;
  const Folder folder;
  // The tone comes from the right, and that loudspeaker is connected by hand.
  Daemon daemon({"--config", folder.write("wired.yaml", R"(
layout: stereo
jack:
  inputs: player:out_{1..32}
  outputs: ["marker:in"]
)")});
  std::vector<long> threads;
  for (int round = 0; round <= kRestarts; ++round) {
    SCOPED_TRACE(round);
    const JackSetup setup{std::array{48000, 44100, 96000}[round % 3],
                          std::array{256, 1024, 128, 512}[round % 4]};
    const double gain_db = -3.0 * (round % 2);
    EXPECT_FALSE(daemon.client
                     .set(R"({"gain_db": )" + std::to_string(gain_db) + R"(, "noise_boost_db": )" +
                          std::to_string(10 + round) + "}")
                     .audible());
    Channels tone = em32_tones(-30, 0, {kToneHz}, kAmplitude, setup.sample_rate);

    JackServer jack(setup);
    Probe probe(32, 2);
    probe.play(std::move(tone));
    if (round == 0) {
      daemon.wait_for_state(v1::JACK_STATE_RUNNING);
      probe.connect("sectord:out_2", "recorder:in_2");
      probe.connect("sectord:out_2", "system:playback_2");
    }
    ASSERT_TRUE(eventually([&] {
      const double level_db = power_to_db(mean_square(probe.listen(960)[1]) / kTonePower);
      return std::abs(level_db - gain_db) < 1 && probe.connected("player:out_32", "sectord:in_32");
    })) << daemon.process.output();

    daemon.wait_for_state(v1::JACK_STATE_RUNNING);  // The sound can be there a moment before the status.
    EXPECT_EQ(daemon.client.status().sample_rate(), setup.sample_rate);
    EXPECT_EQ(daemon.client.status().period_frames(), setup.period_frames);
    EXPECT_EQ(probe.connected("sectord:out_2", "system:playback_2"), round <= 2);
    if (round == 2) probe.disconnect("sectord:out_2", "system:playback_2");
    if (round == 0 || round == 2) let_daemon_look(daemon, "marker");
    threads.push_back(daemon.process.kernel_figure("Threads"));

    jack.process().signal(round % 5 == 1 ? SIGTERM : SIGKILL);
    daemon.wait_for_state(v1::JACK_STATE_WAITING);
  }

  EXPECT_LT(threads.back() - threads.front(), kRestarts / 2) << "a thread is left behind with each server";
}

/// Fifty subscribers: 20 read, 20 never do, 8 hang up and 2 are killed.
class Audience {
 public:
  explicit Audience(std::string address) : address_(std::move(address)) {
    for (int count = 0; count < 20; ++count) {
      readers_.push_back(std::async(std::launch::async, [this] { return read_to_the_end(); }));
      stalled_.push_back(Client(address_, true).watch_analysis());
    }
  }

  void replace_those_who_vanish() {
    for (Process& process : killed_) process.signal(SIGKILL);
    killed_.clear();
    for (int count = 0; count < 2; ++count)
      killed_.emplace_back(Command{program("sectorctl"), "--server", address_, "watch", "--json"});
    for (Process& process : killed_) process.wait_for_line("diffuseness");
    hanging_up_.clear();
    for (int count = 0; count < 8; ++count) hanging_up_.push_back(Client(address_).watch_meters());
  }

  /// How the readers' streams ended. Waits for the daemon to stop.
  [[nodiscard]] std::vector<std::string> farewells() {
    std::vector<std::string> messages;
    for (std::future<CallEnd>& reader : readers_) messages.push_back(reader.get().message);
    return messages;
  }

 private:
  [[nodiscard]] CallEnd read_to_the_end() const {
    for (;;) {
      CallEnd end = Client(address_).watch_analysis(R"({"detail": "ANALYSIS_DETAIL_SUMMARY"})").finish();
      if (end.code != "DEADLINE_EXCEEDED") return end;
    }
  }

  std::string address_;
  std::vector<std::future<CallEnd>> readers_;
  std::vector<Subscription<v1::WatchAnalysisResponse>> stalled_;
  std::vector<Subscription<v1::WatchMetersResponse>> hanging_up_;
  std::list<Process> killed_;
};

/// First-order AmbiX from 30 degrees, where both layouts below have their channel 1.
Channels ambix_tone() {
  Channels channels(4, std::vector<float>(48000 / kToneHz));
  const std::array gains{1.0, std::sin(kPi / 6), 0.0, std::cos(kPi / 6)};
  for (std::size_t channel = 0; channel < channels.size(); ++channel) {
    double phase = 0;
    for (float& sample : channels[channel]) {
      sample = static_cast<float>(kAmplitude * gains[channel] * std::sin(phase));
      phase += 2 * kPi * kToneHz / 48000;
    }
  }
  return channels;
}

/// Each change differs from every other, so each needs a new renderer.
void swap_from_four_clients(const std::string& address, int first, int count) {
  std::vector<std::future<void>> clients;
  clients.reserve(4);
  for (int offset = 0; offset < 4; ++offset) {
    clients.push_back(std::async(std::launch::async, [=] {
      const Client client(address);
      for (int number = first + offset; number < first + count; number += 4) {
        const std::string layout = number % 3 == 0 ? "stereo" : "5.1";
        EXPECT_TRUE(client
                        .set(R"({"layout": ")" + layout + R"(", "averaging_ms": )" +
                             std::to_string(21 + number / 100.0) + "}")
                        .audible());
      }
    }));
  }
  for (std::future<void>& client : clients) client.get();
}

TEST(Endurance, AThousandSwapsBeforeFiftySubscribersLeaveNoGapAndNoGrowth) {
  const JackServer jack;
  std::optional<Audience> audience;  // Outlives the daemon, whose end releases its readers.
  Daemon daemon({"--set", "input=ambix", "--set", "input_order=1", "--set", "layout=5.1", "--set",
                 "profile=live", "--set", "max_rebuilds_per_s=1000"});
  daemon.wait_for_state(v1::JACK_STATE_RUNNING);
  Probe probe(4, 6);
  probe.wire_to_daemon();
  probe.play(ambix_tone());
  daemon.client.set("{}");
  const std::size_t first = probe.advance(14400);

  audience.emplace(daemon.address);
  std::vector<long> heap_kb;
  for (int done = 0; done < 1000; done += 100) {
    audience->replace_those_who_vanish();
    swap_from_four_clients(daemon.address, done, 100);
    heap_kb.push_back(daemon.process.kernel_figure("RssAnon"));
  }
  EXPECT_EQ(daemon.client.status().revision(), 1001U);
  const double dip_db = power_to_db(lowest_power(probe.recording(), first, 96) / kTonePower);

  daemon.process.signal(SIGTERM);
  ASSERT_EQ(daemon.process.wait(), 0);
  std::cout << "deepest dip " << dip_db << " dB; kB of heap after each 100 swaps "
            << testing::PrintToString(heap_kb) << "\n";

  EXPECT_GT(dip_db, -1.5);
  // The first half fills the stalled subscribers' queues. In the second, a leak of 4 kB a swap would show.
  EXPECT_LT(heap_kb[9] - *std::max_element(heap_kb.begin(), heap_kb.begin() + 5), 2000);
  EXPECT_THAT(audience->farewells(), testing::Each("sectord is stopping"));
  probe.advance(1024);
  EXPECT_EQ(power(probe.listen(960), 0, 960), 0);
  EXPECT_LT(largest_click(probe.recording(), first, kToneHz), kAmplitude / 100) << "in a swap or the fade";
}

}  // namespace
}  // namespace sectord::harness
