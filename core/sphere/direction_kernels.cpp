#include "core/sphere/direction_kernels.hpp"

#include <array>
#include <cmath>

#include "core/sphere/harmonics.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/sphere/direction_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sectord::simd::HWY_NAMESPACE {

constexpr float kTiny = 1e-30F;

HWY_INLINE Vec squared_length(Vec x, Vec y, Vec z) { return hn::MulAdd(x, x, hn::MulAdd(y, y, z * z)); }

void cube_squares_kernel(int* squares, ConstView vectors) {
  const hn::RebindToSigned<Tag> integers;
  for (int c = 0; c < vectors.cols; c += kWidth) {
    const Vec x = load(vectors[0] + c);
    const Vec y = load(vectors[1] + c);
    const Vec z = load(vectors[2] + c);
    const auto along_x = hn::Abs(x) >= hn::Max(hn::Abs(y), hn::Abs(z));
    const auto along_y = hn::Abs(y) >= hn::Abs(z);
    const Vec major = hn::IfThenElse(along_x, x, hn::IfThenElse(along_y, y, z));
    const Vec across = hn::IfThenElse(along_x, y, hn::IfThenElse(along_y, z, x));
    const Vec up = hn::IfThenElse(along_x, z, hn::IfThenElse(along_y, x, y));
    const Vec face = hn::IfThenZeroElse(along_x, hn::IfThenElse(along_y, all(2), all(4))) +
                     hn::IfThenElseZero(major < all(0), all(1));
    const Vec middle = all(kCubeSide / 2.0F);
    const Vec zoom = all(kCubeSide / 2.0F - 1e-3F) / (hn::Abs(major) + all(kTiny));
    const Vec row = hn::MulAdd(face, all(kCubeSide), hn::Floor(hn::MulAdd(across, zoom, middle)));
    const auto square =
        hn::ConvertTo(integers, hn::MulAdd(row, all(kCubeSide), hn::Floor(hn::MulAdd(up, zoom, middle))));
    // Clamped as integers, so that not even NaN can index outside a table.
    hn::Store(hn::Clamp(square, hn::Zero(integers), hn::Set(integers, kCubeSquares - 1)), integers,
              squares + c);
  }
}

void sector_flows_kernel(View flows, ConstView beams) {
  const int group = padded(flows.cols);
  for (int c = 0; c < flows.cols; c += kWidth) {
    const Vec pressure_re = load(beams[0] + c);
    const Vec pressure_im = load(beams[1] + c);
    Vec energy = hn::MulAdd(pressure_re, pressure_re, pressure_im * pressure_im);
    Vec length = all(0);
    for (int axis = 0; axis < 3; ++axis) {
      const Vec re = load(beams[0] + (axis + 1) * group + c);
      const Vec im = load(beams[1] + (axis + 1) * group + c);
      const Vec flow = hn::MulAdd(pressure_re, re, pressure_im * im);
      store(flow, flows[axis] + c);
      energy = hn::MulAdd(re, re, hn::MulAdd(im, im, energy));
      length = hn::MulAdd(flow, flow, length);
    }
    store(hn::Sqrt(length), flows[kFlowLength] + c);
    store(all(0.5F) * energy, flows[kFlowEnergy] + c);
  }
}

void normalise_kernel(View vectors) {
  for (int c = 0; c < vectors.cols; c += kWidth) {
    const Vec length =
        hn::Sqrt(squared_length(load(vectors[0] + c), load(vectors[1] + c), load(vectors[2] + c)));
    const Vec gain = hn::IfThenElseZero(length > all(0), all(1) / length);
    for (int axis = 0; axis < 3; ++axis) store(gain * load(vectors[axis] + c), vectors[axis] + c);
  }
}

// The recurrence of harmonics_sn3d, with the coefficients of each step taken out of the loop over directions.
void harmonics_kernel(View out, ConstView directions) {
  const int order = order_of(out.rows - 1);
  for (int c = 0; c < out.cols; c += kWidth) store(all(1), out[0] + c);
  for (int n = 1; n <= order; ++n) {
    const int centre = n * n + n;
    const int below = n * n - n;
    const int two_below = (n - 1) * (n - 2);
    for (int m = 0; m < n; ++m) {
      const auto span = static_cast<float>(n * n - m * m);
      const Vec rise = all(std::sqrt(static_cast<float>(4 * n * n - 1) / span));
      const Vec fall = all(std::sqrt(static_cast<float>((2 * n + 1) * ((n - 1) * (n - 1) - m * m)) /
                                     (static_cast<float>(std::max(2 * n - 3, 1)) * span)));
      for (int sign = m == 0 ? 1 : -1; sign <= 1; sign += 2) {
        const float* previous = out[m < n - 1 ? two_below + sign * m : 0];
        for (int c = 0; c < out.cols; c += kWidth) {
          const Vec raised = rise * load(directions[2] + c) * load(out[below + sign * m] + c);
          store(hn::NegMulAdd(fall, load(previous + c), raised), out[centre + sign * m] + c);
        }
      }
    }
    const Vec gain =
        all(std::sqrt(n == 1 ? 3.0F : static_cast<float>(2 * n + 1) / static_cast<float>(2 * n)));
    for (int c = 0; c < out.cols; c += kWidth) {
      const Vec x = gain * load(directions[0] + c);
      const Vec y = gain * load(directions[1] + c);
      const Vec cosine = load(out[below + n - 1] + c);
      const Vec sine = n == 1 ? all(0) : load(out[below - n + 1] + c);
      store(hn::NegMulAdd(y, sine, x * cosine), out[centre + n] + c);
      store(hn::MulAdd(x, sine, y * cosine), out[centre - n] + c);
    }
  }
}

