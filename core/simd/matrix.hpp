#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <vector>

namespace sectord::simd {

/// Floats in the widest vector. Every row is padded to a multiple of it, so kernels have no remainder loops.
inline constexpr int kLanes = 16;

[[nodiscard]] constexpr int padded(int count) { return (count + kLanes - 1) / kLanes * kLanes; }

/// A window on aligned, padded rows. Kernels read and write the padding, and keep it zero if it was.
template <typename T>
struct BasicView {
  T* data = nullptr;
  int rows = 0;
  int cols = 0;
  int stride = 0;

  [[nodiscard]] T* operator[](int row) const { return data + static_cast<std::ptrdiff_t>(row) * stride; }
  [[nodiscard]] BasicView slice(int first_row, int count) const {
    return {(*this)[first_row], count, cols, stride};
  }
  /// `first_col` is a multiple of kLanes.
  [[nodiscard]] BasicView columns(int first_col, int count) const {
    return {data + first_col, rows, count, stride};
  }
  /// A spectrum has two rows for each bin, real and then imaginary, and a column for each channel.
  [[nodiscard]] BasicView bins(int first_bin, int count) const { return slice(2 * first_bin, 2 * count); }

  operator BasicView<const T>() const { return {data, rows, cols, stride}; }  // NOLINT(*-explicit-*)
};

using View = BasicView<float>;
using ConstView = BasicView<const float>;

template <typename T>
struct AlignedAllocator {
  using value_type = T;
  static constexpr std::align_val_t kAlignment{kLanes * sizeof(float)};

  AlignedAllocator() = default;
  template <typename U>
  explicit AlignedAllocator(const AlignedAllocator<U>& /*other*/) {}
  [[nodiscard]] T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), kAlignment));
  }
  void deallocate(T* block, std::size_t /*count*/) { ::operator delete(block, kAlignment); }
  bool operator==(const AlignedAllocator&) const = default;
};

template <typename T>
using AlignedVector = std::vector<T, AlignedAllocator<T>>;

/// Owns zeroed rows for the kernels.
class Matrix {
 public:
  Matrix() = default;
  Matrix(int rows, int cols)
      : rows_(rows), cols_(cols), values_(static_cast<std::size_t>(rows) * padded(cols)) {}

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int cols() const { return cols_; }
  [[nodiscard]] View view() { return {values_.data(), rows_, cols_, padded(cols_)}; }
  [[nodiscard]] ConstView view() const { return {values_.data(), rows_, cols_, padded(cols_)}; }
  [[nodiscard]] float* operator[](int row) { return view()[row]; }
  [[nodiscard]] const float* operator[](int row) const { return view()[row]; }
  void clear() { std::fill(values_.begin(), values_.end(), 0.0F); }

  operator View() { return view(); }             // NOLINT(*-explicit-*)
  operator ConstView() const { return view(); }  // NOLINT(*-explicit-*)

 private:
  int rows_ = 0;
  int cols_ = 0;
  AlignedVector<float> values_;
};

/// The first rows and columns of a scratch matrix.
[[nodiscard]] inline View corner(Matrix& matrix, int rows, int cols) {
  return matrix.view().slice(0, rows).columns(0, cols);
}

}  // namespace sectord::simd
