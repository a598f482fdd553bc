#pragma once

#include <optional>
#include <ostream>
#include <string>

#include "io/jack/handle.hpp"
#include "tests/harness/process.hpp"

namespace sectord::harness {

/// Points this process and its children at the tests' own JACK server name, and keeps other tests off it
/// until this process ends. Tests take turns, as JACK names a client's socket without regard to its server.
void claim_jack_server_name();

/// Part of the path of the metadata database that all of a user's JACK 2 programs share.
inline constexpr const char* kJackDatabase = "/jack_db";

struct JackSetup {
  int sample_rate = 48000;
  int period_frames = 256;
  int port_max = 512;
  /// As at a venue it need not be, for tests of what happens when it does not wait.
  bool synchronous = true;
  /// For clients that compare its cycles with the time of day: it makes up for late cycles, and asks for
  /// real-time priority.
  bool keeps_time = false;
};

inline std::ostream& operator<<(std::ostream& out, const JackSetup& setup) {
  return out << setup.sample_rate << "_" << setup.period_frames;
}

/// The command that starts it. Its ports system:monitor_N carry what the sound card would play.
[[nodiscard]] Command jackd_command(const JackSetup& setup);

/// A real jackd on its dummy driver. It waits for its clients, so a slow machine loses no sample.
class JackServer {
 public:
  explicit JackServer(const JackSetup& setup = {});

  [[nodiscard]] Process& process() { return *process_; }
  /// With `keeps_time`: how many cycles have been over 40 ms late.
  [[nodiscard]] int stalled_cycles() const;

 private:
  std::optional<Process> process_;
};

// These try again until patience runs out, and then throw. Without real-time priority, jackd now and then
// stalls while clients join, and takes none until its cycle times out, 20 or 40 s later.
[[nodiscard]] JackHandle open_jack_client(const std::string& name);
void activate(const JackHandle& client);

}  // namespace sectord::harness
