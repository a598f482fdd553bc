#include "core/bands/convolver.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/sphere/direction.hpp"

namespace sectord {
namespace {

/// 1 up to three quarters of the way to `end`, and 0 there.
float taper(int distance, int end) {
  const double beyond = std::clamp(4.0 * distance / std::max(end, 1) - 3, 0.0, 1.0);
  return static_cast<float>((1 + std::cos(kPi * beyond)) / 2);
}

}  // namespace

simd::Matrix filter_taps(const ComplexMatrix& responses, int lead, int tail) {
  const int size = 2 * (responses.rows() - 1);
  simd::Matrix spectrum(2 * responses.rows(), responses.cols());
  for (int bin = 0; bin < responses.rows(); ++bin) {
    for (int c = 0; c < responses.cols(); ++c) {
      spectrum[2 * bin][c] = static_cast<float>(responses(bin, c).real());
      spectrum[2 * bin + 1][c] = static_cast<float>(responses(bin, c).imag());
    }
  }
  simd::Matrix period(size, responses.cols());
  simd::Fft(size).add_inverse(period, 0, spectrum, std::vector(size, 1 / static_cast<float>(size)).data());
  simd::Matrix taps(lead + tail, responses.cols());
  for (int t = -lead; t < tail; ++t) {
    simd::scale(taps.view().slice(lead + t, 1), t < 0 ? taper(-t, lead) : taper(t, tail),
                period.view().slice((size + t) % size, 1));
  }
  return taps;
}

std::vector<simd::Matrix> Partitions::spectra_of(simd::ConstView taps) const {
  simd::Fft fft(2 * hop_);
  std::vector<simd::Matrix> spectra;
  for (int first = 0; first < taps.rows; first += hop_) {
    const int count = std::min(hop_, taps.rows - first);
    simd::Matrix padded(2 * hop_, taps.cols);
    simd::scale(padded.view().slice(0, count), 1, taps.slice(first, count));
    fft.forward(spectra.emplace_back(2 * (hop_ + 1), taps.cols), padded, 0, 1);
  }
  return spectra;
}

void Partitions::add_branch(simd::ConstView taps, const RealMatrix& mix) {
  branches_.push_back({spectra_of(taps), to_float(mix)});
  inputs_ = std::max(inputs_, taps.cols);
  outputs_ = mix.cols();
  count_ = std::max(count_, static_cast<int>(branches_.back().spectra.size()));
}

void Partitions::set_matrix(simd::ConstView taps, int inputs) {
  const std::vector<simd::Matrix> spectra = spectra_of(taps);
  inputs_ = inputs;
  outputs_ = taps.cols / inputs;
  count_ = static_cast<int>(spectra.size());
  matrices_ = simd::Matrix(count_ * 2 * (hop_ + 1) * inputs, outputs_);
  int to = 0;
  for (const simd::Matrix& spectrum : spectra) {
    for (int row = 0; row < spectrum.rows(); ++row) {
      for (int input = 0; input < inputs; ++input, ++to) {
        for (int c = 0; c < outputs_; ++c)
          matrices_[to][c] = (row % 2 == 0 ? 1.0F : -1.0F) * spectrum[row][input * outputs_ + c];
      }
    }
  }
}

Convolver::Convolver(const Partitions& filters)
    : filters_(filters),
      fft_(2 * filters.hop_),
      inputs_(2 * filters.hop_, filters.inputs_),
      history_(filters.count_ * 2 * (filters.hop_ + 1), filters.inputs_),
      filtered_(2 * (filters.hop_ + 1), filters.inputs_),
      paired_(2, 2 * filters.inputs_),
      spectrum_(filtered_.rows(), filters.outputs_),
      outputs_(2 * filters.hop_, filters.outputs_),
      spectrum_before_(spectrum_),
      outputs_before_(outputs_),
      second_half_(2 * filters.hop_) {
  std::fill_n(second_half_.rbegin(), filters.hop_, 0.5F / static_cast<float>(filters.hop_));
}

simd::ConstView Convolver::input_spectrum(int hops_ago) const {
  const int slot = (slot_ + filters_.count_ - hops_ago) % filters_.count_;
  return history_.view().slice(slot * spectrum_.rows(), spectrum_.rows());
}

void Convolver::apply_branches(const Glide* mixes) {
  int first_row = 0;
  for (const Partitions::Branch& branch : filters_.branches_) {
    const simd::View filtered = filtered_.view().columns(0, branch.mix.rows());
    simd::multiply_spectra(filtered, input_spectrum(0), branch.spectra[0]);
    for (int i = 1; i < std::ssize(branch.spectra); ++i)
      simd::add_spectra_product(filtered, input_spectrum(i), branch.spectra[i]);
    const auto own = [&](simd::ConstView stack) { return stack.slice(first_row, branch.mix.rows()); };
    simd::multiply(spectrum_, filtered, mixes != nullptr ? own(mixes->now()) : branch.mix.view(), 1);
    if (mixes != nullptr && mixes->moving())
      simd::multiply(spectrum_before_, filtered, own(mixes->before()), first_row == 0 ? 0 : 1);
    first_row += branch.mix.rows();
  }
}

void Convolver::apply_matrices() {
  const int bins = spectrum_.rows() / 2;
  for (int i = 0; i < filters_.count_; ++i) {
    for (int bin = 0; bin < bins; ++bin) {
      simd::pair_up(paired_, input_spectrum(i).bins(bin, 1));
      simd::multiply(spectrum_.view().bins(bin, 1), paired_,
                     filters_.matrices_.view().slice((i * bins + bin) * paired_.cols(), paired_.cols()), 1);
    }
  }
}

void Convolver::clear() {
  inputs_.clear();
  history_.clear();
}

simd::ConstView Convolver::process(simd::ConstView samples, const Glide* mixes) {
  const int hop = filters_.hop_;
  simd::scale(inputs_.view().slice(start_, hop), 1, samples);
  start_ = hop - start_;
  slot_ = (slot_ + 1) % filters_.count_;
  fft_.forward(history_.view().slice(slot_ * spectrum_.rows(), spectrum_.rows()), inputs_, start_, 1);
  spectrum_.clear();
  if (filters_.branches_.empty()) {
    apply_matrices();
  } else {
    apply_branches(mixes);
  }
  outputs_.clear();
  fft_.add_inverse(outputs_, 0, spectrum_, second_half_.data());
  if (mixes != nullptr && mixes->moving()) {
    outputs_before_.clear();
    fft_.add_inverse(outputs_before_, 0, spectrum_before_, second_half_.data());
    for (int t = 0; t < hop; ++t) {
      const float share = static_cast<float>(t + 1) / static_cast<float>(hop);
      const simd::View row = outputs_.view().slice(hop + t, 1);
      simd::combine(row, share, row, 1 - share, outputs_before_.view().slice(hop + t, 1));
    }
  }
  return outputs_.view().slice(hop, hop);
}

}  // namespace sectord
