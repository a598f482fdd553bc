#pragma once

#include "core/bands/band_edges.hpp"
#include "core/plan/front_end.hpp"
#include "core/sources/wave_fit.hpp"
#include "core/sources/zone.hpp"

namespace sectord {

/// What tracking and separation may assume of an input: its model, and how far a real unit strays from that.
class SourceDesign {
 public:
  SourceDesign(const FrontEnd& front, const Framing& framing, double noise_boost_db);

  /// Below `harmonic_bins`.
  [[nodiscard]] std::vector<TrackingRange> tracking_ranges(int harmonic_bins) const;

  /// For the waves that are found above aliasing.
  [[nodiscard]] static TrackingRange treble_range();

  /// For a band whose harmonics have been given `gains`.
  [[nodiscard]] Zone harmonic_zone(const Band& band, const float* gains) const;

  /// For a band whose capsules have been given the `equaliser`, by bin. None above the audible range.
  [[nodiscard]] std::vector<Zone> capsule_zones(const Band& band, const ComplexMatrix& equaliser) const;

 private:
  /// The power that an order's harmonics have beyond those of a unit plane wave times their droop.
  [[nodiscard]] double error(int bin, int order) const;

  const FrontEnd& front_;
  Framing framing_;
  double mismatch_;
  std::vector<RealMatrix> diffuse_field_;
};

}  // namespace sectord
