#pragma once

#include <vector>

#include "core/bands/framing.hpp"
#include "core/math/dense.hpp"
#include "core/simd/fft.hpp"

namespace sectord {

/// What the signal passes ahead of the transform. A tilt of 6 dB an octave toward the bass keeps treble that
/// the frame's edges cut off from leaking into the bins where the radial filters are strongest. It levels off
/// there, or deep bass would leak in its place. An array's bass also passes a first-order all-pass.
struct Prefilter {
  /// `all_pass_hz` is 0 for none.
  Prefilter(double all_pass_hz, int sample_rate);
  Prefilter() = default;

  double tilt_pole = 0;
  double all_pass_pole = 0;
};

/// The response of 1 - pole / z, at an angle in radians a sample.
[[nodiscard]] inline std::complex<double> inverse_of_pole(double pole, double angle) {
  return 1.0 - std::polar(pole, -angle);
}

/// The spectrum of a tilted frame that has no window yet, with one mirrored bin beyond either end.
///
/// A short filter applied before the window is a true convolution, whose wrap-around the window then hides.
/// Applied after it, a steep radial filter would give a tone a different gain in each bin that it touches.
struct RawSpectrum {
  simd::ConstView rows;
  /// A filter with two poles like the all-pass's rings for longer than a frame, so its circular convolution
  /// is far from the true one. The difference is set by the state of each pole at the frame's end, less that
  /// at its start. These are the two rows.
  simd::ConstView ringing;

  /// The bins that windowing `first_bin` and the `count` - 1 after it needs.
  [[nodiscard]] simd::ConstView around(int first_bin, int count) const {
    return rows.bins(first_bin, count + 2);
  }
};

/// Lays out responses, a row for each bin and a column for each channel, like a raw spectrum.
[[nodiscard]] simd::Matrix as_raw_spectrum(const ComplexMatrix& responses);

/// The same, times what undoes the tilt.
[[nodiscard]] simd::Matrix raw_filters(ComplexMatrix responses, const Prefilter& prefilter);

/// The analysis half of a short-time Fourier transform with Hann windows. Once windowed, the squared bins add
/// up to the signal's mean square.
class AnalysisBank {
 public:
  AnalysisBank(const Framing& framing, int channels, const Prefilter& prefilter = {});

  /// Takes one hop, with a row for each sample.
  [[nodiscard]] RawSpectrum process(simd::ConstView hop);

 private:
  void pass_all(simd::View newest, simd::ConstView hop);
  void note_ringing(simd::ConstView newest, float gain);

  Framing framing_;
  simd::Fft fft_;
  float tilt_pole_, all_pass_pole_;
  simd::Matrix ring_, spectrum_;
  simd::Matrix integrated_;  ///< Through the all-pass's pole: the sample before the hop, and then the hop.
  simd::Matrix decays_;      ///< What a second such pole keeps of each sample of a hop, at its end.
  simd::Matrix states_;      ///< Both poles' at the end of each hop of the frame, and then the newest.
  simd::Matrix ringing_;
  int start_ = 0;
};

/// The way back. A hop that goes through both halves comes out `window - hop` frames later.
class SynthesisBank {
 public:
  SynthesisBank(const Framing& framing, int channels);

  /// Gives one hop, with a row for each sample. It is valid until the next call.
  [[nodiscard]] simd::ConstView process(simd::ConstView spectrum);

 private:
  Framing framing_;
  simd::Fft fft_;
  simd::Matrix ring_;
  std::vector<float> window_;
  int start_ = 0;
};

}  // namespace sectord
