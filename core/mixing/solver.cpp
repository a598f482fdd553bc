#include "core/mixing/solver.hpp"

#include <cmath>

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

/// Limits how far weak components of the input, and its noise, are raised.
constexpr float kInputLoading = 1e-3F;
constexpr float kTargetLoading = 1e-5F;
/// The least singular value, against the norm, that the iteration brings all the way to 1.
constexpr float kLeastSingularValue = 0.005F;
/// A shortfall up to this power ratio is always made up by gain, which keeps a lone source free of
/// decorrelation.
constexpr float kFreeBoost = 1.6F;
constexpr float kGreatestBoost = 10;
constexpr float kTiny = 1e-12F;

}  // namespace

RealMatrix conditioned(RealMatrix decoder) {
  const double norm = std::sqrt(squared_norm(decoder.values()));
  RealMatrix rotation = 1 / norm * decoder;
  for (int step = 0; step < 30; ++step) {
    const RealMatrix cubed = rotation * transposed(rotation) * rotation;
    rotation = 1.5 * rotation;
    add_scaled(rotation, -0.5, cubed);
  }
  add_scaled(decoder, 0.3 * norm / std::sqrt(squared_norm(rotation.values())), rotation);
  return decoder;
}

Solver::Solver(int input_count, int speaker_count)
    : input_factors_(input_count, 2 * simd::padded(input_count)),
      target_factor_(speaker_count, speaker_count),
      target_factor_turned_(target_factor_),
      work_(input_count, speaker_count),
      spare_(work_),
      turned_(speaker_count, input_count),
      turned_spare_(turned_),
      gram_(std::min(input_count, speaker_count), std::min(input_count, speaker_count)),
      prototype_energies_(1, speaker_count),
      gains_(1, speaker_count) {}

simd::View Solver::orthogonalise(simd::View tall, simd::View spare) {
  simd::scale(tall, 1 / std::sqrt(simd::sum_of_squares(tall) + kTiny), tall);
  // Each cubic step is stretched to lift the least value as far as it can without sinking the greatest below
  // it.
  for (float least = kLeastSingularValue; least < 0.97F;) {
    const float stretch = std::sqrt(3 / (1 + least + least * least));
    const float linear = 1.5F * stretch;
    const float cubic = -0.5F * stretch * stretch * stretch;
    simd::multiply_transposed(gram_, tall, tall);
    simd::scale_and_load(gram_, cubic, gram_, linear);
    simd::multiply(spare, tall, gram_);
    std::swap(tall, spare);
    least *= linear + cubic * least * least;
  }
  return tall;
}

void Solver::solve(simd::View mixing, simd::ConstView input_covariance, simd::ConstView target,
                   simd::ConstView prototype, float decorrelation, float extra_loading) {
  const int inputs = work_.rows();
  const int speakers = work_.cols();
  const simd::View input_factor = input_factors_.view().columns(0, inputs);
  const simd::View whitener = input_factors_.view().columns(simd::padded(inputs), inputs);
  const float loading = (kInputLoading + extra_loading) * static_cast<float>(inputs);
  simd::scale_and_load(input_factor, 1, input_covariance, loading);
  simd::scale_and_load(whitener, 0, input_covariance, 1);
  simd::cholesky(input_factors_, loading / 2);
  simd::scale_and_load(target_factor_, 1, target, kTargetLoading);
  simd::cholesky(target_factor_, kTargetLoading / 2);

  // The prototype, brought to the target's energies (eq. 34).
  simd::multiply(spare_, input_factor, prototype);
  simd::column_dots(prototype_energies_[0], spare_, spare_);
  for (int l = 0; l < speakers; ++l)
    gains_[0][l] = std::sqrt(std::max(target[l][l], 0.0F) / (prototype_energies_[0][l] + kTiny));
  simd::scale_columns(spare_, spare_, gains_[0]);
  simd::transpose(target_factor_turned_, target_factor_);
  simd::multiply(work_, spare_, target_factor_turned_);

  simd::View coloured = work_;
  if (inputs >= speakers) {
    const simd::View rotation = orthogonalise(work_, spare_);
    if (rotation.data == coloured.data) coloured = spare_;
    simd::multiply(coloured, rotation, target_factor_);
  } else {
    simd::transpose(turned_, work_);
    simd::multiply_transposed(coloured, orthogonalise(turned_, turned_spare_), target_factor_);
  }
  simd::multiply_transposed(mixing.slice(0, inputs), whitener, coloured);
  match_energies(mixing, input_covariance, target, decorrelation);
}

void Solver::match_energies(simd::View mixing, simd::ConstView input_covariance, simd::ConstView target,
                            float decorrelation) {
  const simd::View matrix = mixing.slice(0, work_.rows());
  float* residual_gains = mixing[work_.rows()];
  simd::multiply(work_, input_covariance, matrix);
  simd::column_dots(gains_[0], matrix, work_);
  // In the deep bass only the pressure may be left, and it has to fill every loudspeaker.
  const bool may_lack_rank = work_.rows() == 4 && decorrelation == 0;
  const float greatest_boost =
      std::max(kGreatestBoost, may_lack_rank ? 5 * static_cast<float>(work_.cols()) : 0);
  for (int l = 0; l < work_.cols(); ++l) {
    const float reached = std::max(gains_[0][l], 0.0F) + kTiny;
    const float wanted = std::max(target[l][l], 0.0F);
    const float residual = decorrelation * std::max(wanted - kFreeBoost * reached, 0.0F);
    gains_[0][l] = std::sqrt(std::min((wanted - residual) / reached, greatest_boost));
    residual_gains[l] = std::sqrt(residual / (prototype_energies_[0][l] + kTiny));
  }
  simd::scale_columns(matrix, matrix, gains_[0]);
}

}  // namespace sectord
