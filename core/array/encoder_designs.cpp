#include "core/array/encoder_designs.hpp"

#include <numeric>

#include "core/array/radial_filters.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord {
namespace {

EncoderDesign sampling_encoder(const Array& array, const Framing& framing) {
  return matrix_encoder(transposed(pseudo_inverse(harmonics_matrix(array.order, capsule_directions(array)))),
                        framing);
}

/// What each order of a diffuse field adds to the covariance of the unfiltered harmonics, at unit modal
/// strength.
std::vector<RealMatrix> covariance_by_order(const Array& array, const RealMatrix& to_harmonics, int terms) {
  const std::vector<Vec3> capsules = capsule_directions(array);
  const int count = to_harmonics.rows();
  std::vector<RealMatrix> parts(terms + 1, RealMatrix(count, count));
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b < count; ++b) {
      const std::vector<double> polynomials = legendre(terms, dot(capsules[a], capsules[b]));
      for (int n = 0; n <= terms; ++n) parts[n](a, b) = (2 * n + 1) * polynomials[n];
    }
  }
  for (RealMatrix& part : parts) part = transposed(to_harmonics) * part * to_harmonics;
  return parts;
}

std::vector<RealMatrix> unfiltered_covariances(const Array& array, const RealMatrix& to_harmonics,
                                               const Framing& framing) {
  const std::vector<RealMatrix> parts =
      covariance_by_order(array, to_harmonics, modal_series_order(array, framing.sample_rate / 2.0));
  std::vector<RealMatrix> covariances(framing.bins(), RealMatrix(to_harmonics.cols(), to_harmonics.cols()));
  for (int bin = 0; bin < framing.bins(); ++bin) {
    const double frequency_hz = bin * framing.bin_hz();
    const auto strengths = modal_strengths(array, modal_series_order(array, frequency_hz), frequency_hz);
    for (std::size_t n = 0; n < strengths.size(); ++n)
      add_scaled(covariances[bin], std::norm(strengths[n]), parts[n]);
  }
  return covariances;
}

/// Keeps a filter from peaking where an open sphere's strength passes through zero between its lobes. A peak
/// would also raise what leaks in from the neighbouring bins.
double gap_loading(const Array& array, int order, double frequency_hz) {
  if (!std::isfinite(first_gap_hz(array))) return 0;
  const double ka = array.order * frequency_hz / aliasing_hz(array);
  return 0.1 * std::clamp(2 * (ka - std::max(order, 1) - 0.3), 0.0, 1.0) / std::max(ka * ka, 1.0);
}

/// What a measurement of an ideal array in all directions would sum to.
MeasuredResponses::Sums modelled_sums(const Array& array, const Framing& framing) {
  const RealMatrix harmonics = harmonics_matrix(array.order, capsule_directions(array));
  MeasuredResponses::Sums sums;
  for (const RealMatrix& gram :
       unfiltered_covariances(array, RealMatrix::identity(harmonics.rows()), framing)) {
    const auto strengths =
        modal_strengths(array, array.order, static_cast<double>(sums.bins.size()) * framing.bin_hz());
    ComplexMatrix cross = to_complex(harmonics);
    for (int q = 0; q < cross.rows(); ++q) {
      for (int k = 0; k < cross.cols(); ++k) cross(q, k) *= std::conj(strengths[order_of(k)]);
    }
    sums.bins.push_back({to_complex(gram), std::move(cross)});
  }
  return sums;
}

EncoderDesign unfiltered(int bins, int harmonics) {
  EncoderDesign design{.filters = {bins, harmonics}, .droop = {bins, order_of(harmonics - 1) + 1}};
  std::ranges::fill(design.filters.values(), 1.0);
  std::ranges::fill(design.droop.values(), 1.0);
  return design;
}

}  // namespace

EncoderDesign matrix_encoder(RealMatrix to_harmonics, const Framing& framing) {
  EncoderDesign design = unfiltered(framing.bins(), to_harmonics.cols());
  design.to_harmonics = std::move(to_harmonics);
  return design;
}

