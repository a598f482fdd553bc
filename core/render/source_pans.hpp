#pragma once

#include "core/math/glide.hpp"
#include "core/render/live_controls.hpp"

namespace sectord {

/// Where the tracked sources go: one row for each, with its gain on every loudspeaker.
class SourcePans {
 public:
  /// With `alone`, the linear rendering rests.
  SourcePans(const Plan& plan, const LiveControls& controls, bool alone);

  /// After each step of the tracker.
  void follow(const TrackedSources& sources);

  /// Once for each hop. `moved` says that the controls are new.
  void step(bool moved, bool alone);

  [[nodiscard]] simd::ConstView rows() const { return urge_ > 0 ? glide_.now() : rows_.view(); }

  /// The least share of the way to `rows` that a band is to go in this hop. It is 0 except during a move,
  /// which even a held note has to follow at once.
  [[nodiscard]] float urge() const { return urge_; }

  /// In the room.
  [[nodiscard]] Vec3 direction(int source) const {
    return controls_.treatments.played(source, heard_turn_(shown_[source].direction));
  }

 private:
  void place(int source);
  void aim_turn();
  void step_turn();

  const Plan& plan_;
  const LiveControls& controls_;
  double step_;  ///< Of the way to the tracker's directions. Longer averaging slows the sources too.
  bool alone_;
  TrackedSources shown_{};
  simd::Matrix folding_, rows_;
  Glide glide_;
  int gliding_hops_ = 0;
  float urge_ = 0;
  /// A head's response cannot be crossfaded like a pan, so for headphones the rotation itself glides.
  Turn heard_turn_;
  simd::Matrix quaternion_;
  Glide turning_;
};

}  // namespace sectord
