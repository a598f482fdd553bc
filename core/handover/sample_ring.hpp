#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

namespace sectord {

/// Carries channels of samples from one thread to another, wait-free.
class SampleRing {
 public:
  SampleRing(int channels, int frames)
      : channels_(channels),
        frames_(std::max(frames, 1)),
        samples_(static_cast<std::size_t>(channels) * frames) {}

  // Any thread may ask these.
  [[nodiscard]] int channels() const { return channels_; }
  [[nodiscard]] int capacity() const { return frames_; }
  [[nodiscard]] std::int64_t written() const { return written_.load(std::memory_order_acquire); }
  [[nodiscard]] std::int64_t taken() const { return taken_.load(std::memory_order_acquire); }
  [[nodiscard]] int filled() const {
    const std::int64_t behind = taken();
    return static_cast<int>(written() - behind);
  }
  [[nodiscard]] int room() const { return frames_ - filled(); }

  /// At most `room` frames. Missing and null channels are silent.
  void write(std::span<const float* const> channels, int frames) {
    in_pieces(written(), frames, [&](int c, float* place, int done, int count) {
      if (c < std::ssize(channels) && channels[c] != nullptr) {
        std::copy_n(channels[c] + done, count, place);
      } else {
        std::fill_n(place, count, 0.0F);
      }
    });
    written_.fetch_add(frames, std::memory_order_release);
  }

  /// At most `filled` frames. Missing channels are skipped.
  void read(std::span<float* const> channels, int frames) {
    in_pieces(taken(), frames, [&](int c, const float* place, int done, int count) {
      if (c < std::ssize(channels)) std::copy_n(place, count, channels[c] + done);
    });
    taken_.fetch_add(frames, std::memory_order_release);
  }

 private:
  template <typename Copy>
  void in_pieces(std::int64_t position, int frames, Copy copy) {
    const auto start = static_cast<int>(position % frames_);
    const int first = std::min(frames, frames_ - start);
    for (int c = 0; c < channels_; ++c) {
      float* row = samples_.data() + static_cast<std::size_t>(c) * frames_;
      copy(c, row + start, 0, first);
      copy(c, row, first, frames - first);
    }
  }

  int channels_, frames_;
  std::vector<float> samples_;
  std::atomic<std::int64_t> written_ = 0, taken_ = 0;
};

}  // namespace sectord
