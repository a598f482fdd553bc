#pragma once

#include "core/simd/matrix.hpp"

namespace sectord {

/// Tells when a held note has crept away from the one that its band's matrices were made for. Each step of
/// such a change, like capsules that come one by one, is too small to end the hold.
class Drift {
 public:
  Drift(int channels, double observation_ms);

  /// `mobility` is how far the band follows this frame. Returns whether the channels' shares of the energy
  /// have come to rest elsewhere. Those of notes that beat never rest.
  [[nodiscard]] bool observe(simd::ConstView frame, float mobility);

 private:
  float quick_step_, slow_step_;
  simd::Matrix now_, held_, slow_, difference_;
  float scatter_ = 0;
  bool following_ = false;
};

}  // namespace sectord
