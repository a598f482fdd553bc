#include "core/measurement/curve.hpp"

#include "core/math/decibels.hpp"
#include "core/output/equaliser.hpp"

namespace sectord::measurement {
namespace {

constexpr int kPointOf1kHz = 68;

}  // namespace

double point_hz(double point) { return 1000 * std::exp2((point - kPointOf1kHz) / kPointsPerOctave); }

int point_at(double frequency_hz) {
  const auto point = std::lround(kPointOf1kHz + kPointsPerOctave * std::log2(frequency_hz / 1000));
  return std::clamp(static_cast<int>(point), 0, kPoints - 1);
}

Curve smoothed_db(const Curve& powers, int width) {
  Curve levels{};
  for (int point = 0; point < kPoints; ++point) {
    double sum = 0;
    for (int offset = -width / 2; offset <= width / 2; ++offset)
      sum += (2 * std::abs(offset) == width ? 0.5 : 1) * powers[std::clamp(point + offset, 0, kPoints - 1)];
    levels[point] = power_to_db(sum / width);
  }
  return levels;
}

Curve filtered(Curve powers, std::span<const EqBand> bands, int sample_rate) {
  std::vector<simd::FilterSection> sections;
  for (const EqBand& band : bands) sections.push_back(design_section(band, sample_rate));
  for (int point = 0; point < kPoints; ++point)
    powers[point] *= power_gain_at(sections, std::min(point_hz(point), 0.49 * sample_rate), sample_rate);
  return powers;
}

double median_within(const Curve& values, double from_hz, double to_hz) {
  return quantile({values.begin() + point_at(from_hz), values.begin() + point_at(to_hz) + 1});
}

}  // namespace sectord::measurement
