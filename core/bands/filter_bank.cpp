#include "core/bands/filter_bank.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/sphere/direction.hpp"

namespace sectord {
namespace {

constexpr double kHannMeanSquare = 3.0 / 8;
constexpr double kTiltFromHz = 600;

double analysis_gain(const Framing& framing) { return std::sqrt(2 / kHannMeanSquare) / framing.window; }

/// By the bilinear transform, and as a float holds it.
double pole_at(double frequency_hz, int sample_rate) {
  const double warped = std::tan(kPi * frequency_hz / sample_rate);
  return static_cast<float>((1 - warped) / (1 + warped));
}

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

Prefilter::Prefilter(double all_pass_hz, int sample_rate)
    : tilt_pole(pole_at(kTiltFromHz, sample_rate)),
      all_pass_pole(all_pass_hz > 0 ? pole_at(all_pass_hz, sample_rate) : 0) {}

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

simd::Matrix raw_filters(ComplexMatrix responses, const Prefilter& prefilter) {
  const int window = 2 * (responses.rows() - 1);
  for (int bin = 0; bin < responses.rows(); ++bin) {
    const std::complex<double> untilt = inverse_of_pole(prefilter.tilt_pole, 2 * kPi * bin / window);
    for (auto& gain : responses.row(bin)) gain *= untilt;
  }
  return as_raw_spectrum(responses);
}

AnalysisBank::AnalysisBank(const Framing& framing, int channels, const Prefilter& prefilter)
    : framing_(framing),
      fft_(framing.window),
      tilt_pole_(static_cast<float>(prefilter.tilt_pole)),
      all_pass_pole_(static_cast<float>(prefilter.all_pass_pole)),
      ring_(framing.window, channels),
      spectrum_(2 * (framing.bins() + 2), channels),
      integrated_(framing.hop + 1, channels),
      decays_(1, framing.hop),
      states_(2 * (framing.window / framing.hop + 1), channels),
      ringing_(2, channels) {
  for (int t = 0; t < framing.hop; ++t)
    decays_[0][t] = static_cast<float>(std::pow(prefilter.all_pass_pole, framing.hop - 1 - t));
}

void AnalysisBank::pass_all(simd::View newest, simd::ConstView hop) {
  const simd::View integrated = integrated_.view().slice(1, hop.rows);
  simd::scale(integrated_.view().slice(0, 1), 1, integrated.slice(hop.rows - 1, 1));
  simd::integrate(integrated, hop, integrated_[0], all_pass_pole_);
  // This is (pole - 1 / z) of the integrated signal, without the difference of two large numbers.
  simd::combine(newest, all_pass_pole_, hop, all_pass_pole_ * all_pass_pole_ - 1, integrated_);
}

void AnalysisBank::note_ringing(simd::ConstView newest, float gain) {
  const simd::ConstView integrated = integrated_.view().slice(1, newest.rows);
  const simd::View at_start = states_.view().slice(2 * start_ / framing_.hop, 2);
  const simd::View at_end = states_.view().slice(states_.rows() - 2, 2);
  simd::combine(at_end.slice(0, 1), 1, integrated.slice(newest.rows - 1, 1), -tilt_pole_,
                newest.slice(newest.rows - 1, 1));
  simd::multiply(at_end.slice(1, 1), decays_, integrated, all_pass_pole_ * decays_[0][0]);
  simd::combine(ringing_, gain, at_end, -gain, at_start);
  simd::scale(at_start, 1, at_end);
}

RawSpectrum AnalysisBank::process(simd::ConstView hop) {
  const auto gain = static_cast<float>(analysis_gain(framing_));
  const simd::View newest = ring_.view().slice(start_, framing_.hop);
  const bool has_all_pass = all_pass_pole_ > 0;
  if (has_all_pass) pass_all(newest, hop);
  simd::integrate(newest, has_all_pass ? newest : hop,
                  ring_[(start_ + framing_.window - 1) % framing_.window], tilt_pole_);
  if (has_all_pass) note_ringing(newest, gain);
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
