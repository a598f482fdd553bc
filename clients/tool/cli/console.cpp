#include "clients/tool/cli/console.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <set>

namespace sectord::tool {
namespace {

constexpr int kBarWidth = 30;

void replace_terminal_line(const std::string& text) {
  if (isatty(STDERR_FILENO) != 0) std::cerr << "\r" + text + "\033[K";
}

std::string clock_time(double seconds) {
  const long whole = std::lround(seconds);
  return fmt::format("{}:{:02}", whole / 60, whole % 60);
}

}  // namespace

void report(const std::string& text) {
  replace_terminal_line("");
  std::cerr << "sectortool: " + text + "\n";
}

void warn(const std::string& text) {
  static std::mutex mutex;
  static std::set<std::string> said;
  const std::lock_guard lock(mutex);
  if (said.insert(text).second) report("warning: " + text);
}

void tell(const std::string& text) {
  replace_terminal_line("");
  std::cout << text + "\n" << std::flush;
}

Progress::Progress(std::optional<std::int64_t> total_frames, int sample_rate)
    : total_frames_(total_frames), sample_rate_(sample_rate) {}

Progress::~Progress() { replace_terminal_line(""); }

void Progress::add(std::int64_t frames) {
  const std::lock_guard lock(mutex_);
  done_frames_ += frames;
  const Clock::time_point now = Clock::now();
  if (now < next_drawing_ || done_frames_ == 0) return;
  next_drawing_ = now + std::chrono::milliseconds(100);
  const auto done = static_cast<double>(done_frames_);
  std::string line = clock_time(done / sample_rate_);
  if (total_frames_) {
    const double share = std::min(1.0, done / static_cast<double>(*total_frames_));
    const double spent_s = std::chrono::duration<double>(now - start_).count();
    line = fmt::format("[{:<{}}] {:3.0f}%  at {}, {} to go", std::string(std::lround(share * kBarWidth), '#'),
                       kBarWidth, 100 * share, line, clock_time(spent_s * (1 - share) / share));
  }
  replace_terminal_line(line);
}

}  // namespace sectord::tool
