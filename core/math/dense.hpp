#pragma once

#include <complex>
#include <span>
#include <vector>

#include "core/simd/matrix.hpp"

namespace sectord {

/// A row-major matrix for design work. Its algebra is Eigen's, which stays inside dense.cpp to keep builds
/// quick.
template <typename T>
class Dense {
 public:
  Dense() = default;
  Dense(int rows, int cols) : rows_(rows), cols_(cols), values_(static_cast<std::size_t>(rows) * cols) {}

  [[nodiscard]] static Dense identity(int size) {
    Dense result(size, size);
    for (int i = 0; i < size; ++i) result(i, i) = 1;
    return result;
  }

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int cols() const { return cols_; }
  [[nodiscard]] T& operator()(int row, int col) {
    return values_[static_cast<std::size_t>(row) * cols_ + col];
  }
  [[nodiscard]] const T& operator()(int row, int col) const {
    return values_[static_cast<std::size_t>(row) * cols_ + col];
  }
  [[nodiscard]] std::span<T> row(int index) {
    return values().subspan(static_cast<std::size_t>(index) * cols_, cols_);
  }
  [[nodiscard]] std::span<const T> row(int index) const {
    return values().subspan(static_cast<std::size_t>(index) * cols_, cols_);
  }
  [[nodiscard]] std::span<T> values() { return values_; }
  [[nodiscard]] std::span<const T> values() const { return values_; }

  bool operator==(const Dense&) const = default;

 private:
  int rows_ = 0;
  int cols_ = 0;
  std::vector<T> values_;
};

using RealMatrix = Dense<double>;
using ComplexMatrix = Dense<std::complex<double>>;

[[nodiscard]] RealMatrix operator*(const RealMatrix& a, const RealMatrix& b);
[[nodiscard]] RealMatrix operator*(double gain, RealMatrix matrix);
void add_scaled(RealMatrix& sum, double gain, const RealMatrix& term);
[[nodiscard]] RealMatrix transposed(const RealMatrix& matrix);

/// Solves (a + loading I) x = b for a symmetric `a` that the loading makes positive definite.
[[nodiscard]] RealMatrix solve_loaded(const RealMatrix& a, double loading, const RealMatrix& b);

/// The least-squares inverse of a matrix of full rank, tall or wide.
[[nodiscard]] RealMatrix pseudo_inverse(const RealMatrix& matrix);

/// How many times more noise a fit of these columns has than if they were orthogonal with unit mean square.
/// It is vast if they are not independent.
[[nodiscard]] double sampling_noise(const RealMatrix& samples);

[[nodiscard]] double trace(const RealMatrix& matrix);

[[nodiscard]] ComplexMatrix to_complex(const RealMatrix& matrix);
[[nodiscard]] RealMatrix real_part(const ComplexMatrix& matrix);
[[nodiscard]] ComplexMatrix adjoint(const ComplexMatrix& matrix);
[[nodiscard]] ComplexMatrix operator*(const ComplexMatrix& a, const ComplexMatrix& b);
[[nodiscard]] ComplexMatrix solve_loaded(const ComplexMatrix& a, double loading, const ComplexMatrix& b);

[[nodiscard]] double squared_norm(std::span<const double> values);

/// Scaled so that its squares add up to 1.
[[nodiscard]] RealMatrix with_unit_energy(const RealMatrix& matrix);

[[nodiscard]] simd::Matrix to_float(const RealMatrix& matrix);

/// Matrices of one width, one under the other.
[[nodiscard]] simd::Matrix stacked(std::span<const RealMatrix> matrices);

}  // namespace sectord
