#pragma once

#include <vector>

#include "core/array/array.hpp"
#include "core/bands/filter_bank.hpp"
#include "core/math/dense.hpp"

namespace sectord {

/// From input channels to N3D harmonics: a matrix, then a filter for each harmonic (Moreau et al. 2006, eq.
/// 45).
struct EncoderDesign {
  RealMatrix to_harmonics{};  ///< Inputs by harmonics.
  ComplexMatrix filters;      ///< Bins by harmonics.
  RealMatrix droop;           ///< Bins by orders: the gain that regularisation leaves a plane wave.
  /// A measured encoder has a matrix for each bin in place of `to_harmonics`, and knows what each makes of a
  /// diffuse field.
  std::vector<ComplexMatrix> bin_matrices{};
  std::vector<RealMatrix> bin_diffuse_fields{};

  /// On a sphere of pressure capsules, the first order's filter has a pair of poles at this frequency, and
  /// rings for longer than any frame or delay allows. So all orders get the phase of a first-order all-pass
  /// there, which makes that ringing causal, and a recursive filter makes it. 0 for other inputs.
  double bass_corner_hz = 0;

  /// Matrix and filters together.
  [[nodiscard]] ComplexMatrix matrix(int bin) const;

  /// Gives each bin's filters a gain.
  void equalise(std::span<const double> gains);
};

/// An encoder design as the audio thread reads it.
struct EncoderTables {
  EncoderTables() = default;
  EncoderTables(const EncoderDesign& design, const Framing& framing);

  Prefilter prefilter;
  simd::Matrix to_harmonics, filters;
  /// How much of each input rings in the first order, and the raw spectra of the two poles' ringing; or
  /// empty.
  simd::Matrix residues, ringing;
  /// For each bin of a raw spectrum, the real and then the negated imaginary rows of its matrix.
  std::vector<simd::Matrix> bin_matrices;
};

/// Encodes and windows the lowest `bin_count` bins.
class Encoder {
 public:
  Encoder(const EncoderTables& tables, int bin_count);

  [[nodiscard]] simd::ConstView process(RawSpectrum inputs);

 private:
  const EncoderTables& tables_;
  simd::Matrix raw_, harmonics_, paired_, ringing_;
};

}  // namespace sectord
