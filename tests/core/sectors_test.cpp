#include <gtest/gtest.h>

#include "core/plan/front_end.hpp"
#include "core/plan/orders.hpp"
#include "core/sectors/map_fit.hpp"
#include "core/sectors/sector_analyser.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord {
namespace {

TEST(Sectors, MatchPolitisTable1) {
  const std::vector<std::pair<int, double>> table{
      {1, 1.0}, {4, 3.0 / 4}, {12, 5.0 / 12}, {24, 7.0 / 24}, {36, 1.0 / 4}};
  for (int order = 1; order <= 5; ++order) {
    const SectorDesign design = design_sectors(order, Pattern::kCardioid);
    EXPECT_EQ(design.centres.size(), table[order - 1].first);
    EXPECT_NEAR(design.energy_factor, table[order - 1].second, 1e-12);
  }
}

TEST(Sectors, AllPointAtAPlaneWaveAndShareItsEnergy) {  // Politis eq. 26 and 27
  const Vec3 source = unit_vector(-113, 27);
  const MapGrid grid(64);
  for (const Pattern pattern : {Pattern::kMaxRe, Pattern::kCardioid, Pattern::kMaxDi}) {
    for (int order = 1; order <= kMaxOrder; ++order) {
      const SectorDesign design = design_sectors(order, pattern);
      const SectorTables tables(design, grid);
      SectorAnalyser analyser(tables, grid);
      simd::Matrix bin(2, harmonic_count(order));
      const std::vector<double> gains = harmonics_n3d(order, source);
      for (int k = 0; k < bin.cols(); ++k) {
        bin[0][k] = 0.6 * gains[k];
        bin[1][k] = -0.8 * gains[k];
      }
      analyser.observe(bin);
      analyser.conclude();
      const simd::ConstView flows = analyser.sectors();
      double total = 0;
      for (int j = 0; j < flows.cols; ++j) {
        const double energy =
            design.energy_factor * std::pow(pattern_gain(design.weights, dot(source, design.centres[j])), 2);
        EXPECT_NEAR(flows[simd::kFlowEnergy][j], energy, 1e-5);
        EXPECT_LT(length(Vec3{flows[0][j], flows[1][j], flows[2][j]} - energy * source), 1e-5);
        total += flows[simd::kFlowEnergy][j];
      }
      EXPECT_NEAR(total, 1, 1e-5);
    }
  }
}

TEST(Sectors, TheFitTakesEnergyFromWhereNothingPlays) {
  const std::vector sources{unit_vector(30, 0), unit_vector(-30, 0)};
  const MapGrid grid(96);
  EnergyMap map(grid);
  for (const Vec3 direction : {sources[0], sources[1], unit_vector(0, 0)}) map.add(direction, 1);
  const RealMatrix waves = harmonics_matrix(2, sources);
  const simd::Matrix covariance = to_float(0.5 * (transposed(waves) * waves));
  simd::Matrix directions(3, map.cell_count());
  map.directions(directions);
  MapFit fit(2, map.cell_count());
  for (int step = 0; step < 3; ++step) fit.step(map, directions, covariance);
  const auto energy_at = [&](Vec3 direction) {
    return map.energies()[grid.cell_of_square[simd::cube_square(direction)]];
  };
  EXPECT_NEAR(energy_at(sources[0]), 1.5, 0.05);
  EXPECT_NEAR(energy_at(sources[1]), 1.5, 0.05);
  EXPECT_LT(energy_at(unit_vector(0, 0)), 0.05);
}

std::vector<std::pair<int, long>> starts(const RenderSettings& settings) {
  std::vector<std::pair<int, long>> result;
  for (const OrderRange& range :
       order_ranges(settings, FrontEnd(settings, Framing::at_rate(48000)).onsets_hz, 6000))
    result.emplace_back(range.order, std::lround(range.from_hz));
  return result;
}

TEST(Sectors, OrdersFollowTheNoiseBoostAndTheCaps) {
  using Starts = std::vector<std::pair<int, long>>;
  RenderSettings settings;
  EXPECT_EQ(starts(settings), (Starts{{1, 0}, {2, 521}, {3, 1349}, {4, 2347}}));
  settings.noise_boost_db = 10;
  settings.sector_order = 3;
  EXPECT_EQ(starts(settings), (Starts{{1, 0}, {2, 934}, {3, 2018}}));
  settings.sector_orders = {{1, 1500, 2500}, {4, 3000, 5000}};
  EXPECT_EQ(starts(settings), (Starts{{1, 0}, {2, 934}, {1, 1500}, {3, 2500}, {4, 3215}, {3, 5000}}));
}

}  // namespace
}  // namespace sectord
