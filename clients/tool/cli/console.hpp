#pragma once

#include <chrono>
#include <mutex>
#include <optional>
#include <string>

#include "io/text/fail.hpp"

namespace sectord::tool {

using io::fail;

/// An argument is missing.
class UsageError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// Prints a line on standard error. Any thread.
void report(const std::string& text);
/// The same, once for each text.
void warn(const std::string& text);
/// Prints a line on standard output.
void tell(const std::string& text);

/// One progress bar on standard error, if that is a terminal, for one or more files. It leaves nothing
/// behind.
class Progress {
 public:
  Progress(std::optional<std::int64_t> total_frames, int sample_rate);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// Any thread.
  void add(std::int64_t frames);

 private:
  using Clock = std::chrono::steady_clock;

  std::optional<std::int64_t> total_frames_;
  double sample_rate_;
  Clock::time_point start_ = Clock::now();
  std::mutex mutex_;  // Guards the rest.
  std::int64_t done_frames_ = 0;
  Clock::time_point next_drawing_ = start_;
};

}  // namespace sectord::tool
