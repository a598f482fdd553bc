// The real daemon under PipeWire's JACK layer. Run it with pw-jack.

#include <gmock/gmock.h>

#include <csignal>

#include "core/math/decibels.hpp"
#include "tests/harness/daemon.hpp"

namespace sectord::harness {
namespace {

/// A private instance: a clock, no devices, no D-Bus and no session manager.
class PipeWire {
 public:
  explicit PipeWire(int forced_rate = 0) : forced_rate_(forced_rate) {
    claim_jack_server_name();
    const std::string common = R"(
context.spa-libs = { support.* = support/libspa-support }
context.modules = [
  { name = libpipewire-module-protocol-native }
  { name = libpipewire-module-client-node }
  { name = libpipewire-module-metadata }
)";
    for (const char* name : {"jack.conf", "client.conf"})
      std::ignore = folder_.write(name, common + "]\ncontext.properties = { support.dbus = false }\n");
    std::ignore = folder_.write("pipewire.conf", common + R"(
  { name = libpipewire-module-access }
  { name = libpipewire-module-spa-node-factory }
  { name = libpipewire-module-link-factory }
]
context.properties = { core.daemon = true, core.name = sectord-test, support.dbus = false }
context.objects = [
  { factory = spa-node-factory
    args = { factory.name = support.node.driver, node.name = clock, priority.driver = 20000 } }
]
)");
    // NOLINTBEGIN(concurrency-mt-unsafe): before the test starts its threads
    setenv("PIPEWIRE_RUNTIME_DIR", folder_.path("").c_str(), 1);
    setenv("PIPEWIRE_CONFIG_DIR", folder_.path("").c_str(), 1);
    setenv("PIPEWIRE_REMOTE", "sectord-test", 1);
    // NOLINTEND(concurrency-mt-unsafe)
  }

  void start() {
    process_.emplace(Command{"pipewire"});
    if (forced_rate_ == 0) return;
    wait_for("PipeWire to take the rate", [&] {
      return run({"pw-metadata", "-n", "settings", "0", "clock.force-rate", std::to_string(forced_rate_)})
                 .output.find("set property") != std::string::npos;
    });
  }
  void stop(int signal) {
    process_->signal(signal);
    process_->wait();
  }

 private:
  int forced_rate_;
  Folder folder_;
  std::optional<Process> process_;
};

// PipeWire waits for no client, so a busy machine may spoil any one stretch of sound.
bool hears_tone_on(Probe& probe, std::size_t channel) {
  return eventually([&] {
    return std::abs(power_to_db(mean_square(probe.listen(4800)[channel - 1]) / (0.1 * 0.1 / 2))) < 1.5;
  });
}

TEST(PipeWire, PlaysSwapsAndOutlivesTheServer) {
  ASSERT_THAT(jack_get_version_string(), testing::HasSubstr("PipeWire")) << "run this with pw-jack";
  PipeWire server;
  const Folder folder;
  Daemon daemon({"--config", folder.write("wired.yaml", R"(
jack:
  inputs: player:out_{1..32}
  outputs: recorder:in_{1..11}
)")});
  EXPECT_EQ(daemon.client.status().jack_state(), v1::JACK_STATE_WAITING);

  for (const int signal : {SIGKILL, SIGTERM, 0}) {
    SCOPED_TRACE(signal);
    server.start();
    daemon.wait_for_state(v1::JACK_STATE_RUNNING);
    Probe probe;
    probe.play(em32_tones(90, 0, {1000}, 0.1));
    EXPECT_TRUE(hears_tone_on(probe, 11)) << daemon.process.output();
    EXPECT_TRUE(daemon.client.set(R"({"layout": "0+7+0"})").audible());
    EXPECT_TRUE(hears_tone_on(probe, 5));
    const auto latency = static_cast<jack_nframes_t>(daemon.client.status().latency_frames());
    EXPECT_TRUE(
        eventually([&] { return probe.latency("sectord:out_1", JackCaptureLatency).max == latency; }));

    if (signal == SIGKILL) probe.connect("sectord:out_1", "recorder:in_24");
    EXPECT_TRUE(eventually([&] { return probe.connected("sectord:out_1", "recorder:in_24"); }));
    probe.advance(24000);  // The daemon looks at its connections five times a second.

    if (signal == 0) {
      daemon.process.signal(SIGTERM);
      EXPECT_EQ(daemon.process.wait(), 0);
    } else {
      server.stop(signal);
      daemon.wait_for_state(v1::JACK_STATE_WAITING);
      EXPECT_FALSE(daemon.client.set(R"({"layout": "22.2"})").audible());
    }
  }
}

TEST(PipeWire, AnInputStaysReadableThoughItsSenderLeavesDuringTheCallback) {
  PipeWire server;
  server.start();
  struct Reader {
    jack_port_t* port = nullptr;
    std::atomic<bool> holding = false, may_go_on = false;
    std::atomic<float> last_sample = 0;
  } reader;
  const auto on_process = [](jack_nframes_t frames, void* own) {
    Reader& self = *static_cast<Reader*>(own);
    const volatile float* samples = static_cast<float*>(jack_port_get_buffer(self.port, frames));
    if (samples[0] == 0 || self.holding.exchange(true)) return 0;
    while (!self.may_go_on) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    self.last_sample = samples[0];
    return 0;
  };
  const JackHandle client = open_jack_client("reader");
  reader.port = jack_port_register(client.get(), "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  jack_set_process_callback(client.get(), on_process, &reader);
  activate(client);
  {
    Probe sender(1, 1);
    sender.connect("player:out_1", "reader:in");
    sender.play({{0.5F}});
    EXPECT_TRUE(eventually([&] { return reader.holding.load(); }));
  }
  std::this_thread::sleep_for(std::chrono::milliseconds(500));  // For PipeWire to let the buffer go.
  reader.may_go_on = true;
  EXPECT_TRUE(eventually([&] { return reader.last_sample != 0; }));
}

TEST(PipeWire, EveryStartPlaysAtAForcedRate) {
  for (const int rate : {44100, 96000}) {
    PipeWire server(rate);
    server.start();
    for (int start = 0; start < 4; ++start) {
      Daemon daemon({}, {"-u", "PIPEWIRE_PROPS"});
      EXPECT_TRUE(eventually([&] {
        const v1::GetStatusResponse status = daemon.client.status();
        return status.sample_rate() == rate && status.frame_time() > 20000;
      })) << daemon.process.output();
      EXPECT_THAT(daemon.process.output(), testing::Not(testing::HasSubstr("Restarting")));
    }
  }
}

}  // namespace
}  // namespace sectord::harness
