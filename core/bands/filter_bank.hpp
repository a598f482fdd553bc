#pragma once

#include <vector>

#include "core/bands/framing.hpp"
#include "core/math/dense.hpp"
#include "core/simd/fft.hpp"

namespace sectord {

/// A tilt of 6 dB an octave toward the bass, ahead of the transform. Otherwise treble that the frame's edges
/// cut off would leak into the lowest bins, where the radial filters raise it.
struct Tilt {
  /// It levels off below `corner_hz`. With `keeps_all_pass`, undoing it leaves a first-order all-pass there.
  Tilt(double corner_hz, int sample_rate, bool keeps_all_pass);
  Tilt() = default;

  /// The inverse of the tilt's response, at an angle in radians a sample.
  [[nodiscard]] std::complex<double> inverse(double angle) const { return 1.0 - std::polar(pole, -angle); }
  /// The same with the all-pass.
  [[nodiscard]] std::complex<double> undone(double angle) const {
    return all_pass ? pole - std::polar(1.0, -angle) : inverse(angle);
  }

  double pole = 0;
  bool all_pass = false;
};

/// The spectrum of a tilted frame that has no window yet, with one mirrored bin beyond either end.
///
/// A short filter applied before the window is a true convolution, whose wrap-around the window then hides.
/// Applied after it, a steep radial filter would give a tone a different gain in each bin that it touches.
struct RawSpectrum {
  simd::ConstView rows;
  /// One row. A second pole like the tilt's rings for longer than a frame. Added to every bin's real part
  /// ahead of that pole, this turns its circular convolution into the true one.
  simd::ConstView ringing;

  /// The bins that windowing `first_bin` and the `count` - 1 after it needs.
  [[nodiscard]] simd::ConstView around(int first_bin, int count) const {
    return rows.bins(first_bin, count + 2);
  }
};

/// Lays out responses, a row for each bin and a column for each channel, like a raw spectrum.
[[nodiscard]] simd::Matrix as_raw_spectrum(const ComplexMatrix& responses);

/// The same, times what undoes the tilt.
[[nodiscard]] simd::Matrix raw_filters(ComplexMatrix responses, const Tilt& tilt);

/// The analysis half of a short-time Fourier transform with Hann windows. Once windowed, the squared bins add
/// up to the signal's mean square.
class AnalysisBank {
 public:
  AnalysisBank(const Framing& framing, int channels, const Tilt& tilt = {});

  /// Takes one hop, with a row for each sample.
  [[nodiscard]] RawSpectrum process(simd::ConstView hop);

 private:
  Framing framing_;
  simd::Fft fft_;
  float pole_;
  simd::Matrix ring_, spectrum_;
  simd::Matrix decays_;  ///< What a second pole keeps of each sample of a hop, at its end.
  simd::Matrix states_;  ///< That pole's output at the end of each hop of the frame, and then the newest.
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
