#include "daemon/audio/tap.hpp"

#include <array>
#include <utility>

#include "core/math/limits.hpp"

namespace sectord::audio {

void Tap::capture(std::span<const float* const> ports, int frames) {
  // One gap is better than many, so after a loss it waits for some room.
  if (losing_ > 0 && gap_frames_ == 0 && ring_.room() > ring_.capacity() / 8) {
    gap_at_ = ring_.written();
    gap_frames_ = std::exchange(losing_, 0);
  }
  if (losing_ > 0 || ring_.room() < frames) {
    losing_ += frames;
    lost_ += frames;
  } else {
    ring_.write(ports, frames);
  }
  offered_ += frames;
}

void Tap::capture(std::span<const float* const> inputs, std::span<const float* const> spots, int frames) {
  std::array<const float*, kInputRows> ports{};
  const int first_spot = channels() - spots_;
  std::copy_n(inputs.begin(), std::min<std::ptrdiff_t>(std::ssize(inputs), first_spot), ports.begin());
  std::ranges::copy(spots, ports.begin() + first_spot);
  capture(ports, frames);
}

Tap::Piece Tap::read(std::span<float* const> channels, int most_frames) {
  // First, so that any gap ahead of these frames is seen.
  Piece piece{std::min(most_frames, ring_.filled())};
  if (const std::int64_t gap = gap_frames_; gap > 0) {
    const std::int64_t until_gap = gap_at_ - ring_.taken();
    piece = until_gap == 0 ? Piece{gap, true} : Piece{std::min(piece.frames, until_gap)};
  }
  if (piece.is_lost) {
    gap_frames_ = 0;
  } else {
    ring_.read(channels, static_cast<int>(piece.frames));
  }
  position_ += piece.frames;
  return piece;
}

}  // namespace sectord::audio
