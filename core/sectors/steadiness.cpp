#include "core/sectors/steadiness.hpp"

#include <utility>

#include "core/math/curves.hpp"
#include "core/simd/algebra.hpp"

namespace sectord {
namespace {

constexpr float kLongestMeanMs = 2000;
constexpr double kAveragingMs = 20;
/// A change under this share of the band's energy goes unnoticed.
constexpr double kLoading = 0.003;
/// How far the whitened energy may stray. Notes that beat slowly need more room, and are the most regular.
constexpr float kTightLimit = 1.35F;
constexpr float kLooseLimit = 2.5F;
constexpr double kMovedDeg = 2;
/// A real microphone's errors make the intensity of a deep note ripple by up to 5 degrees.
constexpr double kDeepMovedDeg = 8;
/// Speech seldom stays the same for this long.
constexpr float kHoldFromMs = 200;
constexpr float kHoldingMs = 12;

Vec3 intensity_of(const std::array<double, 4>& with_pressure) {
  return {with_pressure[3], with_pressure[1], with_pressure[2]};
}

}  // namespace

Steadiness::Steadiness(int bin_count, int channels, bool deep, const simd::Matrix& to_first_order,
                       double observation_ms)
    : to_first_order_(to_first_order),
      deep_(deep),
      step_ms_(static_cast<float>(observation_ms)),
      kept_(kept_after(observation_ms, kAveragingMs)),
      tonal_kept_(kept_after(observation_ms, 50)),
      bins_(bin_count),
      first_order_(to_first_order.rows() > 0 ? 2 * bin_count : 0, 4),
      fresh_(4, 4),
      drift_(channels, observation_ms) {}

float Steadiness::tonality(simd::ConstView frame) {
  // A note's phase turns by the same angle from frame to frame.
  float regular = 0;
  pressure_energy_ *= tonal_kept_;
  for (int bin = 0; bin < frame.rows / 2; ++bin) {
    auto& [last, turn] = bins_[bin];
    const float re = frame[2 * bin][0];
    const float im = frame[2 * bin + 1][0];
    turn = tonal_kept_ * turn +
           std::complex(re * last.real() + im * last.imag(), im * last.real() - re * last.imag());
    last = {re, im};
    pressure_energy_ += re * re + im * im;
    regular += static_cast<float>(std::sqrt(static_cast<double>(turn.real()) * turn.real() +
                                            static_cast<double>(turn.imag()) * turn.imag()));
  }
  return regular / (pressure_energy_ + 1e-30F);
}

double Steadiness::novelty() const {
  // The loaded mean is inverted in place, by Gauss-Jordan.
  const double loading = kLoading * (mean_[0][0] + mean_[1][1] + mean_[2][2] + mean_[3][3]) + 1e-30;
  Covariance inverse = mean_;
  for (int i = 0; i < 4; ++i) inverse[i][i] += loading;
  for (int pivot = 0; pivot < 4; ++pivot) {
    const double scale = 1 / std::exchange(inverse[pivot][pivot], 1.0);
    for (double& value : inverse[pivot]) value *= scale;
    for (int row = 0; row < 4; ++row) {
      if (row == pivot) continue;
      const double factor = std::exchange(inverse[row][pivot], 0.0);
      for (int col = 0; col < 4; ++col) inverse[row][col] -= factor * inverse[pivot][col];
    }
  }
  double now = 0;
  double usual = 1e-9;
  for (int i = 0; i < 16; ++i) {
    now += inverse[i / 4][i % 4] * recent_[i / 4][i % 4];
    usual += inverse[i / 4][i % 4] * mean_[i / 4][i % 4];
  }
  return now / usual;
}

bool Steadiness::is_lone_wave() const {
  // In N3D, a plane wave's intensity is root 3 / 4 of its energy.
  const double energy = recent_[0][0] + recent_[1][1] + recent_[2][2] + recent_[3][3];
  return length(intensity_of(recent_[0])) > 0.97 * std::sqrt(3) / 4 * energy;
}

bool Steadiness::has_moved() const {
  const Vec3 now = intensity_of(recent_[0]);
  const Vec3 before = intensity_of(mean_[0]);
  return dot(now, before) <
         std::cos(radians(deep_ ? kDeepMovedDeg : kMovedDeg)) * length(now) * length(before);
}

float Steadiness::mobility() const {
  if (steady_ms_ <= kHoldFromMs) return 1;
  return steady_ms_ > kHoldFromMs + 12 * kHoldingMs ? 0 : std::exp((kHoldFromMs - steady_ms_) / kHoldingMs);
}

bool Steadiness::echoes(const Steadiness& below) const {
  std::complex<double> turn;
  for (const Bin& bin : bins_) turn += bin.turn;
  const std::complex<double> match = turn * std::conj(std::complex<double>(below.bins_.back().turn));
  return pressure_energy_ < below.pressure_energy_ && match.real() > 0.85 * std::abs(match) &&
         std::abs(turn) > (below.deep_ ? 0.35F : 0.8F) * pressure_energy_;
}

void Steadiness::gather(simd::ConstView frame) {
  if (first_order_.rows() > 0) {
    simd::multiply(first_order_, frame, to_first_order_);
    frame = first_order_;
  }
  simd::multiply_transposed(fresh_, frame, frame, 1);
}

void Steadiness::glance(simd::ConstView frame) {
  if (deep_) gather(frame);
}

void Steadiness::observe(simd::ConstView frame) {
  const float tonal = tonality(frame);
  // In a narrow band, two notes can look as irregular as noise.
  if (tonal < (bins_.size() < 4 ? 0.2F : 0.45F)) {
    recent_ = {};
    fresh_.clear();
    steady_ms_ = 0;
    return;
  }
  gather(frame);
  steady_ms_ = std::min(steady_ms_ + step_ms_, kLongestMeanMs);
  const double share = step_ms_ / steady_ms_;
  for (int i = 0; i < 16; ++i) {
    double& recent = recent_[i / 4][i % 4];
    recent += (1 - kept_) * (fresh_[i / 4][i % 4] - recent);
    mean_[i / 4][i % 4] += share * (recent - mean_[i / 4][i % 4]);
  }
  fresh_.clear();
  lone_share_ += share * ((is_lone_wave() ? 1 : 0) - lone_share_);
  // A lone wave can be followed without harm. Notes that beat look like one only for a moment.
  const double ratio = novelty();
  const double limit = std::lerp(kTightLimit, kLooseLimit, smooth_step(tonal, 0.7F, 0.95F));
  if (!(ratio < limit && ratio * limit > 1) || (lone_share_ > 0.9 && has_moved())) steady_ms_ = 0;
  // Only what may become a held note is worth the work.
  if (steady_ms_ > kHoldFromMs / 4 && drift_.observe(frame, mobility())) steady_ms_ = 0;
}

}  // namespace sectord
