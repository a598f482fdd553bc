#include <gtest/gtest.h>

#include <complex>
#include <random>

#include "core/math/decibels.hpp"
#include "core/scene/sounds.hpp"
#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/simd/fft.hpp"
#include "core/simd/targets.hpp"
#include "core/sphere/direction_kernels.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

/// Runs once for each instruction set, against plain double-precision code.
class Kernels : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { simd::use_target(GetParam()); }
  void TearDown() override { simd::use_target(simd::available_targets().front()); }

  RealMatrix random_matrix(int rows, int cols) {
    RealMatrix matrix(rows, cols);
    for (double& value : matrix.values()) value = std::uniform_real_distribution<float>(-1, 1)(random_);
    return matrix;
  }

 private:
  std::mt19937 random_{1};
};

double largest_error(simd::ConstView values, const RealMatrix& expected) {
  double error = 0;
  for (int r = 0; r < expected.rows(); ++r) {
    for (int c = 0; c < expected.cols(); ++c)
      error = std::isfinite(values[r][c]) ? std::max(error, std::abs(values[r][c] - expected(r, c))) : 1e9;
  }
  return error;
}

TEST_P(Kernels, MultiplyAndTransposeAnyShape) {
  for (int rows = 1; rows <= 27; ++rows) {
    for (const int cols : {1, 9, 16, 22, 33, 70}) {
      const RealMatrix a = random_matrix(rows, 13);
      const RealMatrix b = random_matrix(13, cols);
      simd::Matrix out(rows, cols);
      simd::multiply(out, to_float(a), to_float(b));
      ASSERT_LT(largest_error(out, a * b), 1e-5);
      simd::multiply_transposed(out, to_float(transposed(a)), to_float(b), 0.5);
      ASSERT_LT(largest_error(out, 1.5 * (a * b)), 1e-5);
      simd::Matrix turned(cols, rows);
      simd::transpose(turned, out);
      ASSERT_LT(largest_error(turned, 1.5 * transposed(a * b)), 1e-5);
    }
  }
}

TEST_P(Kernels, CholeskyFactorsAndWhitens) {
  for (const int size : {1, 4, 16, 25, 49}) {
    const RealMatrix samples = random_matrix(3 * size, size);
    const RealMatrix covariance = transposed(samples) * samples;
    simd::Matrix both(size, 2 * simd::padded(size));
    const simd::View factor = both.view().columns(0, size);
    const simd::View whitener = both.view().columns(simd::padded(size), size);
    simd::scale(factor, 1, to_float(covariance));
    simd::scale_and_load(whitener, 0, factor, 1);
    simd::cholesky(both, 1e-6);
    simd::Matrix product(size, size);
    simd::multiply_transposed(product, factor, factor);
    EXPECT_LT(largest_error(product, covariance), 1e-4);
    simd::multiply_transposed(product, factor, whitener);
    EXPECT_LT(largest_error(product, RealMatrix::identity(size)), 1e-5);
  }
}

TEST_P(Kernels, FftIsTheDiscreteFourierTransform) {
  for (const int size : {8, 16, 256, 512}) {
    RealMatrix transform(size + 2, size);
    for (int i = 0; i < (size / 2 + 1) * size; ++i) {
      const int bin = i / size;
      const auto turn = std::polar(1.0, -2 * kPi * bin * (i % size - 4) / size);
      transform(2 * bin, i % size) = turn.real();
      transform(2 * bin + 1, i % size) = turn.imag();
    }
    const RealMatrix signals = random_matrix(size, 19);
    simd::Fft fft(size);
    simd::Matrix spectrum(size + 2, 19);
    fft.forward(spectrum, to_float(signals), 4, 1);
    EXPECT_LT(largest_error(spectrum, transform * signals), 1e-4);
    simd::Matrix ring(size, 19);
    fft.add_inverse(ring, 4, spectrum, std::vector<float>(size, 1.0F / size).data());
    EXPECT_LT(largest_error(ring, signals), 1e-5);
  }
}

TEST_P(Kernels, DirectionsMatchTheDesignCode) {
  const std::vector<Vec3> grid = spiral_grid(100);
  RealMatrix rows(3, 100);
  for (int i = 0; i < 100; ++i)
    std::tie(rows(0, i), rows(1, i), rows(2, i)) = std::tuple(grid[i].x, grid[i].y, grid[i].z);
  simd::Matrix directions = to_float(3 * rows);
  simd::AlignedVector<int> squares(simd::padded(100));
  simd::cube_squares(squares.data(), directions);
  for (int i = 0; i < 100; ++i)
    EXPECT_LT(angle_between_deg(simd::cube_square_centre(squares[i]), grid[i]), 2.6);
  simd::normalise(directions);
  simd::Matrix values(harmonic_count(kMaxOrder), 100);
  simd::harmonics(values, directions);
  EXPECT_LT(largest_error(values, transposed(harmonics_matrix(kMaxOrder, grid))), 1e-4);
}

TEST_P(Kernels, CopyOnlyValidSamples) {
  std::vector<float> samples(37, 0.5F);
  samples[3] = samples[36] = NAN;
  samples[20] = -INFINITY;
  samples[21] = 11;
  std::vector<float> copy(37);
  EXPECT_EQ(simd::copy_valid(copy.data(), samples.data(), 37, 10), 4);
  EXPECT_EQ(std::ranges::count(copy, 0.5F), 33);
  EXPECT_EQ(std::ranges::count(copy, 0.0F), 4);
}

TEST_P(Kernels, RenderLikeScalarCode) {
  constexpr int kFrames = reference::kRate / 4;
  const Signals capsules =
      reference::record({.sources = {{scene::white_noise(1), 50, 10}, {scene::white_noise(2), -100, 30}},
                         .room = scene::Room{.decay_s = 0.2},
                         .noise_db = -70},
                        kFrames);
  for (const Mode mode : {Mode::kParametric, Mode::kLinear}) {
    const RenderSettings settings{.layout = reference::system_h(), .mode = mode};
    simd::use_target(simd::available_targets().back());
    const Signals scalar = render(settings, reference::kRate, capsules);
    simd::use_target(GetParam());
    Signals difference = render(settings, reference::kRate, capsules);
    ASSERT_GT(reference::level_db(difference, 0, kFrames), 0);
    for (std::size_t c = 0; c < scalar.size(); ++c)
      std::ranges::transform(difference[c], scalar[c], difference[c].begin(), std::minus());
    // Rounding now and then tips a bin into the neighbouring cell of the map.
    EXPECT_LT(reference::level_db(difference, 0, kFrames) - reference::level_db(scalar, 0, kFrames),
              mode == Mode::kLinear ? -80 : -45);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, Kernels, testing::ValuesIn(simd::available_targets()),
                         [](const auto& target) { return target.param; });

}  // namespace
}  // namespace sectord
