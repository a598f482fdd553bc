#pragma once

#include <chrono>
#include <string>

namespace sectord::control {

/// Tells a stream of updates, as from a moving fader, from single ones. A stream cannot wait for the disk and
/// for the end of each ramp.
class UpdateStream {
 public:
  using Clock = std::chrono::steady_clock;

  /// For each update of numbers that move: whether it follows several others closely. A client may connect
  /// anew for each update, and then has another name each time.
  [[nodiscard]] bool arrives(const std::string& author, const std::string& gesture, Clock::time_point now) {
    const bool same_gesture = !gesture.empty() && gesture == gesture_;
    const bool follows = now - last_ < (author == author_ ? kPauseOfOneClient : kPauseOfAny);
    run_ = same_gesture ? kRun : follows ? std::min(run_ + 1, kRun) : 0;
    author_ = author;
    gesture_ = gesture;
    last_ = now;
    return run_ == kRun;
  }

  /// A pause counts from here, as a client that waits for each answer cannot send sooner.
  void returns(Clock::time_point now) { last_ = std::max(last_, now); }

 private:
  static constexpr int kRun = 4;
  static constexpr std::chrono::milliseconds kPauseOfOneClient{60}, kPauseOfAny{12};

  std::string author_, gesture_;
  Clock::time_point last_{};
  int run_ = 0;
};

}  // namespace sectord::control
