#pragma once

#include "core/math/dense.hpp"

namespace sectord {

/// A decoder with its weakest singular values raised. An uneven layout leaves some near zero, and the
/// solver's iteration would take long to lift them.
[[nodiscard]] RealMatrix conditioned(RealMatrix decoder);

/// Finds the mixing matrix that gives the loudspeakers a target covariance while their signals stay as close
/// as they can to a linear decoding (Politis et al. 2015, eq. 33 to 35).
///
/// Cholesky factors and a Newton-Schulz iteration take the place of the printed decompositions, so the work
/// is a fixed number of small matrix products. They are real: the target is, and so a real matrix meets every
/// energy in it.
class Solver {
 public:
  Solver(int input_count, int speaker_count);

  /// Writes `input_count` + 1 rows: the matrix, inputs by loudspeakers, then the gains for the decorrelated
  /// `prototype` signals. These carry `decorrelation` (0 to 1) of the energy that mixing cannot reach; plain
  /// gain makes up the rest. `input_covariance` has a mean diagonal near 1. `extra_loading` keeps
  /// the matrix from raising the input's weak components.
  void solve(simd::View mixing, simd::ConstView input_covariance, simd::ConstView target,
             simd::ConstView prototype, float decorrelation, float extra_loading = 0);

 private:
  /// Moves the singular values of a tall matrix to 1. The result is `tall` or `spare`.
  simd::View orthogonalise(simd::View tall, simd::View spare);
  void match_energies(simd::View mixing, simd::ConstView input_covariance, simd::ConstView target,
                      float decorrelation);

  simd::Matrix input_factors_, target_factor_, target_factor_turned_;
  simd::Matrix work_, spare_, turned_, turned_spare_, gram_;
  simd::Matrix prototype_energies_, gains_;
};

}  // namespace sectord
