#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include "io/text/fail.hpp"

namespace sectord::tool {

using io::fail;

/// Prints a line on standard error.
void report(const std::string& text);
void warn(const std::string& text);

/// A progress bar on standard error, if that is a terminal. It leaves nothing behind.
class Progress {
 public:
  Progress(std::optional<std::int64_t> total_frames, int sample_rate);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(std::int64_t done_frames);

 private:
  using Clock = std::chrono::steady_clock;

  std::optional<std::int64_t> total_frames_;
  double sample_rate_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_drawing_ = start_;
};

}  // namespace sectord::tool
