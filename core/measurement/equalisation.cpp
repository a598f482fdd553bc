#include "core/measurement/equalisation.hpp"

#include "core/math/decibels.hpp"
#include "core/measurement/sweep_reader.hpp"
#include "core/output/equaliser.hpp"

namespace sectord::measurement {
namespace {

constexpr double kGoodEnoughDb = 0.8;
constexpr double kDeepestCutDb = -15;
/// A dip this deep is a cancellation, which more power does not fill.
constexpr double kNullDb = 9;
constexpr double kSharpestCutQ = 8;
constexpr double kSharpestBoostQ = 4;

/// Fits peaks one at a time to the worst miss, and then moves each in turn while that helps.
class Fit {
 public:
  Fit(const Curve& powers, const Target& target, int sample_rate)
      : powers_(powers), sample_rate_(sample_rate) {
    const Curve levels = smoothed_db(powers);
    for (int point = 0; point < kPoints; ++point) {
      const double dip_db = target.levels_db[point] - levels[point];
      // The roll-off begins well inside the points where it is 2 dB down.
      const bool in_range =
          point >= target.first + kPointsPerOctave / 2 && point <= target.last - kPointsPerOctave / 3;
      allowed_db_[point] = in_range ? std::clamp(kNullDb - dip_db, 0.0, kMostBoostDb) : 0;
      goal_db_[point] = levels[point] + std::min(dip_db, allowed_db_[point]);
      // Beyond its range, or in a null, a loudspeaker may as well lose a little more.
      weights_[point] = dip_db > 0 && allowed_db_[point] == 0 ? 0.05 : 1;
      warped_[point] = std::tan(kPi * std::min(point_hz(point) / sample_rate, 0.49));
    }
  }

  /// Returns false if no miss is worth a band.
  bool add_band() {
    const Curve levels = smoothed_db(times(powers_, gains_except(bands_.size())));
    int worst = 0;
    double worst_db = 0;
    for (int point = point_at(28); point <= point_at(std::min(16000.0, 0.4 * sample_rate_)); ++point) {
      const double miss_db = weights_[point] * (goal_db_[point] - levels[point]);
      if (!tried_[point] && std::abs(miss_db) > std::abs(worst_db))
        std::tie(worst, worst_db) = std::pair(point, miss_db);
    }
    if (std::abs(worst_db) < kGoodEnoughDb) return false;
    std::fill(tried_.begin() + worst - 1, tried_.begin() + worst + 2, true);
    bands_.push_back(bounded({EqBand::Type::kPeak, point_hz(worst), worst_db, 3}));
    gains_.push_back(gains_of(bands_.back()));
    improve(bands_.size() - 1);
    for (std::size_t i = 0; i < bands_.size(); ++i) improve(i);
    return true;
  }

  [[nodiscard]] const std::vector<EqBand>& bands() const { return bands_; }

 private:
  static Curve times(Curve a, const Curve& b) {
    std::ranges::transform(a, b, a.begin(), std::multiplies());
    return a;
  }

  [[nodiscard]] EqBand bounded(EqBand band) const {
    band.frequency_hz = std::clamp(band.frequency_hz, 20.0, std::min(18000.0, 0.42 * sample_rate_));
    band.gain_db = std::clamp(band.gain_db, kDeepestCutDb, kMostBoostDb);
    band.q = std::clamp(band.q, 0.3, band.gain_db > 0 ? kSharpestBoostQ : kSharpestCutQ);
    return band;
  }

  [[nodiscard]] Curve gains_of(const EqBand& band) const {
    const simd::FilterSection section = design_section(band, sample_rate_);
    Curve gains{};
    for (int point = 0; point < kPoints; ++point)
      gains[point] = std::norm(section_response(section, warped_[point]));
    return gains;
  }

  [[nodiscard]] Curve gains_except(std::size_t left_out) const {
    Curve product{};
    product.fill(1);
    for (std::size_t i = 0; i < gains_.size(); ++i)
      product = i == left_out ? product : times(product, gains_[i]);
    return product;
  }

