#include "core/math/dense.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <numeric>

namespace sectord {
namespace {

using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Eigen::Map<RowMajor> map(RealMatrix& matrix) {
  return {matrix.values().data(), matrix.rows(), matrix.cols()};
}
Eigen::Map<const RowMajor> map(const RealMatrix& matrix) {
  return {matrix.values().data(), matrix.rows(), matrix.cols()};
}

// Complex algebra goes through the real, which spares compiling Eigen twice.

/// [re -im; im re].
RealMatrix as_operator(const ComplexMatrix& matrix) {
  RealMatrix result(2 * matrix.rows(), 2 * matrix.cols());
  for (int r = 0; r < matrix.rows(); ++r) {
    for (int c = 0; c < matrix.cols(); ++c) {
      result(r, c) = result(matrix.rows() + r, matrix.cols() + c) = matrix(r, c).real();
      result(matrix.rows() + r, c) = matrix(r, c).imag();
      result(r, matrix.cols() + c) = -matrix(r, c).imag();
    }
  }
  return result;
}

/// [re; im].
RealMatrix stacked(const ComplexMatrix& matrix) {
  RealMatrix result(2 * matrix.rows(), matrix.cols());
  const auto middle = std::ranges::transform(matrix.values(), result.values().begin(), [](auto value) {
                        return value.real();
                      }).out;
  std::ranges::transform(matrix.values(), middle, [](auto value) { return value.imag(); });
  return result;
}

ComplexMatrix unstacked(const RealMatrix& matrix) {
  ComplexMatrix result(matrix.rows() / 2, matrix.cols());
  const std::size_t half = result.values().size();
  for (std::size_t i = 0; i < half; ++i) result.values()[i] = {matrix.values()[i], matrix.values()[half + i]};
  return result;
}

}  // namespace

RealMatrix operator*(const RealMatrix& a, const RealMatrix& b) {
  RealMatrix product(a.rows(), b.cols());
  map(product).noalias() = map(a) * map(b);
  return product;
}

RealMatrix operator*(double gain, RealMatrix matrix) {
  for (double& value : matrix.values()) value *= gain;
  return matrix;
}

void add_scaled(RealMatrix& sum, double gain, const RealMatrix& term) { map(sum) += gain * map(term); }

RealMatrix transposed(const RealMatrix& matrix) {
  RealMatrix result(matrix.cols(), matrix.rows());
  map(result) = map(matrix).transpose();
  return result;
}

RealMatrix solve_loaded(const RealMatrix& a, double loading, const RealMatrix& b) {
  RowMajor loaded = map(a);
  loaded.diagonal().array() += loading;
  RealMatrix solution(b.rows(), b.cols());
  map(solution) = loaded.llt().solve(RowMajor(map(b)));
  return solution;
}

RealMatrix pseudo_inverse(const RealMatrix& matrix) {
  if (matrix.rows() < matrix.cols()) return transposed(pseudo_inverse(transposed(matrix)));
  const RealMatrix turned = transposed(matrix);
  return solve_loaded(turned * matrix, 1e-14 * squared_norm(matrix.values()), turned);
}

double sampling_noise(const RealMatrix& samples) {
  const RealMatrix inverse =
      solve_loaded(transposed(samples) * samples, 1e-9, RealMatrix::identity(samples.cols()));
  return trace(inverse) * samples.rows() / samples.cols();
}

double trace(const RealMatrix& matrix) { return map(matrix).trace(); }

ComplexMatrix to_complex(const RealMatrix& matrix) {
  ComplexMatrix result(matrix.rows(), matrix.cols());
  std::ranges::copy(matrix.values(), result.values().begin());
  return result;
}

RealMatrix real_part(const ComplexMatrix& matrix) {
  RealMatrix result(matrix.rows(), matrix.cols());
  std::ranges::transform(matrix.values(), result.values().begin(), [](auto value) { return value.real(); });
  return result;
}

ComplexMatrix adjoint(const ComplexMatrix& matrix) {
  ComplexMatrix result(matrix.cols(), matrix.rows());
  for (int r = 0; r < matrix.rows(); ++r) {
    for (int c = 0; c < matrix.cols(); ++c) result(c, r) = std::conj(matrix(r, c));
  }
  return result;
}

ComplexMatrix operator*(const ComplexMatrix& a, const ComplexMatrix& b) {
  return unstacked(as_operator(a) * stacked(b));
}

ComplexMatrix solve_loaded(const ComplexMatrix& a, double loading, const ComplexMatrix& b) {
  return unstacked(solve_loaded(as_operator(a), loading, stacked(b)));
}

double squared_norm(std::span<const double> values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

simd::Matrix to_float(const RealMatrix& matrix) {
  simd::Matrix result(matrix.rows(), matrix.cols());
  for (int r = 0; r < matrix.rows(); ++r) std::ranges::copy(matrix.row(r), result[r]);
  return result;
}

RealMatrix with_unit_energy(const RealMatrix& matrix) {
  return 1 / std::sqrt(squared_norm(matrix.values())) * matrix;
}

simd::Matrix stacked(std::span<const RealMatrix> matrices) {
  int rows = 0;
  for (const RealMatrix& matrix : matrices) rows += matrix.rows();
  simd::Matrix stack(rows, matrices.front().cols());
  int to = 0;
  for (const RealMatrix& matrix : matrices) {
    for (int row = 0; row < matrix.rows(); ++row) std::ranges::copy(matrix.row(row), stack[to++]);
  }
  return stack;
}

}  // namespace sectord
