#pragma once

#include <string>
#include <vector>

namespace sectord {

/// Whether the server takes a new client and runs it. It may never return.
[[nodiscard]] bool server_runs_a_new_client();

/// Runs jackd's `command`, and ends it if it stops running cycles: after an error of the sound card, JACK 2
/// ends only its driver's thread. Passes SIGTERM and SIGINT on. Returns the exit code, which is 0 only after
/// those.
[[nodiscard]] int run_and_watch_server(std::vector<std::string> command);

}  // namespace sectord
