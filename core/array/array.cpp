#include "core/array/array.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/math/decibels.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord {
namespace {

using Complex = std::complex<double>;

double wavenumber_radius(const Array& array, double frequency_hz) {
  return 2 * kPi * frequency_hz * array.radius_m / kSoundSpeed;
}

constexpr int kTableSteps = 512;

Complex modal_sum(const std::vector<Complex>& strengths, double cos_angle) {
  const int terms = static_cast<int>(strengths.size()) - 1;
  const std::vector<double> polynomials = legendre(terms, cos_angle);
  Complex sum;
  for (int n = 0; n <= terms; ++n) sum += (2 * n + 1) * polynomials[n] * strengths[n];
  return sum;
}

/// A capsule takes the mean over a cap of the sphere, which weakens the high orders.
void average_over_capsule(std::vector<Complex>& strengths, const Array& array) {
  const double rim = std::cos(std::asin(array.capsule_diameter_m / 2 / array.radius_m));
  if (1 - rim < 1e-8) return;
  const std::vector<double> polynomials = legendre(static_cast<int>(strengths.size()), rim);
  for (int n = 1; n < std::ssize(strengths); ++n)
    strengths[n] *= (polynomials[n - 1] - polynomials[n + 1]) / ((2 * n + 1) * (1 - rim));
}

}  // namespace

Array em32() {
  return {.name = "em32",
          .radius_m = 0.042,
          .order = 4,
          .capsules = {{0, 21},   {32, 0},   {0, -21},   {328, 0},   {0, 58},    {45, 35}, {69, 0},
                       {45, -35}, {0, -58},  {315, -35}, {291, 0},   {315, 35},  {91, 69}, {90, 32},
                       {90, -31}, {89, -69}, {180, 21},  {212, 0},   {180, -21}, {148, 0}, {180, 58},
                       {225, 35}, {249, 0},  {225, -35}, {180, -58}, {135, -35}, {111, 0}, {135, 35},
                       {269, 69}, {270, 32}, {270, -32}, {271, -69}}};
}

std::vector<Vec3> capsule_directions(const Array& array) {
  std::vector<Vec3> directions;
  directions.reserve(array.capsules.size());
  for (const Capsule& capsule : array.capsules) {
    directions.push_back(unit_vector(capsule.azimuth_deg, capsule.elevation_deg));
  }
  return directions;
}

std::vector<Complex> modal_strengths(const Array& array, int max_order, double frequency_hz) {
  constexpr Complex kI{0, 1};
  constexpr double kNegligibleAbove = 1e100;
  const double ka = std::max(wavenumber_radius(array, frequency_hz), 1e-9);
  std::vector<Complex> strengths(max_order + 1);
  if (array.baffle == Baffle::kOpen) {
    for (int n = 0; n <= std::min(max_order, modal_series_order(array, frequency_hz)); ++n) {
      const double bessel = std::sph_bessel(n, ka);
      const double slope = n / ka * bessel - std::sph_bessel(n + 1, ka);
      strengths[n] = std::pow(kI, n) * Complex((1 - array.directivity) * bessel, -array.directivity * slope);
    }
    return strengths;
  }
  // Spherical Hankel functions of the second kind grow with the order, so upward recurrence is stable.
  Complex below = std::exp(-kI * ka) / ka;
  Complex hankel = kI * below;
  Complex phase = -kI;
  for (int n = 0; n <= max_order && std::abs(hankel) < kNegligibleAbove; ++n) {
    const Complex slope = below - (n + 1.0) / ka * hankel;
    strengths[n] = phase / (ka * ka * slope);
    below = std::exchange(hankel, (2 * n + 1.0) / ka * hankel - below);
    phase *= kI;
  }
  average_over_capsule(strengths, array);
  return strengths;
}

int modal_series_order(const Array& array, double frequency_hz) {
  return static_cast<int>(1.2 * wavenumber_radius(array, frequency_hz)) + 10;
}

std::vector<Complex> plane_wave_response(const Array& array, Vec3 source, double frequency_hz) {
  const std::vector<Complex> strengths =
      modal_strengths(array, modal_series_order(array, frequency_hz), frequency_hz);
  std::vector<Complex> response;
  for (const Vec3 capsule : capsule_directions(array))
    response.push_back(modal_sum(strengths, dot(capsule, source)));
  return response;
}

AngularResponse::AngularResponse(const Array& array, double frequency_hz) {
  const std::vector<Complex> strengths =
      modal_strengths(array, modal_series_order(array, frequency_hz), frequency_hz);
  for (int i = 0; i <= kTableSteps; ++i) table_.push_back(modal_sum(strengths, 2.0 * i / kTableSteps - 1));
}

Complex AngularResponse::at(double cos_angle) const {
  const double position = (cos_angle + 1) / 2 * kTableSteps;
  const int below = std::clamp(static_cast<int>(position), 0, kTableSteps - 1);
  return table_[below] + (position - below) * (table_[below + 1] - table_[below]);
}

double diffuse_field_gain(const Array& array, double frequency_hz) {
  const int terms = modal_series_order(array, frequency_hz);
  const std::vector<Complex> strengths = modal_strengths(array, terms, frequency_hz);
  double power = 0;
  for (int n = 0; n <= terms; ++n) power += (2 * n + 1) * std::norm(strengths[n]);
  return std::sqrt(power);
}

double order_onset_hz(const Array& array, int order, double noise_boost_db) {
  if (order == 0) return 0;
  const double needed = 1 / (static_cast<double>(array.capsules.size()) * db_to_power(noise_boost_db));
  Array sphere = array;
  sphere.capsule_diameter_m = 0;
  const auto usable = [&](double hz) {
    return std::norm(modal_strengths(sphere, order, hz)[order]) >= needed;
  };
  // The strength rises to one peak near ka = order, so walk up to the first usable frequency and bisect.
  const double peak_limit_hz = (order + 1) / wavenumber_radius(array, 1);
  double low = 0;
  double high = 1;
  while (!usable(high)) {
    if (high > peak_limit_hz) return std::numeric_limits<double>::infinity();
    low = std::exchange(high, high * 1.05);
  }
  for (int step = 0; step < 24; ++step) (usable((low + high) / 2) ? high : low) = (low + high) / 2;
  return high;
}

double aliasing_hz(const Array& array) { return array.order / wavenumber_radius(array, 1); }

double first_gap_hz(const Array& array) {
  constexpr double kFirstZeroOfJ1Slope = 2.0816;
  if (array.baffle == Baffle::kRigid || std::abs(array.directivity - 0.5) < 0.35)
    return std::numeric_limits<double>::infinity();
  return (array.directivity < 0.5 ? kPi : kFirstZeroOfJ1Slope) / wavenumber_radius(array, 1);
}

}  // namespace sectord
