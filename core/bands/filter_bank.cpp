#include "core/bands/filter_bank.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/sphere/direction.hpp"

namespace sectord {
namespace {

constexpr double kHannMeanSquare = 3.0 / 8;

double analysis_gain(const Framing& framing) { return std::sqrt(2 / kHannMeanSquare) / framing.window; }

/// A real signal's spectrum continues past 0 Hz and the Nyquist frequency as its own conjugate.
void mirror_ends(simd::View raw) {
  const auto mirror = [&](int to_bin, int from_bin) {
    for (int c = 0; c < raw.cols; ++c) {
      raw[2 * to_bin][c] = raw[2 * from_bin][c];
      raw[2 * to_bin + 1][c] = -raw[2 * from_bin + 1][c];
    }
  };
  const int last = raw.rows / 2 - 1;
  mirror(0, 2);
  mirror(last, last - 2);
}

}  // namespace

Tilt::Tilt(double corner_hz, int sample_rate, bool keeps_all_pass) : all_pass(keeps_all_pass) {
  const double warped = std::tan(kPi * corner_hz / sample_rate);
  pole = static_cast<float>((1 - warped) / (1 + warped));
}

simd::Matrix as_raw_spectrum(const ComplexMatrix& responses) {
  simd::Matrix filters(2 * (responses.rows() + 2), responses.cols());
  for (int bin = 0; bin < responses.rows(); ++bin) {
    for (int c = 0; c < responses.cols(); ++c) {
      filters[2 * bin + 2][c] = static_cast<float>(responses(bin, c).real());
      filters[2 * bin + 3][c] = bin == 0 ? 0 : static_cast<float>(responses(bin, c).imag());
    }
  }
  mirror_ends(filters);
  return filters;
}

simd::Matrix raw_filters(ComplexMatrix responses, const Tilt& tilt) {
  const int window = 2 * (responses.rows() - 1);
  for (int bin = 0; bin < responses.rows(); ++bin) {
    const std::complex<double> untilt = tilt.undone(2 * kPi * bin / window);
    for (auto& gain : responses.row(bin)) gain *= untilt;
  }
  return as_raw_spectrum(responses);
}

AnalysisBank::AnalysisBank(const Framing& framing, int channels, const Tilt& tilt)
    : framing_(framing),
      fft_(framing.window),
      pole_(static_cast<float>(tilt.pole)),
      ring_(framing.window, channels),
      spectrum_(2 * (framing.bins() + 2), channels),
      decays_(1, framing.hop),
      states_(framing.window / framing.hop + 1, channels),
      ringing_(1, channels) {
  for (int t = 0; t < framing.hop; ++t)
    decays_[0][t] = static_cast<float>(std::pow(tilt.pole, framing.hop - 1 - t));
}

RawSpectrum AnalysisBank::process(simd::ConstView hop) {
  const auto gain = static_cast<float>(analysis_gain(framing_));
  const simd::View newest = ring_.view().slice(start_, framing_.hop);
  simd::integrate(newest, hop, ring_[(start_ + framing_.window - 1) % framing_.window], pole_);

  const simd::View before_frame = states_.view().slice(start_ / framing_.hop, 1);
  const simd::View at_end = states_.view().slice(states_.rows() - 1, 1);
  simd::multiply(at_end, decays_, newest, pole_ * decays_[0][0]);
  simd::combine(ringing_, gain * pole_, before_frame, -gain * pole_, at_end);
  simd::scale(before_frame, 1, at_end);

  start_ = (start_ + framing_.hop) % framing_.window;
  fft_.forward(spectrum_.view().bins(1, framing_.bins()), ring_, start_, gain);
  mirror_ends(spectrum_);
  return {spectrum_, ringing_};
}

SynthesisBank::SynthesisBank(const Framing& framing, int channels)
    : framing_(framing), fft_(framing.window), ring_(framing.window, channels) {
  const double overlap_gain = kHannMeanSquare * framing.window / framing.hop;
  const double gain = 1 / (overlap_gain * analysis_gain(framing) * framing.window);
  for (int t = 0; t < framing.window; ++t) {
    window_.push_back(static_cast<float>(gain * (1 - std::cos(2 * kPi * t / framing.window)) / 2));
  }
}

simd::ConstView SynthesisBank::process(simd::ConstView spectrum) {
  std::fill(ring_[start_], ring_[start_ + framing_.hop], 0.0F);
  start_ = (start_ + framing_.hop) % framing_.window;
  fft_.add_inverse(ring_, start_, spectrum, window_.data());
  return ring_.view().slice(start_, framing_.hop);
}

}  // namespace sectord
