#pragma once

#include <cstdint>
#include <vector>

#include "core/sphere/direction_kernels.hpp"

namespace sectord {

/// Directions as the kernels take them: x, y and z in three rows.
[[nodiscard]] simd::Matrix direction_rows(const std::vector<Vec3>& directions);

/// Cells of equal area on the sphere, alike on the left and the right.
struct MapGrid {
  /// `cell_count` is even.
  explicit MapGrid(int cell_count);

  std::vector<Vec3> centres;
  simd::Matrix centre_rows;
  std::vector<std::uint16_t> cell_of_square;
};

/// Where a band's energy has lately come from. Each cell keeps the mean direction of what fell into it, so
/// the grid limits how many sources are told apart, but no source is moved to a grid point.
class EnergyMap {
 public:
  explicit EnergyMap(const MapGrid& grid);

  [[nodiscard]] int cell_count() const { return sums_.cols(); }

  void add(Vec3 direction, float energy);

  /// Adds the directional part of each flow.
  void add_flows(simd::ConstView flows, int* scratch_squares);

  /// Adds an energy to every cell, from the cell's centre.
  void add_spread(const float* energies);

  /// Unit vectors, in three rows.
  void directions(simd::View out) const;
  [[nodiscard]] const float* energies() const { return sums_[simd::kFlowLength]; }
  [[nodiscard]] float total_energy() const;

  void scale(float gain);
  void scale_cells(const float* gains);

 private:
  const MapGrid& grid_;
  simd::Matrix sums_;
};

}  // namespace sectord
