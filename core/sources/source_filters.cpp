#include "core/sources/source_filters.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/sphere/direction_kernels.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord {
namespace {

constexpr int kMostRows = 2 * kMaxSources;
static_assert(kMostRows == simd::kLanes);

/// A silent source is taken to have this power, so that its filter is ready. The capsules can afford more.
constexpr float kLeastHarmonicPower = 0.03F;
constexpr float kLeastCapsulePower = 0.3F;
/// What has been learnt fades, as it holds for one direction only.
constexpr double kLearntLifeS = 1.3;

}  // namespace

SeparationWorkspace::SeparationWorkspace(int most_bins, int most_channels, int order)
    : points(3, kMaxSources),
      by_harmonic(harmonic_count(order), kMaxSources),
      harmonics(kMaxSources, by_harmonic.rows()),
      waves(kMostRows, 2 * simd::padded(most_channels)),
      weighted(waves),
      turned(waves.cols(), kMostRows),
      factors(kMostRows, 2 * kMostRows),
      inverse(kMostRows, kMostRows),
      filters(turned),
      trusts(1, waves.cols()),
      signals(2 * most_bins, kMostRows),
      rest(2 * most_bins, simd::padded(most_channels)) {}

void SeparationWorkspace::aim(const TrackedSources& sources) {
  for (int k = 0; k < kMaxSources; ++k) {
    points[0][k] = static_cast<float>(sources[k].direction.x);
    points[1][k] = static_cast<float>(sources[k].direction.y);
    points[2][k] = static_cast<float>(sources[k].direction.z);
  }
  simd::harmonics(by_harmonic, points);
  simd::transpose(harmonics, by_harmonic);
}

SourceFilters::SourceFilters(const Zone& zone, SeparationWorkspace& workspace, double hop_ms)
    : zone_(zone),
      workspace_(workspace),
      half_design_s_(zone.design_hops * hop_ms / 2000),
      filters_(zone.errors.cols(), zone.parts() * kMaxSources),
      weights_(1, filters_.rows()),
      patterns_(filters_.cols(), filters_.rows()),
      learnt_(patterns_) {
  constexpr float kNegligibleError = 0.02F;
  for (int c = 0; c < weights_.cols(); ++c)
    weights_[0][c] = zone.responses[0][c] > 0 ? 1 / (zone.errors[0][c] + kNegligibleError) : 0;
  simd::scale(weights_, static_cast<float>(zone.parts()) / simd::weighted_energy(zone.responses, weights_[0]),
              weights_);
}

void SourceFilters::steer(simd::View waves, const TrackedSources& sources,
                          const SeparationWorkspace& aimed) const {
  if (!zone_.capsules) return simd::scale_columns(waves, aimed.harmonics, zone_.responses[0]);
  const auto& [directions, response, gain, turns] = *zone_.capsules;
  const int half = waves.cols / 2;
  for (int k = 0; k < waves.rows / 2; ++k) {
    std::fill_n(waves[2 * k], waves.cols, 0.0F);
    std::fill_n(waves[2 * k + 1], waves.cols, 0.0F);
    if (sources[k].presence == 0) continue;
    const Vec3 ahead = normalised(sources[k].direction + half_design_s_ * sources[k].velocity);
    for (int q = 0; q < std::ssize(directions); ++q) {
      const std::complex<double> value = gain * response.at(dot(directions[q], ahead));
      waves[2 * k][q] = waves[2 * k + 1][half + q] = static_cast<float>(value.real());
      waves[2 * k][half + q] = static_cast<float>(value.imag());
      waves[2 * k + 1][q] = -waves[2 * k][half + q];
    }
  }
}

void SourceFilters::move_patterns(simd::ConstView waves, float mobility) {
  const simd::View patterns = patterns_.view().slice(0, waves.rows);
  const simd::View learnt = learnt_.view().slice(0, waves.rows);
  simd::scale(learnt, 1 - mobility * static_cast<float>(2 * half_design_s_ / kLearntLifeS), learnt);
  simd::combine(patterns, 1 - mobility, patterns, -mobility, waves);
  simd::combine(patterns, 1, patterns, mobility, learnt);
  for (int k = 0; k < used_; ++k) {
    const float own = simd::weighted_energy(patterns.slice(zone_.parts() * k, 1), weights_[0]);
    const float modelled = simd::weighted_energy(waves.slice(zone_.parts() * k, 1), weights_[0]);
    gains_[k] += mobility * (std::sqrt(std::clamp(own / (modelled + 1e-9F), 0.5F, 2.0F)) - gains_[k]);
  }
}

