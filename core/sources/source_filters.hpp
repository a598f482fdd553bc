#pragma once

#include "core/sources/source.hpp"
#include "core/sources/zone.hpp"

namespace sectord {

/// The memory in which zones take turns.
struct SeparationWorkspace {
  SeparationWorkspace(int most_bins, int most_channels, int order);

  /// Gives `harmonics` a row for each source. A zone reads as many columns as it has channels.
  void aim(const TrackedSources& sources);

  simd::Matrix points, by_harmonic, harmonics;
  simd::Matrix waves, weighted, turned, factors, inverse, filters, trusts, signals, rest;
};

/// For one zone: the Wiener filters for waves from the tracked directions, and those waves' patterns.
///
/// The filters allow for a real microphone's errors and for diffuse sound. Where the channels tell the
/// sources apart, their powers drop out, and the filters follow only where the sources are.
class SourceFilters {
 public:
  SourceFilters(const Zone& zone, SeparationWorkspace& workspace, double hop_ms);

  /// `powers` and `diffuse` are shares of the zone's level. It goes `mobility`, from 0 to 1, of the way.
  void design(const TrackedSources& sources, const PerSource& powers, float diffuse, float mobility);

  /// Takes over the filters of a zone of harmonics whose order is no higher.
  void imitate(const SourceFilters& other);

  /// Writes the sources' signals, a column for each part.
  void find(simd::View signals, simd::ConstView frame) const;

  /// Subtracts the waves that carry these signals.
  void take_out(simd::View frame, simd::ConstView signals) const;

  /// Moves each source's pattern toward what the microphone really gives, by its one of `rates`. The rest
  /// then holds less of the source, which would come from the wrong loudspeakers.
  void learn(simd::ConstView signals, simd::ConstView rest, const PerSource& rates);

  /// Writes the patterns of waves from `sources`, at which `aimed` has been aimed.
  void steer(simd::View waves, const TrackedSources& sources, const SeparationWorkspace& aimed) const;

  /// Channels by parts of sources.
  [[nodiscard]] simd::ConstView filters() const { return filters_; }
  /// No source lies beyond this many places.
  [[nodiscard]] int used() const { return used_; }
  /// One row. Noisy channels count less, and a unit wave has an energy of 1.
  [[nodiscard]] simd::ConstView weights() const { return weights_; }
  /// How much of each source its own filter passes.
  [[nodiscard]] const PerSource& resolutions() const { return resolutions_; }
  /// The power of each source that the others' filters pass.
  [[nodiscard]] const PerSource& crosstalk() const { return crosstalk_; }
  /// What gives each signal the energy of its learnt pattern.
  [[nodiscard]] const PerSource& gains() const { return gains_; }

 private:
  void move_patterns(simd::ConstView waves, float mobility);

  const Zone& zone_;
  SeparationWorkspace& workspace_;
  double half_design_s_;
  simd::Matrix filters_, weights_;
  simd::Matrix patterns_, learnt_;  ///< Both negated. The first includes the second.
  PerSource resolutions_{}, crosstalk_{}, gains_{};
  int used_ = 0;
};

}  // namespace sectord
