#pragma once

#include <vector>

/// Finding, aligning and equalising loudspeakers with the microphone. None of it is for an audio thread.
namespace sectord::measurement {

inline constexpr double kSweepS = 1.2;

/// An exponential sweep from 16 Hz to 20 kHz with an RMS of 1, whose harmonics land ahead of the response
/// when it is deconvolved (Farina 2000). It is the same sound at every rate, up to near half of that.
[[nodiscard]] std::vector<float> sweep(double sample_rate, double seconds = kSweepS);

/// A file of sweeps plays the channels in order, and then once more backward. So a recording shows where the
/// file began even if channels are dead, and a clock's drift differs from a gap.
struct Schedule {
  static constexpr double kLevelDb = -26;
  static constexpr double kLeadS = 0.5;
  static constexpr double kSlotS = 1.7;

  [[nodiscard]] int slots() const { return 2 * channel_count; }
  /// The channel's place in the list, from 0.
  [[nodiscard]] int place_in(int slot) const { return slot < channel_count ? slot : slots() - 1 - slot; }
  [[nodiscard]] double length_s() const { return 2 * kLeadS + slots() * kSlotS; }

  int channel_count = 0;
};

}  // namespace sectord::measurement