void SourceFilters::design(const TrackedSources& sources, const PerSource& powers, float diffuse,
                           float mobility) {
  int wanted = 0;
  for (int k = 0; k < kMaxSources; ++k) wanted = sources[k].presence > 0 ? k + 1 : wanted;
  used_ = std::max(used_, wanted);
  if (used_ == 0) return;
  const int parts = zone_.parts();
  const int rows = parts * used_;
  const int width = patterns_.cols();
  const simd::View waves = corner(workspace_.waves, rows, width);
  const simd::View weighted = corner(workspace_.weighted, rows, width);
  const simd::View turned = corner(workspace_.turned, width, rows);
  const simd::View factors = corner(workspace_.factors, rows, simd::kLanes + rows);
  const simd::View gram = factors.columns(0, rows);
  const simd::View whitener = factors.columns(simd::kLanes, rows);
  const simd::View inverse = corner(workspace_.inverse, rows, rows);

  // With the waves A, their powers P and the noise N, the filters are (A' A / N + 1 / P)⁻¹ A' / N.
  steer(waves, sources, workspace_);
  float* trusts = workspace_.trusts[0];
  for (int c = 0; c < width; ++c) trusts[c] = 1 / (zone_.errors[0][c] + diffuse);
  simd::scale_columns(weighted, waves, trusts);
  simd::transpose(turned, waves);
  std::fill(factors[0], factors[rows], 0.0F);
  simd::multiply(gram, weighted, turned);
  PerSource inverse_powers{};
  for (int k = 0; k < used_; ++k) {
    const float power = powers[k] + (zone_.capsules ? kLeastCapsulePower : kLeastHarmonicPower);
    inverse_powers[k] = 1 / (sources[k].presence * sources[k].presence * power + 1e-12F);
  }
  for (int i = 0; i < rows; ++i) {
    gram[i][i] += inverse_powers[i / parts];
    whitener[i][i] = 1;
  }
  simd::cholesky(factors, 0.1F);
  simd::multiply_transposed(inverse, whitener, whitener);
  const simd::View filters = corner(workspace_.filters, width, rows);
  simd::multiply_transposed(filters, weighted, inverse);
  simd::combine(filters_.view().columns(0, rows), 1 - mobility, filters_, mobility, filters);
  move_patterns(waves, mobility);

  resolutions_ = crosstalk_ = {};
  for (int k = 0; k < used_; ++k) {
    for (int other = 0; other < used_; ++other) {
      const float missed = inverse_powers[k] * inverse[parts * other][parts * k];
      if (other == k) resolutions_[k] = 1 - missed;
      if (other != k) crosstalk_[k] += missed * missed;
    }
  }
  // The filters of the sources that have gone are zero by now, unless they were held.
  if (mobility == 1) used_ = wanted;
}

void SourceFilters::imitate(const SourceFilters& other) {
  filters_.clear();
  patterns_.clear();
  learnt_.clear();
  used_ = other.used_;
  gains_ = other.gains_;
  for (int c = 0; c < other.filters_.rows(); ++c) {
    const float ratio = other.zone_.gains[c] / zone_.gains[c];
    for (int k = 0; k < used_; ++k) {
      filters_[c][k] = ratio * other.filters_[c][k];
      patterns_[k][c] = other.patterns_[k][c] / ratio;
    }
  }
}

void SourceFilters::find(simd::View signals, simd::ConstView frame) const {
  simd::multiply(signals, frame, filters_);
}

void SourceFilters::take_out(simd::View frame, simd::ConstView signals) const {
  simd::multiply(frame, signals, patterns_.view().slice(0, signals.cols), 1);
}

void SourceFilters::learn(simd::ConstView signals, simd::ConstView rest, const PerSource& rates) {
  const simd::View steps = corner(workspace_.weighted, signals.cols, rest.cols);
  simd::multiply_transposed(steps, signals, rest);
  const int parts = zone_.parts();
  const int half = rest.cols / 2;
  for (int k = 0; k < used_; ++k) {
    const simd::View step = steps.slice(parts * k, parts);
    if (zone_.capsules) {
      // Both rows stand for one complex pattern.
      const simd::View real = step.slice(0, 1).columns(0, half);
      const simd::View imaginary = step.slice(0, 1).columns(half, half);
      simd::combine(real, 1, real, 1, step.slice(1, 1).columns(half, half));
      simd::combine(imaginary, 1, imaginary, -1, step.slice(1, 1));
      simd::scale(step.slice(1, 1).columns(0, half), -1, imaginary);
      simd::scale(step.slice(1, 1).columns(half, half), 1, real);
    }
    for (simd::Matrix* sum : {&patterns_, &learnt_}) {
      const simd::View own = sum->view().slice(parts * k, parts);
      simd::combine(own, 1, own, -rates[k], step);
    }
  }
}

}  // namespace sectord
