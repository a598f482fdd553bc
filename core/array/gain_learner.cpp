#include "core/array/gain_learner.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord {
namespace {

constexpr int kFewestCapsules = 12;
/// Up to this ka, a wave's second order shifts a capsule's level by under 0.1 dB.
constexpr double kHighestKa = 0.15;
constexpr double kLearningMs = 20000;
constexpr float kGreatestGain = 1.41F;
/// A capsule that is further than this from the others is faulty, and no gain will mend it.
constexpr float kLargestError = 0.5F;
/// Wind, handling and the capsules' own noise are not alike on all of them.
constexpr float kLeastAlike = 0.85F;

}  // namespace

GainLearning::GainLearning(const Array& array, std::span<const double> trims, const Framing& framing)
    : capsule_count(static_cast<int>(array.capsules.size())),
      bin_count(std::clamp(static_cast<int>(kHighestKa * aliasing_hz(array) / array.order / framing.bin_hz()),
                           1, 4)) {
  const std::vector<Vec3> all = capsule_directions(array);
  std::vector<int> free;
  std::vector<Vec3> directions;
  for (int q = 0; q < std::ssize(all); ++q) {
    if (trims[q] != 1) continue;
    free.push_back(q);
    directions.push_back(all[q]);
  }
  const int count = static_cast<int>(free.size());
  const RealMatrix first_order = harmonics_matrix(1, directions);
  if (array.directivity > 0 || count < kFewestCapsules || sampling_noise(first_order) > 100) return;
  const RealMatrix explained = first_order * pseudo_inverse(first_order);
  mean = simd::Matrix(capsule_count, 1);
  errors = simd::Matrix(mean.rows(), mean.rows());
  for (int a = 0; a < count; ++a) {
    mean[free[a]][0] = 1 / static_cast<float>(count);
    for (int b = 0; b < count; ++b)
      errors[free[a]][free[b]] = static_cast<float>((a == b ? 1 : 0) - explained(a, b));
  }
}

GainLearner::GainLearner(const GainLearning& design, const Framing& framing)
    : design_(&design),
      rate_(static_cast<float>(framing.hop_ms() / kLearningMs)),
      bins_(2 * design.bin_count, design.capsule_count),
      pressure_(bins_.rows(), 1),
      rows_(2, bins_.cols()),
      gains_(1, bins_.cols()) {
  std::fill_n(gains_[0], gains_.cols(), 1.0F);
}

void GainLearner::follow(const GainLearning& design) {
  design_ = &design;
  for (int q = 0; q < gains_.cols(); ++q) {
    if (!design.learns(q)) gains_[0][q] = 1;
  }
}

void GainLearner::resume(int capsule, float gain) {
  if (design_->learns(capsule)) gains_[0][capsule] = gain;
}

void GainLearner::observe(RawSpectrum capsules) {
  if (!design_->is_possible()) return;
  simd::hann_spectrum(bins_, capsules.around(1, design_->bin_count));
  simd::multiply(pressure_, bins_, design_->mean);
  const float energy = simd::sum_of_squares(pressure_);
  if (!(energy > kLeastAlike * simd::sum_of_squares(bins_) / static_cast<float>(bins_.cols()) + 1e-16F))
    return;
  const simd::View deviations = rows_.view().slice(0, 1);
  const simd::View errors = rows_.view().slice(1, 1);
  simd::multiply_transposed(deviations, pressure_, bins_);
  for (int q = 0; q < gains_.cols(); ++q) {
    deviations[0][q] = deviations[0][q] / energy - 1;
    if (design_->learns(q) && std::abs(deviations[0][q]) > kLargestError) return;
  }
  simd::multiply(errors, deviations, design_->errors);
  for (int q = 0; q < gains_.cols(); ++q)
    gains_[0][q] = std::clamp(gains_[0][q] * (1 - rate_ * errors[0][q]), 1 / kGreatestGain, kGreatestGain);
}

}  // namespace sectord
