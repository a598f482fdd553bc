#include "core/array/encoder.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/sphere/direction.hpp"

namespace sectord {

ComplexMatrix EncoderDesign::matrix(int bin) const {
  ComplexMatrix result = bin_matrices.empty() ? to_complex(to_harmonics) : bin_matrices[bin];
  for (int input = 0; input < result.rows(); ++input)
    std::ranges::transform(result.row(input), filters.row(bin), result.row(input).begin(), std::multiplies());
  return result;
}

void EncoderDesign::equalise(std::span<const double> gains) {
  for (int bin = 0; bin < filters.rows(); ++bin) {
    for (auto& filter : filters.row(bin)) filter *= gains[bin];
  }
}

EncoderTables::EncoderTables(const EncoderDesign& design, const Framing& framing)
    : prefilter(design.bass_corner_hz, framing.sample_rate),
      to_harmonics(to_float(design.to_harmonics)),
      filters(raw_filters(design.filters, prefilter)) {
  if (const double pole = prefilter.all_pass_pole; pole > 0) {
    // In the bass the first order's filter is a residue times this.
    const double step = 2 * kPi / framing.window;
    const auto shape = [&](int bin) {
      return std::sin(bin * step) / std::norm(inverse_of_pole(pole, bin * step));
    };
    const ComplexMatrix lowest = design.matrix(1);
    residues = simd::Matrix(lowest.rows(), 4);
    for (int input = 0; input < lowest.rows(); ++input) {
      for (int k = 1; k < 4; ++k) residues[input][k] = static_cast<float>(lowest(input, k).imag() / shape(1));
    }
    ComplexMatrix poles(framing.bins(), 2);
    for (int bin = 0; bin < poles.rows(); ++bin) {
      poles(bin, 0) = {0, -shape(bin)};
      poles(bin, 1) = (pole - 1 / pole) / 2 / inverse_of_pole(pole, bin * step);
    }
    ringing = as_raw_spectrum(poles);
  }
  const int last = static_cast<int>(design.bin_matrices.size()) - 1;
  for (int bin = -1; last > 0 && bin <= last + 1; ++bin) {
    const int mirrored = last - std::abs(last - std::abs(bin));
    const ComplexMatrix& matrix = design.bin_matrices[mirrored];
    simd::Matrix& table = bin_matrices.emplace_back(2 * matrix.rows(), matrix.cols());
    for (int input = 0; input < matrix.rows(); ++input) {
      for (int k = 0; k < matrix.cols(); ++k) {
        table[input][k] = static_cast<float>(matrix(input, k).real());
        table[matrix.rows() + input][k] =
            static_cast<float>(matrix(input, k).imag() * (mirrored == bin ? -1 : 1));
      }
    }
  }
}

Encoder::Encoder(const EncoderTables& tables, int bin_count)
    : tables_(tables),
      raw_(2 * (bin_count + 2), tables.filters.cols()),
      harmonics_(2 * bin_count, tables.filters.cols()),
      paired_(2, tables.bin_matrices.empty() ? 0 : tables.bin_matrices.front().rows()),
      ringing_(2, tables.residues.cols()) {}

simd::ConstView Encoder::process(RawSpectrum inputs) {
  if (tables_.bin_matrices.empty()) {
    simd::multiply(raw_, inputs.rows, tables_.to_harmonics);
  } else {
    for (int bin = 0; bin < raw_.rows() / 2; ++bin) {
      simd::pair_up(paired_, inputs.rows.bins(bin, 1));
      simd::multiply(raw_.view().bins(bin, 1), paired_, tables_.bin_matrices[bin]);
    }
  }
  simd::multiply_spectra(raw_, raw_, tables_.filters);
  if (ringing_.cols() > 0) {
    simd::multiply(ringing_, inputs.ringing, tables_.residues);
    simd::multiply(raw_.view().columns(0, ringing_.cols()), tables_.ringing, ringing_, 1);
  }
  simd::hann_spectrum(harmonics_, raw_);
  return harmonics_;
}

}  // namespace sectord
