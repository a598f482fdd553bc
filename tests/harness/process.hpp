#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "tests/harness/folder.hpp"

namespace sectord::harness {

using Command = std::vector<std::string>;

inline Command joined(Command first, const Command& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// A child process, which outlives neither this object nor the thread that started it.
class Process {
 public:
  explicit Process(Command command);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  [[nodiscard]] pid_t id() const { return id_; }
  void signal(int number);
  [[nodiscard]] bool running();
  /// The exit code, or 128 plus the signal that ended it. Throws if it does not end.
  int wait();

  /// Standard output and error so far.
  [[nodiscard]] std::string output() const;
  /// The rest of the first line that holds `text`. Throws, with the output, if none comes.
  std::string wait_for_line(const std::string& text);

  /// A field of /proc/PID/status, such as VmRSS (in kB) or Threads.
  [[nodiscard]] long kernel_figure(const std::string& field) const;

 private:
  Folder folder_;
  pid_t id_;
  std::optional<int> exit_code_;
};

/// Whether a process has a file with `text` in its path mapped into its memory.
[[nodiscard]] bool maps_file(pid_t id, const std::string& text);

struct Outcome {
  int exit_code;
  std::string output;
};

[[nodiscard]] Outcome run(Command command);

/// The path of one of the project's programs.
[[nodiscard]] inline std::string program(const std::string& name) { return SECTORD_BIN_DIR "/" + name; }

}  // namespace sectord::harness
