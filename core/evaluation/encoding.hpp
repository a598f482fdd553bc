#pragma once

#include <vector>

#include "core/plan/front_end.hpp"

/// How well an array's harmonics match ideal ones (Moreau et al. 2006, sections 4.2 and 6.3).
namespace sectord::evaluation {

/// How far the harmonics, sampled at some points, are from orthonormal (eq. 38).
struct Orthonormality {
  Orthonormality(const std::vector<Vec3>& points, int order);

  RealMatrix error;  ///< Harmonics by harmonics.
  double worst_diagonal = 0;
  double worst_off_diagonal = 0;
};

/// What plane waves from all around give the capsules at one frequency.
using Field = MeasuredResponses::Bin;

/// Exact, from the modal series.
[[nodiscard]] Field modelled_field(const Array& array, int order, double frequency_hz);

/// One order at one frequency. Its harmonics are pooled, so that turning the array changes nothing.
struct OrderQuality {
  double filter_db = 0;    ///< The radial filter's gain, or its equal in a full matrix.
  double noise_db = 0;     ///< The noisiest harmonic against one capsule.
  double correlation = 0;  ///< With the ideal patterns (eq. 47).
  double level_db = 0;     ///< Against the ideal patterns (eq. 48).
};

/// For orders 0 and up. `encoder` is capsules by N3D harmonics.
[[nodiscard]] std::vector<OrderQuality> order_quality(const ComplexMatrix& encoder, const Field& field);

/// The same for the unweighted encoder of an array's front end, at each of `bins`. With measured responses,
/// they and the trims make the field. Without, the trims are taken to make the capsules alike.
[[nodiscard]] std::vector<std::vector<OrderQuality>> encoding_quality(const RenderSettings& settings,
                                                                      const FrontEnd& front,
                                                                      const Framing& framing,
                                                                      const std::vector<int>& bins);

}  // namespace sectord::evaluation