int loudest_column_kernel(ConstView bin) {
  Vec most = all(-1);
  Vec place = all(0);
  Vec columns = hn::Iota(Tag(), 0);
  for (int c = 0; c < bin.cols; c += kWidth, columns += all(kWidth)) {
    const Vec re = load(bin[0] + c);
    const Vec im = load(bin[1] + c);
    const Vec power = hn::MulAdd(re, re, im * im);
    place = hn::IfThenElse(power > most, columns, place);
    most = hn::Max(most, power);
  }
  const float column = largest(hn::IfThenElseZero(most == all(largest(most)), place));
  return std::min(static_cast<int>(column), bin.cols - 1);
}

float gather_near_kernel(float* energies, ConstView directions, Vec3 centre, float least_cosine, float wanted,
                         float most_share) {
  const auto within_reach = [&](int c) HWY_ATTR {
    const Vec cosine = hn::MulAdd(all(static_cast<float>(centre.x)), load(directions[0] + c),
                                  hn::MulAdd(all(static_cast<float>(centre.y)), load(directions[1] + c),
                                             all(static_cast<float>(centre.z)) * load(directions[2] + c)));
    const Vec near = hn::Clamp((cosine - all(least_cosine)) * all(1 / (1 - least_cosine)), all(0), all(1));
    return near * near * (all(3) - near - near) * load(energies + c);
  };
  Vec sum = all(0);
  for (int c = 0; c < directions.cols; c += kWidth) sum += within_reach(c);
  const float share = std::min(most_share, wanted / (total(sum) + kTiny));
  for (int c = 0; c < directions.cols; c += kWidth)
    store(hn::NegMulAdd(all(share), within_reach(c), load(energies + c)), energies + c);
  return share * total(sum);
}

}  // namespace sectord::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sectord::simd {

HWY_EXPORT(gather_near_kernel);
HWY_EXPORT(cube_squares_kernel);
HWY_EXPORT(sector_flows_kernel);
HWY_EXPORT(normalise_kernel);
HWY_EXPORT(harmonics_kernel);
HWY_EXPORT(loudest_column_kernel);

Vec3 cube_square_centre(int square) {
  const int face = square / (kCubeSide * kCubeSide);
  const auto coordinate = [](int index) { return (index % kCubeSide + 0.5) * 2 / kCubeSide - 1; };
  std::array<double, 3> point{};
  point[face / 2] = face % 2 == 0 ? 1 : -1;
  point[(face / 2 + 1) % 3] = coordinate(square / kCubeSide);
  point[(face / 2 + 2) % 3] = coordinate(square);
  return normalised({point[0], point[1], point[2]});
}

int cube_square(Vec3 direction) {
  const std::array point{direction.x, direction.y, direction.z};
  int axis = std::abs(point[1]) >= std::abs(point[2]) ? 1 : 2;
  if (std::abs(point[0]) >= std::abs(point[axis])) axis = 0;
  const auto index = [&](int step) {
    const double position = (point[(axis + step) % 3] / std::abs(point[axis]) + 1) * kCubeSide / 2;
    return position > 0 ? std::min(static_cast<int>(position), kCubeSide - 1) : 0;
  };
  return ((2 * axis + (point[axis] < 0 ? 1 : 0)) * kCubeSide + index(1)) * kCubeSide + index(2);
}

void cube_squares(int* squares, ConstView vectors) {
  HWY_DYNAMIC_DISPATCH(cube_squares_kernel)(squares, vectors);
}

void sector_flows(View flows, ConstView beams) { HWY_DYNAMIC_DISPATCH(sector_flows_kernel)(flows, beams); }

void normalise(View vectors) { HWY_DYNAMIC_DISPATCH(normalise_kernel)(vectors); }

void harmonics(View out, ConstView directions) { HWY_DYNAMIC_DISPATCH(harmonics_kernel)(out, directions); }

int loudest_column(ConstView bin) { return HWY_DYNAMIC_DISPATCH(loudest_column_kernel)(bin); }

float gather_near(float* energies, ConstView directions, Vec3 centre, float least_cosine, float wanted,
                  float most_share) {
  return HWY_DYNAMIC_DISPATCH(gather_near_kernel)(energies, directions, centre, least_cosine, wanted,
                                                  most_share);
}

}  // namespace sectord::simd
#endif
