#pragma once

#include <vector>

#include "core/bands/framing.hpp"
#include "core/math/dense.hpp"
#include "core/math/glide.hpp"
#include "core/simd/fft.hpp"

namespace sectord {

/// Filters with `responses` (a row for each bin from 0 Hz to Nyquist, a column for each filter) and a delay
/// of `lead` samples. The result has a row for each tap. It ends `tail` samples after that delay, and both
/// ends are tapered.
[[nodiscard]] simd::Matrix filter_taps(const ComplexMatrix& responses, int lead, int tail);

/// Filters cut into partitions of one hop, as spectra.
class Partitions {
 public:
  explicit Partitions(int hop) : hop_(hop) {}

  /// Adds a branch: column c of `taps` filters input c, and `mix` takes the results to the outputs.
  void add_branch(simd::ConstView taps, const RealMatrix& mix);

  /// In place of branches: a filter from each of `inputs` to each output. The columns go by input first.
  void set_matrix(simd::ConstView taps, int inputs);

 private:
  friend class Convolver;

  struct Branch {
    std::vector<simd::Matrix> spectra;
    simd::Matrix mix;
  };

  [[nodiscard]] std::vector<simd::Matrix> spectra_of(simd::ConstView taps) const;

  int hop_;
  int inputs_ = 0;
  int outputs_ = 0;
  int count_ = 0;
  std::vector<Branch> branches_;
  /// For each partition and bin, the real and then the negated imaginary rows of a matrix.
  simd::Matrix matrices_;
};

/// A true convolution, by overlap-save with uniform partitions. It adds no delay of its own.
class Convolver {
 public:
  explicit Convolver(const Partitions& filters);

  /// Takes and gives a hop, with a row for each sample. The result is valid until the next call.
  /// `mixes`, if given, take the place of the branches' own, one under the other. They move with each sample.
  [[nodiscard]] simd::ConstView process(simd::ConstView samples, const Glide* mixes = nullptr);

  /// Forgets all that it has heard.
  void clear();

 private:
  [[nodiscard]] simd::ConstView input_spectrum(int hops_ago) const;
  void apply_branches(const Glide* mixes);
  void apply_matrices();

  const Partitions& filters_;
  simd::Fft fft_;
  simd::Matrix inputs_, history_, filtered_, paired_, spectrum_, outputs_;
  simd::Matrix spectrum_before_, outputs_before_;  ///< With the mixes of the hop before, while they move.
  std::vector<float> second_half_;
  int start_ = 0;
  int slot_ = 0;
};

}  // namespace sectord