  [[nodiscard]] double cost(const Curve& gains) const {
    const Curve levels = smoothed_db(times(powers_, gains));
    double sum = 0;
    for (int point = 0; point < kPoints; ++point) {
      const double miss = std::abs(levels[point] - goal_db_[point]);
      const double excess =
          gains[point] > 1 ? std::max(power_to_db(gains[point]) - allowed_db_[point] - 0.1, 0.0) : 0;
      sum += weights_[point] * miss * miss * (1 + miss) +
             (allowed_db_[point] == kMostBoostDb ? 100 : 5) * excess * excess;
    }
    return sum;
  }

  void improve(std::size_t i) {
    const Curve others = gains_except(i);
    double best = cost(times(others, gains_[i]));
    for (const double step : {1.0, 1.0, 0.4, 0.15}) {
      for (int move = 0; move < 6; ++move) {
        const double by = move % 2 == 0 ? step : -step;
        EqBand band = bands_[i];
        if (move / 2 == 0) band.gain_db += by;
        if (move / 2 == 1) band.q *= std::exp2(by / 2);
        if (move / 2 == 2) band.frequency_hz *= std::exp2(by / 10);
        const Curve gains = gains_of(band = bounded(band));
        if (const double tried = cost(times(others, gains)); tried < best)
          std::tie(best, bands_[i], gains_[i]) = std::tuple(tried, band, gains);
      }
    }
  }

  const Curve& powers_;
  int sample_rate_;
  Curve goal_db_{}, allowed_db_{}, weights_{}, warped_{};
  std::array<bool, kPoints> tried_{};
  std::vector<EqBand> bands_;
  std::vector<Curve> gains_;
};

}  // namespace

Target::Target(const Curve& powers, bool subwoofer, double tilt_db) {
  Curve untilted = smoothed_db(powers);
  for (int point = 0; point < kPoints; ++point) {
    levels_db[point] = subwoofer ? 0 : tilt_db * std::log2(point_hz(point) / 1000);
    untilted[point] -= levels_db[point];
  }
  const double level_db = subwoofer ? passband_db(powers) : median_within(untilted, 150, 10000);
  for (double& value : levels_db) value += level_db;
  const Curve broad = smoothed_db(powers, kPointsPerOctave / 2);
  const auto reaches = [&](int point) { return broad[point] > levels_db[point] - 2; };
  while (first < kPoints - 1 && !reaches(first)) ++first;
  for (last = kPoints - 1; last > first && !reaches(last);) --last;
}

double Target::error_db(const Curve& powers) const {
  const Curve levels = smoothed_db(powers);
  double worst_db = 0;
  for (int point = point_at(100); point <= point_at(10000); point += kPointsPerOctave / 3) {
    if (point >= first && point <= last)
      worst_db = std::max(worst_db, std::abs(levels[point] - levels_db[point]));
  }
  return worst_db;
}

double greatest_boost_db(std::span<const EqBand> bands, int sample_rate) {
  std::vector<simd::FilterSection> sections;
  std::vector<double> frequencies_hz;
  for (const EqBand& band : bands) {
    sections.push_back(design_section(band, sample_rate));
    frequencies_hz.push_back(band.frequency_hz);
  }
  for (int quarter = 0; quarter < 4 * kPoints; ++quarter) frequencies_hz.push_back(point_hz(quarter / 4.0));
  double most = 1;
  for (const double frequency_hz : frequencies_hz)
    most = std::max(most, power_gain_at(sections, std::min(frequency_hz, 0.49 * sample_rate), sample_rate));
  return power_to_db(most);
}

std::vector<EqBand> equalise(const Curve& powers, const Target& target, int most_bands, int sample_rate) {
  Fit fit(powers, target, sample_rate);
  while (std::ssize(fit.bands()) < most_bands && fit.add_band()) {
  }
  std::vector<EqBand> bands = fit.bands();
  for (EqBand& band : bands) {
    band.frequency_hz = std::round(band.frequency_hz);
    band.gain_db = std::round(10 * band.gain_db) / 10;
    band.q = std::round(100 * band.q) / 100;
  }
  while (greatest_boost_db(bands, sample_rate) > kMostBoostDb + 1e-6) {
    for (EqBand& band : bands)
      band.gain_db = band.gain_db > 0 ? std::round(10 * band.gain_db - 1) / 10 : band.gain_db;
  }
  std::erase_if(bands, [](const EqBand& band) { return std::abs(band.gain_db) < 0.25 && band.gain_db >= 0; });
  std::ranges::sort(bands, {}, &EqBand::frequency_hz);
  return bands;
}

}  // namespace sectord::measurement
