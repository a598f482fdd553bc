#pragma once

#include <csignal>

/// The daemon as a process.
namespace sectord {

/// Call it before the first thread. Returns the signals that the daemon then has to wait for.
[[nodiscard]] sigset_t set_up_process();

/// Starts the program afresh in this process, from the saved state. Exits if it cannot.
[[noreturn]] void restart_process(char** arguments);
[[nodiscard]] bool has_restarted_itself();

}  // namespace sectord