EncoderDesign tikhonov_encoder(const Array& array, double noise_boost_db, const Framing& framing) {
  EncoderDesign design = sampling_encoder(array, framing);
  // A harmonic that the capsules sample badly, as after an exclusion, has more noise to begin with.
  const RealMatrix by_harmonic = transposed(design.to_harmonics);
  std::vector<double> loadings(by_harmonic.rows());
  for (int k = 0; k < by_harmonic.rows(); ++k)
    loadings[k] = tikhonov_loading(1 / squared_norm(by_harmonic.row(k)), noise_boost_db);
  for (int bin = 0; bin < framing.bins(); ++bin) {
    const auto strengths = modal_strengths(array, array.order, bin * framing.bin_hz());
    std::ranges::fill(design.droop.row(bin), 0.0);
    for (int k = 0; k < design.filters.cols(); ++k) {
      const int n = order_of(k);
      design.filters(bin, k) =
          regularised_inverse(strengths[n], loadings[k] + gap_loading(array, n, bin * framing.bin_hz()));
      design.droop(bin, n) += std::abs(design.filters(bin, k) * strengths[n]) / (2 * n + 1);
    }
  }
  return design;
}

EncoderDesign least_squares_encoder(const Array& array, double noise_boost_db, const Framing& framing) {
  std::vector<int> channels(array.capsules.size());
  std::iota(channels.begin(), channels.end(), 0);
  return measured_encoder(modelled_sums(array, framing), channels,
                          RealMatrix::identity(harmonic_count(array.order)), noise_boost_db);
}

EncoderDesign inverse_encoder(const Array& array, const Framing& framing) {
  // An open sphere's strengths have zeros, which no high-pass guards against.
  const double loading = array.baffle == Baffle::kOpen ? 1e-5 : 1e-30;
  EncoderDesign design = sampling_encoder(array, framing);
  for (int bin = 0; bin < framing.bins(); ++bin) {
    const auto strengths = modal_strengths(array, array.order, bin * framing.bin_hz());
    for (int k = 0; k < design.filters.cols(); ++k) {
      design.filters(bin, k) = regularised_inverse(
          strengths[order_of(k)], loading + gap_loading(array, order_of(k), bin * framing.bin_hz()));
    }
  }
  return design;
}

EncoderDesign band_limited(EncoderDesign design, const OrderGains& gains, const Framing& framing) {
  for (int bin = 0; bin < framing.bins(); ++bin) {
    const std::vector<double> kept = gains(bin * framing.bin_hz());
    for (int n = 0; n < design.droop.cols(); ++n) design.droop(bin, n) *= kept[n];
    for (int k = 0; k < design.filters.cols(); ++k) design.filters(bin, k) *= kept[order_of(k)];
  }
  return design;
}

EncoderDesign measured_encoder(const MeasuredResponses::Sums& sums, std::span<const int> channels,
                               const RealMatrix& to_room, double noise_boost_db) {
  const int count = static_cast<int>(channels.size());
  const double loading = count * tikhonov_loading(count, noise_boost_db);
  EncoderDesign design = unfiltered(static_cast<int>(sums.bins.size()), to_room.cols());
  ComplexMatrix gram(count, count);
  ComplexMatrix own_cross(count, to_room.rows());
  for (int bin = 0; bin < design.filters.rows(); ++bin) {
    for (int a = 0; a < count; ++a) {
      for (int b = 0; b < count; ++b) gram(a, b) = sums.bins[bin].gram(channels[a], channels[b]);
      for (int k = 0; k < own_cross.cols(); ++k) own_cross(a, k) = sums.bins[bin].cross(channels[a], k);
    }
    const ComplexMatrix cross = own_cross * to_complex(to_room);
    const ComplexMatrix& matrix = design.bin_matrices.emplace_back(solve_loaded(gram, loading, cross));
    design.bin_diffuse_fields.push_back(real_part(adjoint(matrix) * (gram * matrix)));
    std::ranges::fill(design.droop.row(bin), 0.0);
    for (int k = 0; k < matrix.cols(); ++k) {
      for (int a = 0; a < count; ++a)
        design.droop(bin, order_of(k)) +=
            (matrix(a, k) * std::conj(cross(a, k))).real() / (2 * order_of(k) + 1);
    }
  }
  return design;
}

std::vector<RealMatrix> diffuse_covariances(const Array* array, const EncoderDesign& design,
                                            const Framing& framing) {
  const int count = design.filters.cols();
  std::vector<RealMatrix> covariances = design.bin_diffuse_fields;
  if (array == nullptr)
    covariances.assign(framing.bins(), RealMatrix::identity(count));
  else if (covariances.empty())
    covariances = unfiltered_covariances(*array, design.to_harmonics, framing);
  for (int bin = 0; bin < framing.bins(); ++bin) {
    for (int a = 0; a < count; ++a) {
      for (int b = 0; b < count; ++b)
        covariances[bin](a, b) *= (design.filters(bin, a) * std::conj(design.filters(bin, b))).real();
    }
  }
  return covariances;
}

}  // namespace sectord
