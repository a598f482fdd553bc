#include "tests/harness/daemon.hpp"

#include <chrono>
#include <csignal>
#include <cstdio>

#include "sections.hpp"
#include "timing.hpp"

namespace sectord::bench {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

void report_recovery() {
  harness::Daemon daemon(
      {"--set", "jack.inputs=player:out_{1..32}", "--set", "jack.outputs=recorder:in_{1..24}"});
  const harness::Channels tone = harness::em32_tones(0, 0, {1000}, 0.1);
  std::vector<double> waits_s;
  for (int round = 0; round < 9; ++round) {
    const Clock::time_point start = Clock::now();
    harness::JackServer jack;
    harness::Probe probe;
    probe.play(tone);
    harness::wait_for("the sound",
                      [&] { return harness::power(probe.listen(960), 0, 960) > 0.8 * 0.1 * 0.1 / 2; });
    waits_s.push_back(seconds_since(start));
    jack.process().signal(SIGKILL);
    daemon.wait_for_state(v1::JACK_STATE_WAITING);
  }
  std::printf("from jackd's start to full level: median %.1f s, longest of 9 %.1f s\n",
              quantile(waits_s, 0.5), quantile(waits_s, 1));

  const harness::JackServer jack;
  harness::Process subscriber({harness::program("sectorctl"), "--server", daemon.address, "watch"});
  subscriber.wait_for_line("diffuseness");
  subscriber.signal(SIGSTOP);
  const Clock::time_point start = Clock::now();
  daemon.process.signal(SIGTERM);
  daemon.process.wait();
  std::printf("from SIGTERM to the exit, with a subscriber that answers nothing: %.2f s\n",
              seconds_since(start));
}

void report_swaps() {
  std::puts("sectord on jackd's dummy driver, em32 to 22.2 at 48 kHz, 128 frames");
  harness::Rig rig({.period_frames = 128, .port_max = 2048});  // jackd's default
  rig.probe.play(busy_scene(em32(), 48000));
  std::vector<double> waits_ms;
  for (int i = 0; i < 20; ++i) {
    const auto start = std::chrono::steady_clock::now();
    rig.daemon.client.set(R"({"noise_boost_db": )" + std::to_string(10 + i) + "}");
    waits_ms.push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  std::printf("from an update's arrival to the end of its crossfade: median %.0f ms, longest of 20 %.0f ms\n",
              quantile(waits_ms, 0.5), quantile(waits_ms, 1));
  const v1::GetStatusResponse status = rig.daemon.client.status();
  std::printf("load: %.1f%% estimated, %.1f%% mean in the callback\n", status.estimated_load_percent(),
              status.dsp_load_percent());
  const auto megabytes = [&](const char* field) {
    return static_cast<double>(rig.daemon.process.kernel_figure(field)) * 1024 / 1e6;
  };
  std::printf("resident memory: peak %.0f MB; now %.0f MB own, %.0f MB code, %.0f MB shared with JACK\n",
              megabytes("VmHWM"), megabytes("RssAnon"), megabytes("RssFile"), megabytes("RssShmem"));
}

}  // namespace

void report_daemon() {
  report_swaps();
  report_recovery();
}

}  // namespace sectord::bench
