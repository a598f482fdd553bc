#include <cstdio>
#include <ctime>
#include <thread>

#include "sections.hpp"
#include "tests/harness/daemon.hpp"

namespace sectord::bench {
namespace {

/// A daemon that renders a live source.
struct Server {
  explicit Server(const std::string& name)
      : daemon({"--set", "jack.client_name=" + name}),
        microphone({harness::program("sectortool"), "play", "--wait-s", "60", "--source", "noise@30",
                    "--connect", name, "--name", name + "-microphone"}) {
    daemon.wait_for_state(v1::JACK_STATE_RUNNING);
  }

  [[nodiscard]] double processor_s() const {
    clockid_t clock{};
    timespec spent{};
    if (clock_getcpuclockid(daemon.process.id(), &clock) != 0 || clock_gettime(clock, &spent) != 0)
      throw std::runtime_error("the daemon has ended");
    return static_cast<double>(spent.tv_sec) + static_cast<double>(spent.tv_nsec) / 1e9;
  }

  [[nodiscard]] double megabytes() const {
    return static_cast<double>(daemon.process.kernel_figure("VmRSS")) * 1024 / 1e6;
  }

  harness::Daemon daemon;
  harness::Process microphone;
};

void wait_s(int seconds) { std::this_thread::sleep_for(std::chrono::seconds(seconds)); }

}  // namespace

void report_takes() {
  std::puts("32 channels recorded and played at once, beyond a daemon that renders live at the same time");
  const harness::JackServer jack;
  const Server live("live"), deck("deck");
  for (const int seconds : {8, 80}) {
    const std::string name = std::to_string(seconds);
    deck.daemon.ctl({"record", "start", "played " + name});
    wait_s(seconds + 1);
    deck.daemon.ctl({"record", "stop"});
    deck.daemon.ctl({"play", "played " + name, "--loop"});
    deck.daemon.ctl({"record", "start", "recorded " + name});
    const double lead_s = deck.processor_s() - live.processor_s();
    wait_s(seconds);
    std::printf("takes of %2d s: %+.1f%% of a core, %+.0f MB\n", seconds,
                100 * (deck.processor_s() - live.processor_s() - lead_s) / seconds,
                deck.megabytes() - live.megabytes());
    deck.daemon.ctl({"record", "stop"});
  }
}

}  // namespace sectord::bench
