#pragma once

#include <memory>
#include <optional>

#include "core/handover/sample_ring.hpp"
#include "core/plan/buses.hpp"

namespace sectord::audio {

/// Carries what some ports hold from the audio thread to a recorder. What finds no room is lost, and the
/// recorder learns just where.
class Tap {
 public:
  /// Without a `bus`, it takes the inputs, and as its last channels the first `spots` spots.
  Tap(std::optional<Bus> bus, int channels, int frames, int spots = 0)
      : bus_(bus), spots_(spots), ring_(channels, frames) {}

  [[nodiscard]] std::optional<Bus> bus() const { return bus_; }
  [[nodiscard]] int channels() const { return ring_.channels(); }
  /// Frames so far, the lost ones included. Any thread.
  [[nodiscard]] std::int64_t offered() const { return offered_; }
  [[nodiscard]] std::int64_t lost() const { return lost_; }

  /// Audio thread.
  void capture(std::span<const float* const> ports, int frames);
  void capture(std::span<const float* const> inputs, std::span<const float* const> spots, int frames);

  struct Piece {
    std::int64_t frames = 0;
    bool is_lost = false;
  };

  /// The recorder's thread. Without `channels`, the frames are passed over.
  Piece read(std::span<float* const> channels, int most_frames);
  /// Of the next frame to read, on the scale of `offered`.
  [[nodiscard]] std::int64_t position() const { return position_; }

 private:
  std::optional<Bus> bus_;
  int spots_;
  SampleRing ring_;
  std::atomic<std::int64_t> offered_ = 0, lost_ = 0, position_ = 0;
  std::int64_t losing_ = 0;  // The audio thread's own.
  std::atomic<std::int64_t> gap_at_ = 0, gap_frames_ = 0;
};

enum TapUser { kRecorderTaps, kAlignerTaps, kTapUserCount };

using Taps = std::vector<std::shared_ptr<Tap>>;

}  // namespace sectord::audio
