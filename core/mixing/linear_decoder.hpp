#pragma once

#include <optional>
#include <vector>

#include "core/array/encoder.hpp"
#include "core/bands/convolver.hpp"
#include "core/simd/filters.hpp"

namespace sectord {

/// A fixed decoding whose matrix changes with frequency.
struct LinearDesign {
  /// One of the matrices that add up to it.
  struct Part {
    RealMatrix decoder;         ///< The first harmonics by outputs.
    std::vector<double> gains;  ///< For each bin.
  };

  EncoderDesign encoder;
  std::vector<Part> parts;
  ComplexMatrix input_filters{};  ///< Bins by inputs, ahead of the encoder, and very short; or empty.

  /// Inputs by outputs, without the encoder's all-pass.
  [[nodiscard]] ComplexMatrix matrix(int bin) const;
};

/// The same as filters in time, which the audio thread runs in this order.
struct LinearTables {
  /// The filters take `delay_hops` longer than the filter bank does.
  LinearTables(const LinearDesign& design, const Framing& framing, int delay_hops);

  int hop, harmonic_count, output_count;
  std::optional<Partitions> input_filters;
  std::optional<Partitions> matrix_filters;  ///< In place of `to_harmonics`.
  simd::Matrix to_harmonics;
  std::optional<simd::FilterRow> bass_filters;
  Partitions parts;
  std::vector<RealMatrix> decoders;  ///< The parts' own, from which the moving ones are made.
  int delay_frames;                  ///< What the filters leave of the delay.
};

/// A true convolution: it gives a tone no other frequency.
class LinearDecoder {
 public:
  /// `decoders` are those of the parts, one under the other.
  LinearDecoder(const LinearTables& tables, simd::ConstView decoders);

  void go_to(simd::ConstView decoders) { decoders_.go_to(decoders); }

  /// Starts from silence, after hops that it has not been given.
  void wake(simd::ConstView decoders);

  /// Takes and gives a hop, with a row for each sample.
  [[nodiscard]] simd::ConstView process(simd::ConstView inputs);

 private:
  const LinearTables& tables_;
  std::optional<Convolver> input_filters_, matrix_filters_;
  std::optional<simd::FilterRow> bass_filters_;
  Convolver parts_;
  Glide decoders_;
  simd::Matrix harmonics_, waiting_;
};

}  // namespace sectord
