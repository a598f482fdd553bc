#include "core/health/comparison.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/math/decibels.hpp"
#include "core/math/quantile.hpp"

namespace sectord {
namespace {

using Comparisons = std::vector<std::optional<Comparison>>;

constexpr int kFieldSignals = 4;
constexpr int kLeastFitted = 2 * kFieldSignals;
constexpr double kFitLoading = 1e-6;
/// Capsules this far below the upper quartile stay out of the fit from the start.
constexpr double kQuietDb = -15;
/// A prediction counts if it is this far above the typical error.
constexpr double kClearDb = 15;
/// Near a source, directional capsules pick up much more of the second order.
constexpr double kDirectionalClearDb = 23;
constexpr double kStandsOutDb = 10;
/// A source 15 cm from the centre of an em32 spreads the levels this much. Nearer, higher orders matter.
constexpr double kWidestSpreadDb = 8;
/// From this spread on, a source may be near enough to lift the capsules that face it beyond the first order.
constexpr double kNearSpreadDb = 2.5;
constexpr double kLiftedDb = 3;
/// Below the median, where a directional capsule's real pattern is no longer known.
constexpr double kOffAxisDb = -4;
constexpr double kSmallArrayDeadDb = -30;
constexpr double kSmallArrayAliveDb = -10;
constexpr double kOneWaveCorrelation = 0.95;
/// Errors that are as alike as this come from one source near the sphere.
constexpr double kSharedCorrelation = 0.7;

double correlation(std::span<const double> a, std::span<const double> b) {
  const double scale = std::sqrt(squared_norm(a) * squared_norm(b));
  return scale > 0 ? std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / scale : 0;
}

std::vector<double> row_energies(const RealMatrix& signals) {
  std::vector<double> energies(signals.rows());
  for (int c = 0; c < signals.rows(); ++c) energies[c] = squared_norm(signals.row(c));
  return energies;
}

/// Each capsule's signal from the least-squares fit to the `fitted` ones, itself left out.
RealMatrix predict(const std::vector<Vec3>& directions, const RealMatrix& bass,
                   const std::vector<int>& fitted) {
  RealMatrix basis(bass.rows(), kFieldSignals);
  for (int c = 0; c < bass.rows(); ++c)
    std::ranges::copy(std::array{1.0, directions[c].x, directions[c].y, directions[c].z}, &basis(c, 0));
  RealMatrix chosen(kFieldSignals, bass.rows());
  for (const int c : fitted) {
    for (int k = 0; k < kFieldSignals; ++k) chosen(k, c) = basis(c, k);
  }
  const RealMatrix fit = solve_loaded(chosen * basis, kFitLoading, chosen);
  RealMatrix predicted = basis * (fit * bass);
  for (const int c : fitted) {
    double leverage = 0;
    for (int k = 0; k < kFieldSignals; ++k) leverage += basis(c, k) * fit(k, c);
    for (int n = 0; n < bass.cols(); ++n)
      predicted(c, n) = (predicted(c, n) - leverage * bass(c, n)) / (1 - leverage);
  }
  return predicted;
}

std::vector<double> error_energies(RealMatrix predicted, const RealMatrix& bass) {
  add_scaled(predicted, -1, bass);
  return row_energies(predicted);
}

/// What is left of each capsule's signal without the multiple of its prediction that fits best.
RealMatrix unexplained(const RealMatrix& predicted, RealMatrix bass) {
  for (int c = 0; c < bass.rows(); ++c) {
    const std::span<const double> prediction = predicted.row(c);
    const double gain = std::inner_product(prediction.begin(), prediction.end(), bass.row(c).begin(), 0.0) /
                        (squared_norm(prediction) + 1e-300);
    for (int n = 0; n < bass.cols(); ++n) bass(c, n) -= gain * prediction[n];
  }
  return bass;
}

bool is_shared(const RealMatrix& signals, int row) {
  for (int other = 0; other < signals.rows(); ++other) {
    if (other != row && std::abs(correlation(signals.row(row), signals.row(other))) > kSharedCorrelation)
      return true;
  }
  return false;
}

/// Drops the worst third of `fitted`, one by one, so that faulty capsules do not bend the fit.
RealMatrix predict_robustly(const Array& array, const RealMatrix& bass, std::vector<int> fitted) {
  const std::vector<Vec3> directions = capsule_directions(array);
  const std::size_t kept = std::max<std::size_t>(kLeastFitted, 2 * fitted.size() / 3);
  RealMatrix predicted = predict(directions, bass, fitted);
  while (fitted.size() > kept) {
    const std::vector<double> errors = error_energies(predicted, bass);
    fitted.erase(std::ranges::max_element(fitted, {}, [&](int c) { return errors[c]; }));
    predicted = predict(directions, bass, fitted);
  }
  return predicted;
}

Comparisons compare_with_prediction(const Array& array, const RealMatrix& bass) {
  Comparisons comparisons(bass.rows());
  const std::vector<double> energies = row_energies(bass);
  const double quiet = quantile(energies, 0.75) * db_to_power(kQuietDb);
  std::vector<int> sounding;
  for (int c = 0; c < bass.rows(); ++c) {
    if (energies[c] > quiet) sounding.push_back(c);
  }
  if (std::ssize(sounding) < kLeastFitted) return comparisons;

  const RealMatrix predicted = predict_robustly(array, bass, sounding);
  const std::vector<double> expected = row_energies(predicted);
  const auto [least, most] = std::ranges::minmax(expected);
  if (!is_directional(array) && most > least * db_to_power(kWidestSpreadDb)) return comparisons;

  const std::vector<double> errors = error_energies(predicted, bass);
  std::vector<double> sounding_errors(sounding.size());
  std::ranges::transform(sounding, sounding_errors.begin(), [&](int c) { return errors[c]; });
  const double typical_error = quantile(sounding_errors, 0.5);
  const double least_clear = is_directional(array)
                                 ? std::max(typical_error * db_to_power(kDirectionalClearDb),
                                            quantile(expected, 0.5) * db_to_power(kOffAxisDb))
                                 : typical_error * db_to_power(kClearDb);
  const bool near = !is_directional(array) && most > least * db_to_power(kNearSpreadDb);
  const double standing_out = typical_error * db_to_power(kStandsOutDb);
  const RealMatrix rest = unexplained(predicted, bass);
  for (int c = 0; c < bass.rows(); ++c) {
    if (expected[c] <= least_clear || (near && energies[c] > expected[c] * db_to_power(kLiftedDb))) continue;
    const double noise = squared_norm(rest.row(c));
    comparisons[c] = {.deviation_db = power_to_db(energies[c] / expected[c]),
                      .correlation = correlation(bass.row(c), predicted.row(c)),
                      .stands_out = errors[c] > standing_out,
                      .own_noise = noise > standing_out && !is_shared(rest, c) ? noise / bass.cols() : 0};
  }
  return comparisons;
}

/// Whether all capsules but one carry the same waveform.
bool is_one_wave(const RealMatrix& bass, int left_out) {
  const int first = left_out == 0 ? 1 : 0;
  for (int c = first + 1; c < bass.rows(); ++c) {
    if (c != left_out && std::abs(correlation(bass.row(first), bass.row(c))) < kOneWaveCorrelation)
      return false;
  }
  return true;
}

/// Tells only the dead from the living, and gives the living no deviation.
Comparisons compare_with_median(const Array& array, const RealMatrix& bass) {
  Comparisons comparisons(bass.rows());
  const std::vector<double> energies = row_energies(bass);
  const double median = quantile(energies, 0.5);
  if (median <= 0) return comparisons;
  for (int c = 0; c < bass.rows(); ++c) {
    const double deviation_db = power_to_db(energies[c] / median);
    if (deviation_db > kSmallArrayAliveDb) {
      comparisons[c] = Comparison{};
    } else if (deviation_db < kSmallArrayDeadDb && !(is_directional(array) && is_one_wave(bass, c))) {
      comparisons[c] = {.deviation_db = deviation_db, .correlation = 0, .stands_out = true};
    }
  }
  return comparisons;
}

}  // namespace

Comparisons compare_capsules(const Array& array, const RealMatrix& bass) {
  return bass.rows() < kLeastCapsulesToPredict ? compare_with_median(array, bass)
                                               : compare_with_prediction(array, bass);
}

}  // namespace sectord
