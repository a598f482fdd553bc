#pragma once

#include <algorithm>
#include <string>

#include "tests/harness/client.hpp"
#include "tests/harness/eventually.hpp"
#include "tests/harness/jack_server.hpp"
#include "tests/harness/probe.hpp"
#include "tests/harness/process.hpp"

namespace sectord::harness {

/// The real sectord, on a free port and the tests' JACK server name, with a client for it.
struct Daemon {
  /// `environment` holds NAME=VALUE words.
  explicit Daemon(const Command& arguments = {}, const Command& environment = {})
      : process(command(arguments, environment)),
        address(process.wait_for_line("Listening on ")),
        client(address) {}

  void wait_for_state(v1::JackState state) const {
    wait_for(v1::JackState_Name(state), [&] { return client.status().jack_state() == state; });
  }

  /// Whether the status has a warning with `text` in it.
  [[nodiscard]] bool warns(const std::string& text) const {
    return std::ranges::any_of(client.status().warnings(), [&](const std::string& warning) {
      return warning.find(text) != std::string::npos;
    });
  }

  [[nodiscard]] Outcome try_ctl(const Command& words) const {
    return run(joined({program("sectorctl"), "--server", address}, words));
  }

  /// What sectorctl prints. Throws if it fails.
  std::string ctl(const Command& words) const {  // NOLINT(modernize-use-nodiscard)
    const Outcome outcome = try_ctl(words);
    if (outcome.exit_code != 0) throw std::runtime_error(outcome.output);
    return outcome.output;
  }

  Folder state_folder;
  Process process;
  std::string address;
  Client client;

 private:
  [[nodiscard]] Command command(const Command& arguments, const Command& environment) const {
    claim_jack_server_name();
    Command words{"env"};
    words.insert(words.end(), environment.begin(), environment.end());
    words.insert(words.end(), {program("sectord"), "--listen", "127.0.0.1:0"});
    if (std::ranges::count(arguments, "--http") == 0) words.insert(words.end(), {"--http", "off"});
    if (std::ranges::count(arguments, "--state-dir") == 0)
      words.insert(words.end(), {"--state-dir", state_folder.path("state")});
    // Beyond reach, so that no test depends on the machine's speed.
    const auto sets_limit = [](const std::string& word) { return word.starts_with("load_limit_percent="); };
    if (std::ranges::none_of(arguments, sets_limit))
      words.insert(words.end(), {"--set", "load_limit_percent=100000"});
    words.insert(words.end(), arguments.begin(), arguments.end());
    return words;
  }
};

/// jackd, the daemon past its fade-in, and a probe wired to it.
struct Rig {
  explicit Rig(const JackSetup& setup = {}, const Command& arguments = {}, const Command& environment = {})
      : jack(setup), daemon(arguments, environment) {
    daemon.wait_for_state(v1::JACK_STATE_RUNNING);
    probe.wire_to_daemon();
    daemon.client.set("{}");  // Returns when all is audible.
  }

  JackServer jack;
  Daemon daemon;
  Probe probe;
};

}  // namespace sectord::harness
