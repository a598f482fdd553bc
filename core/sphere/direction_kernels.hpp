#pragma once

#include "core/simd/matrix.hpp"
#include "core/sphere/direction.hpp"

/// Kernels on many directions at once, one to a column.
namespace sectord::simd {

/// The rows of a matrix of flows. The vector points at the source, and is as long as the energy if that is a
/// single plane wave.
enum FlowRow { kFlowX, kFlowY, kFlowZ, kFlowLength, kFlowEnergy, kFlowRows };

/// Tables by direction are laid out on the faces of a cube, which a vector finds without trigonometry.
inline constexpr int kCubeSide = 32;
inline constexpr int kCubeSquares = 6 * kCubeSide * kCubeSide;

[[nodiscard]] Vec3 cube_square_centre(int square);
[[nodiscard]] int cube_square(Vec3 direction);

/// The same for the vectors in the first three rows, of any length.
void cube_squares(int* squares, ConstView vectors);

/// Intensity and energy of one bin (Politis et al. 2015, eq. 14 and 15). `beams` holds the sectors' pressures
/// and then their three velocities, each group padded.
void sector_flows(View flows, ConstView beams);

/// Scales the vectors in the first three rows to length 1; the zero vector stays.
void normalise(View vectors);

/// N3D harmonics of unit vectors, one harmonic to a row.
void harmonics(View out, ConstView directions);

/// Takes energy from the cells around `centre`: the more, the nearer they are, and none beyond
/// `least_cosine`. It takes `wanted` in all, but at most `most_share` of any cell, and returns how much it
/// took.
float gather_near(float* energies, ConstView directions, Vec3 centre, float least_cosine, float wanted,
                  float most_share);

/// The column in which the two rows of one bin have the greatest magnitude.
[[nodiscard]] int loudest_column(ConstView bin);

}  // namespace sectord::simd
