#include "core/measurement/deconvolver.hpp"

#include "core/math/decibels.hpp"
#include "core/measurement/sweep.hpp"

namespace sectord::measurement {
namespace {

constexpr double kBassTopHz = 400;
/// Against the sweep's own spectrum. It holds the noise down beyond the sweep's ends.
constexpr float kLoading = 0.01F;

/// Long enough that the neighbouring sweeps wrap around to beyond the response.
int fft_size(int sample_rate) {
  constexpr int kStep = 1 << 14;
  return (3 * sample_rate + kStep - 1) / kStep * kStep;
}

scene::Spectrum weighted(scene::Spectrum spectrum, const std::vector<float>& gains) {
  for (std::size_t bin = 0; bin < spectrum.size(); ++bin) spectrum[bin] *= gains[bin];
  return spectrum;
}

}  // namespace

Deconvolver::Deconvolver(const Pickup& pickup, double clock)
    : pickup_(pickup),
      size_(fft_size(pickup.sample_rate)),
      fft_(size_),
      inverse_(fft_.forward(sweep(clock * pickup.sample_rate))) {
  const double bin_hz = static_cast<double>(pickup.sample_rate) / size_;
  const float at_1khz = std::norm(inverse_[std::lround(1000 / bin_hz)]);
  for (std::size_t bin = 0; bin < inverse_.size(); ++bin) {
    const double frequency_hz = static_cast<double>(bin) * bin_hz;
    const auto usual = static_cast<float>(at_1khz * 1000 / std::max(frequency_hz, 16.0));
    inverse_[bin] = (1 + kLoading) * std::conj(inverse_[bin]) / (std::norm(inverse_[bin]) + kLoading * usual);
    treble_gains_.push_back(
        static_cast<float>(std::pow(std::sin(kPi * std::min(frequency_hz / pickup.top_hz, 1.0)), 2)));
    bass_gains_.push_back(
        static_cast<float>(std::pow(std::cos(kPi / 2 * std::min(frequency_hz / kBassTopHz, 1.0)), 2)));
  }
}

Deconvolved Deconvolver::operator()(const Signals& recording, int start, double level_db) {
  const auto before = static_cast<int>(kBeforeSweepS * pickup_.sample_rate);
  const int length = before + pickup_.sample_rate;
  const int first = start - before;
  const int end = std::min(static_cast<int>(recording.front().size()),
                           start + static_cast<int>(kAfterSweepStartS * pickup_.sample_rate));
  Deconvolved result{{}, std::vector<double>(length), {}, {}};
  scene::Spectrum pressure(inverse_.size());
  std::vector<float> samples(size_);
  const auto omni_share = static_cast<float>(1 / (pickup_.omni_channels * std::sqrt(pickup_.omni_powers[0])));
  for (int c = 0; c < std::ssize(pickup_.channels); ++c) {
    const auto gain = static_cast<float>(pickup_.trims[c] * db_to_gain(-level_db));
    for (int t = std::max(first, 0); t < end; ++t)
      samples[t - first] = gain * recording[pickup_.channels[c]][t];
    scene::Spectrum spectrum = fft_.forward(samples);
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
      spectrum[bin] *= inverse_[bin];
      if (c < pickup_.omni_channels) pressure[bin] += omni_share * spectrum[bin];
    }
    const std::span<const float> response = fft_.inverse(spectrum).first(length);
    result.channels.emplace_back(response.begin(), response.end());
    const std::span<const float> treble = fft_.inverse(weighted(std::move(spectrum), treble_gains_));
    for (int t = 0; t < length; ++t) result.treble[t] += static_cast<double>(treble[t]) * treble[t];
  }
  const std::span<const float> whole = fft_.inverse(pressure).first(length);
  result.pressure.assign(whole.begin(), whole.end());
  const std::span<const float> bass = fft_.inverse(weighted(std::move(pressure), bass_gains_)).first(length);
  result.bass.assign(bass.begin(), bass.end());
  return result;
}

}  // namespace sectord::measurement
