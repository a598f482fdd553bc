#include <cstdio>

#include "sections.hpp"
#include "tests/harness/daemon.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/moves.hpp"
#include "timing.hpp"

namespace sectord::bench {
namespace {

using namespace reference;
using Clock = std::chrono::steady_clock;

void report_stream() {
  constexpr int kUpdates = 500;
  harness::Rig rig({.period_frames = 128});
  rig.probe.play(busy_scene(em32(), kRate));
  const std::string state = rig.daemon.state_folder.path("state/state.json");
  std::filesystem::file_time_type written{};
  int writes = 0;
  std::vector<double> waits_ms;
  const Clock::time_point start = Clock::now();
  for (int i = 0; i < kUpdates; ++i) {
    std::this_thread::sleep_until(start + i * std::chrono::milliseconds(10));
    v1::UpdateSettingsRequest request;
    request.set_gesture("drag");
    request.mutable_settings()->mutable_mounting()->set_yaw_deg(0.5 * (i + 1));
    const Clock::time_point sent = Clock::now();
    if (rig.daemon.client.try_update(request).code != "OK") throw std::runtime_error("an update was refused");
    waits_ms.push_back(std::chrono::duration<double, std::milli>(Clock::now() - sent).count());
    const auto now_written = std::filesystem::last_write_time(state);
    writes += std::exchange(written, now_written) != now_written ? 1 : 0;
  }
  std::printf(
      "%d turns over gRPC in %.1f s: answered in %.1f ms (median), %d rebuilds, %d writes of the state\n",
      kUpdates, std::chrono::duration<double>(Clock::now() - start).count(), quantile(waits_ms, 0.5),
      static_cast<int>(rig.daemon.client.status().swaps()), writes);
}

}  // namespace

void report_controls() {
  std::puts("the worst of held tones at 200, 1000, 4000 and 9000 Hz");
  std::printf("%-20s %24s %10s\n", "control", "ms beyond the latency", "zipper dB");
  for (const Move& move : moves()) {
    double worst_ms = -1000;
    double worst_db = -1000;
    for (const double tone_hz : {200, 1000, 4000, 9000}) {
      worst_ms = std::max(worst_ms, response_ms(move, {.layout = system_h()}, tone_hz));
      worst_db = std::max(worst_db, zipper_db(move, {.layout = system_h()}, tone_hz));
    }
    std::printf("%-20s %24.0f %10.0f\n", move.name.c_str(), worst_ms, worst_db);
  }
  report_stream();
}

}  // namespace sectord::bench
