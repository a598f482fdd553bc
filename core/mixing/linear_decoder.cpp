#include "core/mixing/linear_decoder.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord {
namespace {

/// The first order's recursive filter rises toward the bass from here.
constexpr double kShelfHz = 1000;

/// With s = 1 at the corner, the first order gets s (s + shelf) / (s + 1)², and the others the all-pass
/// (s² - 1) / (s + 1)².
simd::FilterRow bass_filters_for(double corner_hz, int harmonics, int sample_rate) {
  simd::FilterRow filters(harmonics);
  const double warped = std::tan(kPi * corner_hz / sample_rate);
  for (int k = 0; k < harmonics; ++k) {
    filters.set(k, order_of(k) == 1 ? simd::FilterSection{warped, 2, 1, kShelfHz / corner_hz, 0}
                                    : simd::FilterSection{warped, 2, 1, 0, -1});
  }
  return filters;
}

/// The encoder's responses, less what the recursive filters do, so that all are short. A measured encoder has
/// a group of columns for each input.
ComplexMatrix short_responses(const EncoderDesign& design, const Framing& framing) {
  ComplexMatrix responses = design.filters;
  if (!design.bin_matrices.empty()) {
    responses = ComplexMatrix(framing.bins(), static_cast<int>(design.bin_matrices[0].values().size()));
    for (int bin = 0; bin < framing.bins(); ++bin)
      std::ranges::copy(design.matrix(bin).values(), responses.row(bin).begin());
  }
  if (design.bass_corner_hz == 0) return responses;
  const double warped = std::tan(kPi * design.bass_corner_hz / framing.sample_rate);
  for (int c = 0; c < responses.cols(); ++c) {
    if (order_of(c % design.filters.cols()) != 1) continue;
    for (int bin = 1; bin < framing.bins(); ++bin) {
      const std::complex<double> s(0, std::tan(kPi * bin / framing.window) / warped);
      responses(bin, c) *= (s * s - 1.0) / (s * (s + kShelfHz / design.bass_corner_hz));
    }
    // Both filters vanish at 0 Hz, and their ratio is even.
    responses(0, c) = (4 * responses(1, c).real() - responses(2, c).real()) / 3;
  }
  return responses;
}

}  // namespace

ComplexMatrix LinearDesign::matrix(int bin) const {
  RealMatrix decoder(encoder.filters.cols(), parts.front().decoder.cols());
  for (const Part& part : parts) {
    for (std::size_t i = 0; i < part.decoder.values().size(); ++i)
      decoder.values()[i] += part.gains[bin] * part.decoder.values()[i];
  }
  ComplexMatrix result = encoder.matrix(bin) * to_complex(decoder);
  for (int input = 0; input < input_filters.cols(); ++input) {
    for (auto& value : result.row(input)) value *= input_filters(bin, input);
  }
  return result;
}

LinearTables::LinearTables(const LinearDesign& design, const Framing& framing, int delay_hops)
    : hop(framing.hop),
      harmonic_count(design.encoder.filters.cols()),
      output_count(design.parts.front().decoder.cols()),
      to_harmonics(to_float(design.encoder.to_harmonics)),
      parts(hop),
      delay_frames(framing.window + (delay_hops - 1) * hop) {
  if (const int inputs = design.input_filters.cols(); inputs > 0) {
    input_filters.emplace(hop).add_branch(filter_taps(design.input_filters, hop / 4, hop / 4),
                                          RealMatrix::identity(inputs));
    delay_frames -= hop / 4;
  }
  const ComplexMatrix encoding = short_responses(design.encoder, framing);
  if (!design.encoder.bin_matrices.empty()) {
    matrix_filters.emplace(hop).set_matrix(filter_taps(encoding, framing.window / 2, framing.window / 2),
                                           encoding.cols() / harmonic_count);
    delay_frames -= framing.window / 2;
  }
  if (design.encoder.bass_corner_hz > 0)
    bass_filters = bass_filters_for(design.encoder.bass_corner_hz, harmonic_count, framing.sample_rate);
  const int lead = std::min(framing.window / 2, delay_frames);
  for (const LinearDesign::Part& part : design.parts) {
    ComplexMatrix responses(framing.bins(), part.decoder.rows());
    for (int bin = 0; bin < responses.rows(); ++bin) {
      for (int k = 0; k < responses.cols(); ++k)
        responses(bin, k) = part.gains[bin] * (matrix_filters ? 1.0 : encoding(bin, k));
    }
    parts.add_branch(filter_taps(responses, lead, lead), part.decoder);
    decoders.push_back(part.decoder);
  }
  delay_frames -= lead;
}

LinearDecoder::LinearDecoder(const LinearTables& tables, simd::ConstView decoders)
    : tables_(tables),
      input_filters_(tables.input_filters),
      matrix_filters_(tables.matrix_filters),
      bass_filters_(tables.bass_filters),
      parts_(tables.parts),
      decoders_(decoders),
      harmonics_(tables.hop, tables.harmonic_count),
      waiting_(tables.delay_frames + tables.hop, tables.output_count) {}

void LinearDecoder::wake(simd::ConstView decoders) {
  if (input_filters_) input_filters_->clear();
  if (matrix_filters_) matrix_filters_->clear();
  if (bass_filters_) bass_filters_->clear();
  parts_.clear();
  waiting_.clear();
  decoders_.jump_to(decoders);
}

simd::ConstView LinearDecoder::process(simd::ConstView inputs) {
  decoders_.step();
  if (input_filters_) inputs = input_filters_->process(inputs);
  if (matrix_filters_) {
    simd::scale(harmonics_, 1, matrix_filters_->process(inputs));
  } else {
    simd::multiply(harmonics_, inputs, tables_.to_harmonics);
  }
  if (bass_filters_) bass_filters_->process(harmonics_);
  std::copy(waiting_[tables_.hop], waiting_[waiting_.rows()], waiting_[0]);
  simd::scale(waiting_.view().slice(tables_.delay_frames, tables_.hop), 1,
              parts_.process(harmonics_, &decoders_));
  return waiting_.view().slice(0, tables_.hop);
}

}  // namespace sectord
