#include <cstdio>
#include <thread>

#include "sections.hpp"
#include "tests/harness/daemon.hpp"

namespace sectord::bench {
namespace {

/// Of all the threads but the busiest, which renders.
double helpers_cpu_s(pid_t process) {
  double sum_ns = 0, most_ns = 0;
  for (const auto& thread :
       std::filesystem::directory_iterator("/proc/" + std::to_string(process) + "/task")) {
    double spent_ns = 0;
    std::ifstream(thread.path() / "schedstat") >> spent_ns;
    sum_ns += spent_ns;
    most_ns = std::max(most_ns, spent_ns);
  }
  return (sum_ns - most_ns) / 1e9;
}

struct Cost {
  double helpers_percent, audio_percent, megabytes;
};

Cost watch(const harness::Daemon& daemon, int seconds) {
  const double before_s = helpers_cpu_s(daemon.process.id());
  std::this_thread::sleep_for(std::chrono::seconds(seconds));
  return {100 * (helpers_cpu_s(daemon.process.id()) - before_s) / seconds,
          daemon.client.status().dsp_load_percent(),
          static_cast<double>(daemon.process.kernel_figure("VmRSS")) * 1024 / 1e6};
}

}  // namespace

void report_takes() {
  std::puts("32 channels recorded and played at once, beyond rendering the live microphone");
  const harness::JackServer jack;
  const harness::Daemon daemon;
  const harness::Process microphone(
      {harness::program("sectortool"), "play", "--wait-s", "60", "--source", "noise@30"});
  daemon.wait_for_state(v1::JACK_STATE_RUNNING);
  const Cost live = watch(daemon, 10);
  daemon.ctl({"record", "start", "first"});
  std::ignore = watch(daemon, 8);
  daemon.ctl({"record", "stop"});
  daemon.ctl({"play", "first"});
  daemon.ctl({"record", "start", "second"});
  const Cost brief = watch(daemon, 8);
  std::ignore = watch(daemon, 72);
  daemon.ctl({"record", "stop"});
  daemon.ctl({"play", "second"});
  daemon.ctl({"record", "start", "third"});
  const Cost lasting = watch(daemon, 80);
  for (const auto& [seconds, cost] : {std::pair(8, brief), {80, lasting}}) {
    std::printf("takes of %2d s: %+.1f%% of a core for the files, %+.1f%% in the callback, %+.0f MB\n",
                seconds, cost.helpers_percent - live.helpers_percent, cost.audio_percent - live.audio_percent,
                cost.megabytes - live.megabytes);
  }
}

}  // namespace sectord::bench
