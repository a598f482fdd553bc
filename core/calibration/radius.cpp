#include "core/calibration/radius.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "core/sphere/harmonics.hpp"

namespace sectord {
namespace {

constexpr int kRadiusBandsPerOctave = 6;
/// Bands are kept for three octaves, so that a radius that is far from the stated one finds its own.
constexpr int kRadiusBands = 3 * kRadiusBandsPerOctave;
constexpr double kLowestKeptKaPerOrder = 0.14;
/// Below these, mismatch and near sources outweigh the higher orders. Above them, the orders alias.
constexpr double kLowestFittedKaPerOrder = 0.28;
constexpr double kHighestFittedKaPerOrder = 0.8;
/// The radii that are tried lie 0.25% apart, and within a factor of 2.8 of the stated one.
constexpr int kRadiusSteps = 412;
constexpr double kRadiusStep = 0.0025;
constexpr int kModelOrders = 24;

/// About 1.5 dB RMS between the orders' powers and the model.
constexpr double kWorstMisfit = 0.06;
constexpr std::size_t kFewestBands = 4;
constexpr double kGreatestUncertainty = 0.04;
/// The speed of sound changes by 2.6% in 15 degrees Celsius, and the fit errs by about as much.
constexpr double kRadiusTolerance = 0.05;

double sum_of_products(const RealMatrix& a, const RealMatrix& b) {
  return std::inner_product(a.values().begin(), a.values().end(), b.values().begin(), 0.0);
}

/// One order of the capsules' signals, or all that the orders leave unexplained.
struct OrderMeter {
  RealMatrix form;            ///< Its products with the capsules' covariance add up to its power.
  std::vector<double> leaks;  ///< What each order of a diffuse field adds to that, aliasing included.
};

/// The orders from 0 and then the remainder, which shows the noise.
std::vector<OrderMeter> order_meters(const std::vector<Vec3>& capsules, int order) {
  const int count = static_cast<int>(capsules.size());
  const RealMatrix harmonics = harmonics_matrix(order, capsules);
  const RealMatrix encoder = pseudo_inverse(harmonics);
  std::vector<OrderMeter> meters(order + 2,
                                 {RealMatrix(count, count), std::vector<double>(kModelOrders + 1)});
  meters.back().form = RealMatrix::identity(count);
  add_scaled(meters.back().form, -1, harmonics * encoder);
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b < count; ++b) {
      for (int k = 0; k < encoder.rows(); ++k)
        meters[order_of(k)].form(a, b) += encoder(k, a) * encoder(k, b);
      const std::vector<double> polynomials = legendre(kModelOrders, dot(capsules[a], capsules[b]));
      for (OrderMeter& meter : meters) {
        for (int n = 0; n <= kModelOrders; ++n)
          meter.leaks[n] += (2 * n + 1) * polynomials[n] * meter.form(a, b);
      }
    }
  }
  return meters;
}

/// What each meter reads in a field of unit power.
std::vector<double> modelled_powers(const std::vector<OrderMeter>& meters, const Array& array,
                                    double frequency_hz) {
  const auto strengths = modal_strengths(array, kModelOrders, frequency_hz);
  std::vector<double> powers(meters.size());
  for (std::size_t i = 0; i < meters.size(); ++i) {
    for (int n = 0; n <= kModelOrders; ++n) powers[i] += meters[i].leaks[n] * std::norm(strengths[n]);
  }
  return powers;
}

/// The logarithm of the radius over the stated one, if one fits the band. The field's level and the capsules'
/// noise, as which their mismatch counts too, are free.
std::optional<double> fit_band(const std::vector<OrderMeter>& meters, const Array& array,
                               const RealMatrix& covariance, double frequency_hz) {
  std::vector<double> measured;
  std::vector<double> noise_gains;
  for (const OrderMeter& meter : meters) {
    measured.push_back(std::max(sum_of_products(meter.form, covariance), 1e-12 * trace(covariance)));
    noise_gains.push_back(trace(meter.form));
  }
  const auto count = static_cast<double>(meters.size());
  double least_misfit = kWorstMisfit;
  std::optional<double> best;
  for (int step = -kRadiusSteps; step <= kRadiusSteps; ++step) {
    // A larger sphere is the same as a higher frequency.
    const std::vector<double> model =
        modelled_powers(meters, array, frequency_hz * std::exp(step * kRadiusStep));
    double noise = 1e-7;
    for (int noise_step = 0; noise_step < 200; ++noise_step, noise *= 1.1) {
      double sum = 0;
      double product = 1;
      for (std::size_t i = 0; i < meters.size(); ++i) {
        const double ratio = measured[i] / (model[i] + noise * noise_gains[i]);
        sum += ratio;
        product *= ratio;
      }
      // The Itakura-Saito divergence at the best level.
      const double misfit = std::log(sum / count) - std::log(product) / count;
      if (!(misfit < least_misfit)) continue;
      least_misfit = misfit;
      const bool tells = std::abs(step) < kRadiusSteps && model[1] > noise * noise_gains[1];
      best = tells ? std::optional(step * kRadiusStep) : std::nullopt;
    }
  }
  return best;
}

