#include "core/sectors/capsule_search.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/sphere/direction_kernels.hpp"

namespace sectord {
namespace {

/// The beams narrow with frequency, and the grid must keep a point within each main lobe.
int grid_size_for(const Array& array, double frequency_hz) {
  const double ka = 2 * kPi * frequency_hz * array.radius_m / kSoundSpeed;
  return simd::padded(static_cast<int>(std::clamp(3.5 * ka * ka, 64.0, 640.0)));
}

/// The real and then the imaginary parts, with unit norm.
std::vector<float> unit_response(const AngularResponse& response, const std::vector<Vec3>& capsules,
                                 Vec3 source) {
  const std::size_t count = capsules.size();
  std::vector<float> parts(2 * count);
  double energy = 0;
  for (std::size_t q = 0; q < count; ++q) {
    const std::complex<double> value = response.at(dot(capsules[q], source));
    parts[q] = static_cast<float>(value.real());
    parts[count + q] = static_cast<float>(value.imag());
    energy += std::norm(value);
  }
  for (float& part : parts) part /= static_cast<float>(std::sqrt(energy));
  return parts;
}

}  // namespace

CapsuleSearch::CapsuleSearch(const Array& array, double frequency_hz)
    : capsules_(capsule_directions(array)),
      grid_(spiral_grid(grid_size_for(array, frequency_hz))),
      steering_(2 * static_cast<int>(capsules_.size()), static_cast<int>(grid_.size())) {
  const AngularResponse response(array, frequency_hz);
  const int count = static_cast<int>(capsules_.size());
  for (int point = 0; point < grid_size(); ++point) {
    const std::vector<float> parts = unit_response(response, capsules_, grid_[point]);
    for (int row = 0; row < steering_.rows(); ++row) steering_[row][point] = parts[row];
  }
  // The slope is measured on waves a known step off the grid, which holds for any baffle.
  const double step = 0.4 * std::sqrt(4 * kPi / grid_size());
  double slopes = 0;
  double steps = 0;
  double losses = 0;
  for (int point = 0; point < grid_size(); point += 7) {
    const Vec3 aside = normalised(cross(grid_[point], {0.6, 0, 0.8}));
    const std::vector<float> probe =
        unit_response(response, capsules_, normalised(grid_[point] + step * aside));
    std::complex<float> beam;
    for (int q = 0; q < count; ++q) {
      beam += std::complex(probe[q], probe[count + q]) *
              std::complex(steering_[q][point], -steering_[count + q][point]);
    }
    slopes += dot(phase_slope(probe.data(), point, beam.real(), beam.imag()), aside);
    steps += step;
    losses -= std::log(std::norm(beam));
  }
  radians_per_slope_ = steps / slopes;
  loss_per_squared_radian_ = losses / (steps * step);
  greatest_squared_offset_ = 2 * step * step;
  // The largest of about `count` independent beams in noise.
  chance_match_ = std::min((std::log(static_cast<float>(count)) + 3) / static_cast<float>(count), 0.6F);
}

void CapsuleSearch::steer(simd::View beams, simd::ConstView probes) const {
  simd::multiply(beams.columns(0, grid_size()), probes, steering_);
}

Vec3 CapsuleSearch::phase_slope(const float* probe, int point, float beam_re, float beam_im) const {
  const int count = static_cast<int>(capsules_.size());
  Vec3 slope;
  for (int q = 0; q < count; ++q) {
    const float expected_re = steering_[q][point] * beam_re - steering_[count + q][point] * beam_im;
    const float expected_im = steering_[q][point] * beam_im + steering_[count + q][point] * beam_re;
    slope += (probe[count + q] * expected_re - probe[q] * expected_im) * capsules_[q];
  }
  return (1.0 / (beam_re * beam_re + beam_im * beam_im)) * (slope - dot(slope, grid_[point]) * grid_[point]);
}

CapsuleSearch::Arrival CapsuleSearch::locate(simd::ConstView probe, simd::ConstView beams) const {
  // Real capsules, and bins beside the table's frequency, match less than perfectly.
  constexpr float kFullMatch = 0.85F;
  const int point = simd::loudest_column(beams.columns(0, grid_size()));
  const float re = beams[0][point];
  const float im = beams[1][point];
  if (!(re * re + im * im > 1e-30F)) return {grid_[point], 0};
  const Vec3 offset = radians_per_slope_ * phase_slope(probe[0], point, re, im);
  // What a beam toward the refined direction would have found.
  const double regained =
      std::exp(loss_per_squared_radian_ * std::min(dot(offset, offset), greatest_squared_offset_));
  const auto match =
      static_cast<float>(regained * (re * re + im * im) / simd::sum_of_squares(probe.slice(0, 1)));
  const float share = std::clamp((match - chance_match_) / (kFullMatch - chance_match_), 0.0F, 1.0F);
  // The probes are the loudest bins, which hold more of the direct sound than their neighbours.
  return {normalised(grid_[point] + offset), share * share};
}

}  // namespace sectord
