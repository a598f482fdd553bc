#pragma once

#include "core/math/curves.hpp"
#include "core/sources/source_filters.hpp"

namespace sectord {

/// Takes the tracked sources out of one zone, as far as they explain its sound. The more of it is diffuse,
/// new or unsure, the more of them stays in the frame, for the sector method.
class Separator {
 public:
  /// How a band that holds steady notes restrains it.
  struct Restraint {
    float mobility = 1;                 ///< From 0 to 1. It slows every change.
    bool shut = false;                  ///< Nothing is to be taken out.
    const Separator* leader = nullptr;  ///< It is to do exactly what this one does.
  };

  Separator(const Zone& zone, SeparationWorkspace& workspace, double hop_ms);

  /// Scales all that is taken out. At 0, as at first, the sources are only measured.
  void set_share(float share) { share_ = share; }

  /// Leaves the rest in `frame`, and writes the sources' spectrum, a column each, to `signals`. Returns false
  /// if it took nothing out, and then writes nothing.
  bool process(simd::View frame, simd::View signals, const TrackedSources& sources,
               const Restraint& restraint);

  /// The recent mean square of the zone and of each source in it.
  [[nodiscard]] float level() const { return level_; }
  [[nodiscard]] const PerSource& energies() const { return energies_; }
  /// The share of the level that neither sources nor errors explain.
  [[nodiscard]] float diffuse() const { return diffuse_; }
  /// The share of the sources' energy that is taken out.
  [[nodiscard]] float taken() const { return 1 - (1 - share_ * gate_) * (1 - share_ * gate_); }
  /// From 0 to 1: how sure it is that the rest holds nothing but the microphone's errors.
  [[nodiscard]] float calm() const { return calm_; }

 private:
  void design(const TrackedSources& sources, float mobility);
  void measure(simd::ConstView frame, simd::ConstView signals, simd::ConstView rest, float mobility);
  void move_gate(const Restraint& restraint);

  const Zone& zone_;
  SeparationWorkspace& workspace_;
  SourceFilters filters_;
  float share_ = 0;
  float kept_, opening_;
  RecentPeak peak_;
  float usual_error_;    ///< The share of a wave that a real microphone leaves in the rest.
  float channel_count_;  ///< Noisy ones count less.
  /// Many channels make narrow beams, which take little of a room along, so more diffuse sound is allowed.
  float room_allowed_;
  simd::Matrix squares_;
  PerSource energies_{};
  float level_ = 0, rest_level_ = 0;
  float free_share_ = 1;  ///< Of the channels, beside those that the sources take up.
  float diffuse_ = 1;
  float trust_ = 0;
  float confusion_ = 0;  ///< The share of the sources' sound that goes to the wrong one.
  float gate_ = 0, calm_ = 0;
  int phase_;
};

}  // namespace sectord
