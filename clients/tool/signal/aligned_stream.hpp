#pragma once

#include <functional>

#include "clients/tool/signal/sound.hpp"

namespace sectord::tool {

/// A stream after a process with latency, aligned with its source and as long.
class AlignedStream final : public Stream {
 public:
  /// Skips the outputs that are null.
  using Process =
      std::function<void(std::span<const float* const> inputs, std::span<float* const> outputs, int frames)>;

  AlignedStream(Stream& source, int output_channels, int latency_frames, Process process);

  [[nodiscard]] Shape shape() const override { return shape_; }
  int read(std::span<float* const> channels, int frames) override;

 private:
  void feed(std::span<float* const> outputs, int frames);

  Stream& source_;
  Shape shape_;
  int frames_to_skip_;
  int tail_frames_left_;  ///< Of the silence that pushes the end out. No more is processed than is heard.
  Process process_;
  Block input_;
  std::int64_t frames_owed_ = 0;  ///< Read from the source, and not yet handed out.
};

}  // namespace sectord::tool
