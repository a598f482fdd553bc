#pragma once

#include "core/math/moving_mix.hpp"
#include "core/output/moving_delay.hpp"
#include "core/render/live_controls.hpp"
#include "core/sources/follower.hpp"

namespace sectord {

/// The spot microphones, from their inputs to the loudspeakers and the AmbiX bus, in step with the field.
class Spots {
 public:
  Spots(const Plan& plan, const LiveControls& controls);

  /// Once for each hop, with a row for each spot. `in_room` are the tracked sources.
  void take(simd::ConstView inputs, const TrackedSources& in_room);

  /// Each takes a hop with a row for each sample, and returns it with the spots.
  [[nodiscard]] simd::ConstView with_speakers(simd::ConstView panned) {
    return speakers_.add(panned, samples_);
  }
  [[nodiscard]] simd::ConstView with_ambix(simd::ConstView ambix) {
    return ambix_ ? ambix_->add(ambix, samples_) : ambix;
  }

  void adopt(const Spots& other) { followers_ = other.followers_; }

 private:
  /// A row of gains for each spot.
  struct Send {
    Send(int spots, int channels, int hop)
        : rows(spots, channels), glide(rows), mix(spots, channels, hop), sum(hop, channels) {}
    simd::ConstView add(simd::ConstView others, simd::ConstView samples);

    simd::Matrix rows;
    Glide glide;
    MovingMix mix;
    simd::Matrix sum;
  };

  struct Placing {
    Vec3 direction{};
    double width_deg = 0;
    float gain = 0;

    bool operator==(const Placing&) const = default;
  };

  void place(int spot, const Placing& placing);

  const Plan& plan_;
  const LiveControls& controls_;
  std::array<Follower, kMaxSpots> followers_{};
  std::array<Placing, kMaxSpots> placed_{};
  std::vector<MovingDelay> delays_;
  simd::FilterRow high_passes_;
  simd::Matrix samples_, folding_, points_, point_gains_, point_harmonics_;
  Send speakers_;
  std::optional<Send> ambix_;
};

}  // namespace sectord
