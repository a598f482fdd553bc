// Preloaded into jackd, this makes the dummy driver keep time as a sound card's crystal does. By itself it
// drops the time of every late cycle, and so runs up to some percent slow on a busy machine.

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <tuple>

namespace Jack {  // NOLINT(readability-identifier-naming): libjackserver's names

class JackTimedDriver {
 public:
  static void ProcessWait();  // NOLINT(readability-identifier-naming)
};

void JackTimedDriver::ProcessWait() {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kStall{40}, kXrun{200};
  // NOLINTNEXTLINE(concurrency-mt-unsafe): jackd does not change its environment
  static const std::chrono::nanoseconds period{std::strtol(std::getenv("SECTORD_PERIOD_NS"), nullptr, 10)};
  static Clock::time_point next_cycle;
  const auto now = Clock::now();
  if (now - next_cycle > kStall) std::ignore = std::fputs("stalled\n", stderr);
  if (now - next_cycle > kXrun) next_cycle = now;
  next_cycle += period;
  std::this_thread::sleep_until(next_cycle);
}

}  // namespace Jack
