#pragma once

#include "core/bands/framing.hpp"
#include "core/handover/sample_ring.hpp"
#include "core/output/ramp.hpp"
#include "core/simd/matrix.hpp"

namespace sectord {

/// Sound that a renderer takes in place of the engine's inputs. One thread fills its ring, ahead of time.
class Feed {
 public:
  /// Silence.
  Feed() : Feed(0, 0, 0, true) {}
  /// The last `spots` of its channels are spots.
  Feed(int channels, int sample_rate, int frames, bool paused, int spots = 0)
      : ring_(channels, frames),
        spots_(spots),
        sample_rate_(sample_rate),
        paused_(paused),
        gain_(paused ? 0 : 1) {}

  [[nodiscard]] SampleRing& ring() { return ring_; }
  [[nodiscard]] int sample_rate() const { return sample_rate_; }
  void set_paused(bool paused) { paused_ = paused; }
  [[nodiscard]] bool paused() const { return paused_; }
  /// Whether it has faded out for want of samples.
  [[nodiscard]] bool is_empty() const { return empty_; }

  /// Audio thread. Fills all kInputRows. It stands still at another sample rate, and fades out before it runs
  /// dry.
  void pull(simd::View hop, const Framing& framing);

 private:
  SampleRing ring_;
  int spots_, sample_rate_;
  std::atomic<bool> paused_, empty_ = false;
  Ramp gain_;
};

}  // namespace sectord
