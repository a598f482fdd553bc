#include <cstdio>

#include "sections.hpp"
#include "tests/harness/venue_rig.hpp"

namespace sectord::bench {

void report_measure() {
  std::puts("sectorctl measure, on 24 loudspeakers in a simulated room");
  harness::Command speakers;
  for (int i = 0; i < 24; ++i)
    speakers.push_back(std::to_string(45 * i) + "," + std::to_string(30 * (i / 8) - 15) + "," +
                       std::to_string(350 + 7 * i) + ",0.05");
  harness::VenueRig rig(speakers, {});
  const auto start = std::chrono::steady_clock::now();
  harness::Process client({harness::program("sectorctl"), "--server", rig.daemon.address, "measure"});
  while (client.running()) std::this_thread::sleep_for(std::chrono::milliseconds(100));
  if (client.wait() != 0) throw std::runtime_error(client.output());
  std::printf("%.0f s, and a peak of %.0f MB in the daemon\n",
              std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
              static_cast<double>(rig.daemon.process.kernel_figure("VmHWM")) * 1024 / 1e6);
}

}  // namespace sectord::bench
