#pragma once

#include <atomic>
#include <cstdint>
#include <utility>
#include <vector>

namespace sectord {

/// Carries frames from the audio thread to one reader, wait-free. When it is full, new frames are dropped,
/// and the next one to get through says how many in its `dropped_before`.
template <typename Frame>
class FrameRing {
 public:
  explicit FrameRing(std::size_t capacity) : slots_(capacity) {}

  /// Lets `fill` write a frame in place, if there is room.
  template <typename Fill>
  void write(Fill&& fill) {
    const std::uint64_t written = written_.load(std::memory_order_relaxed);
    if (written - read_.load(std::memory_order_acquire) == slots_.size()) {
      ++dropped_;
      return;
    }
    Frame& frame = slots_[written % slots_.size()];
    fill(frame);
    frame.dropped_before = std::exchange(dropped_, 0);
    written_.store(written + 1, std::memory_order_release);
  }

  [[nodiscard]] bool read(Frame& frame) {
    const std::uint64_t taken = read_.load(std::memory_order_relaxed);
    if (taken == written_.load(std::memory_order_acquire)) return false;
    frame = slots_[taken % slots_.size()];
    read_.store(taken + 1, std::memory_order_release);
    return true;
  }

 private:
  std::vector<Frame> slots_;
  std::atomic<std::uint64_t> written_ = 0;
  std::atomic<std::uint64_t> read_ = 0;
  std::uint64_t dropped_ = 0;
};

}  // namespace sectord
