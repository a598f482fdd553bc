#include "core/output/equaliser.hpp"

#include "core/math/decibels.hpp"
#include "core/sphere/direction.hpp"

namespace sectord {

simd::FilterSection design_section(const EqBand& band, int sample_rate) {
  const double warped = std::tan(kPi * std::min(band.frequency_hz / sample_rate, 0.49));
  const double damping = 1 / band.q;
  const double root = db_to_gain(band.gain_db / 2);
  const double gain = root * root;
  switch (band.type) {
    case EqBand::Type::kPeak:
      return {warped, damping / root, 1, damping * root, 1};
    case EqBand::Type::kLowShelf:
      return {warped / std::sqrt(root), damping, 1, damping * root, gain};
    case EqBand::Type::kHighShelf:
      return {warped * std::sqrt(root), damping, gain, damping * root, 1};
    case EqBand::Type::kHighPass:
      return {warped, damping, 1, 0, 0};
    case EqBand::Type::kLowPass:
      return {warped, damping, 0, 0, 1};
  }
  return {};
}

std::complex<double> section_response(const simd::FilterSection& section, double warped) {
  const double w = warped / section.warped;
  const std::complex below(1 - w * w, section.damping * w);
  return std::complex(section.low - section.high * w * w, section.band * w) * std::conj(below) /
         std::norm(below);
}

double power_gain_at(std::span<const simd::FilterSection> sections, double frequency_hz, int sample_rate) {
  const double warped = std::tan(kPi * frequency_hz / sample_rate);
  double power = 1;
  for (const simd::FilterSection& section : sections) power *= std::norm(section_response(section, warped));
  return power;
}

double pink_noise_gain(std::span<const EqBand> bands, int sample_rate) {
  constexpr int kPoints = 1000;
  constexpr double kLowestHz = 15;
  if (bands.empty()) return 1;
  std::vector<simd::FilterSection> sections;
  for (const EqBand& band : bands) sections.push_back(design_section(band, sample_rate));
  double sum = 0;
  for (int point = 0; point < kPoints; ++point) {
    const double frequency_hz = kLowestHz * std::pow(sample_rate / 2.0 / kLowestHz, (point + 0.5) / kPoints);
    sum += power_gain_at(sections, frequency_hz, sample_rate);
  }
  return std::sqrt(sum / kPoints);
}

}  // namespace sectord