double middle_of(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

struct BandFit {
  double ka_per_order;  ///< With the stated radius.
  double log_ratio;
};

FoundRadius agreed_radius(const std::vector<BandFit>& fits, double stated_m) {
  std::vector<double> chosen;
  double log_ratio = 0;
  // Which bands suit the sphere depends on the radius that they give.
  for (int round = 0; round < 3; ++round) {
    chosen.clear();
    for (const BandFit& fit : fits) {
      const double ka_per_order = fit.ka_per_order * std::exp(log_ratio);
      if (ka_per_order >= kLowestFittedKaPerOrder && ka_per_order <= kHighestFittedKaPerOrder)
        chosen.push_back(fit.log_ratio);
    }
    if (chosen.empty()) break;
    log_ratio = middle_of(chosen);
  }
  if (chosen.size() < kFewestBands)
    return {.obstacle = "too little of the midrange stands above the noise and fits the array's model"};
  for (double& value : chosen) value = std::abs(value - log_ratio);
  // The standard error of a median is 1.86 median deviations over the root of the count.
  const double uncertainty =
      std::max(1.86 * middle_of(chosen) / std::sqrt(static_cast<double>(chosen.size())), kRadiusStep);
  if (uncertainty > kGreatestUncertainty)
    return {.obstacle =
                "its frequencies disagree; record broadband sound for longer, and farther from its source"};
  const double radius_m = stated_m * std::exp(log_ratio);
  return {radius_m, uncertainty * radius_m};
}

}  // namespace

bool FoundRadius::differs_from(double stated_m) const {
  return radius_m > 0 &&
         std::abs(radius_m - stated_m) > std::max(kRadiusTolerance * stated_m, 3 * uncertainty_m);
}

RadiusFinder::RadiusFinder(Array array, double sample_rate)
    : array_(std::move(array)), sample_rate_(sample_rate) {
  const int count = static_cast<int>(array_.capsules.size());
  bands_.assign(kRadiusBands, {RealMatrix(count, count)});
}

double RadiusFinder::lowest_hz() const { return kLowestKeptKaPerOrder * aliasing_hz(array_); }

double RadiusFinder::highest_hz() const {
  return std::min(std::ldexp(lowest_hz(), kRadiusBands / kRadiusBandsPerOctave), 0.45 * sample_rate_);
}

void RadiusFinder::add(double frequency_hz, std::span<const std::complex<double>> capsules) {
  const double index = kRadiusBandsPerOctave * std::log2(frequency_hz / lowest_hz());
  if (!(index >= 0 && index < kRadiusBands)) return;
  Band& band = bands_[static_cast<std::size_t>(index)];
  for (int a = 0; a < band.covariance.rows(); ++a) {
    const std::complex<double> value = capsules[a];
    for (int b = 0; b <= a; ++b)
      band.covariance(a, b) += value.real() * capsules[b].real() + value.imag() * capsules[b].imag();
    band.power += std::norm(value);
    band.weighted_hz += frequency_hz * std::norm(value);
  }
}

FoundRadius RadiusFinder::result(const std::vector<double>& powers) const {
  const std::vector<Vec3> all = capsule_directions(array_);
  std::vector<int> used;
  std::vector<Vec3> capsules;
  for (int capsule = 0; capsule < std::ssize(all); ++capsule) {
    if (!(powers[capsule] > 0)) continue;
    used.push_back(capsule);
    capsules.push_back(all[capsule]);
  }
  const int count = static_cast<int>(used.size());
  int order = array_.order;
  while (order >= 2 &&
         (harmonic_count(order) >= count || sampling_noise(harmonics_matrix(order, capsules)) > 3))
    --order;
  if (order < 2)
    return {.obstacle = "that takes second order, from ten or more working capsules all around the sphere"};

  const std::vector<OrderMeter> meters = order_meters(capsules, order);
  std::vector<BandFit> fits;
  for (const Band& band : bands_) {
    if (!(band.power > 0)) continue;
    RealMatrix matched(count, count);
    for (int a = 0; a < count; ++a) {
      for (int b = 0; b <= a; ++b) {
        matched(a, b) = matched(b, a) =
            band.covariance(used[a], used[b]) / std::sqrt(powers[used[a]] * powers[used[b]]);
      }
    }
    const double frequency_hz = band.weighted_hz / band.power;
    if (const auto log_ratio = fit_band(meters, array_, matched, frequency_hz))
      fits.push_back({frequency_hz / aliasing_hz(array_) * array_.order / order, *log_ratio});
  }
  return agreed_radius(fits, array_.radius_m);
}

}  // namespace sectord
