#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace sectord::io {

struct Shape {
  int channels = 0;
  int sample_rate = 0;
  std::optional<std::int64_t> frames{};        ///< Unknown for a pipe or an endless scene.
  std::optional<std::uint64_t> start_frame{};  ///< A Broadcast Wave's time stamp, from midnight.
};

/// A signal that is read piece by piece, so that memory does not grow with its length.
class Stream {
 public:
  Stream() = default;
  virtual ~Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;

  [[nodiscard]] virtual Shape shape() const = 0;

  /// Returns the number of frames written to `channels`, which is less than `frames` only at the end.
  virtual int read(std::span<float* const> channels, int frames) = 0;
};

/// Room for one piece of a stream.
class Block {
 public:
  static constexpr int kFrames = 4096;

  explicit Block(int channels) : samples_(channels * kStride) {
    for (int channel = 0; channel < channels; ++channel) channels_.push_back(&samples_[channel * kStride]);
  }
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;

  [[nodiscard]] std::span<float* const> channels() { return channels_; }

  /// The first `frames`, frame by frame. Valid until the next call.
  [[nodiscard]] std::span<const float> interleaved(int frames) {
    interleaved_.resize(frames * channels_.size());
    constexpr int kStrip = 64;  // Of frames, which stay in the cache while each channel adds its own.
    for (int first = 0; first < frames; first += kStrip) {
      for (std::size_t c = 0; c < channels_.size(); ++c) {
        for (int n = first; n < std::min(frames, first + kStrip); ++n)
          interleaved_[n * channels_.size() + c] = channels_[c][n];
      }
    }
    return interleaved_;
  }

 private:
  // At a power of two, all channels of a frame would compete for one set of the cache.
  static constexpr int kStride = kFrames + 16;

  std::vector<float> samples_;
  std::vector<float*> channels_;
  std::vector<float> interleaved_;
};

}  // namespace sectord::io
