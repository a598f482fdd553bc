#pragma once

#include <optional>
#include <vector>

#include "core/bands/band_edges.hpp"
#include "core/sectors/band_analyser.hpp"
#include "core/sectors/capsule_search.hpp"

namespace sectord {

/// What the analysis of one band above aliasing needs, in strips narrow enough to share one array response.
struct CapsuleTables {
  /// Strips up to `search_to_hz` are searched by phase. Above it, real capsules stray too far from the model,
  /// and the direction comes from their levels alone (Politis et al. 2015, eq. 38).
  CapsuleTables(const Array& array, const Framing& framing, const Band& band, double search_to_hz);

  struct Strip {
    int first_bin = 0;  ///< Within the band.
    int bin_count = 0;
    std::optional<CapsuleSearch> search;
    float plane_wave_lean = 1;  ///< The length of a plane wave's level vector, over its energy.
  };

  /// 0 if no strip is searched.
  [[nodiscard]] int widest_grid() const;

  std::vector<Strip> strips;
  simd::Matrix capsule_rows;  ///< Three rows; on an even array, their directions.
};

/// The extension above aliasing, as a single sector. The capsules are equalised for a diffuse field.
class CapsuleAnalyser final : public BandAnalyser {
 public:
  /// At most `observations` frames come between two conclusions.
  CapsuleAnalyser(const CapsuleTables& tables, const MapGrid& grid, int observations);

  void observe(simd::ConstView bins) override;
  void conclude() override;

 private:
  /// The loudest bins of a strip, kept so that its steering table is read once for all of them.
  struct Waiting {
    simd::Matrix probes;
    std::vector<float> energies;
    int count = 0;
  };

  void keep_loudest(Waiting& waiting, simd::ConstView bins);
  void add_by_levels(simd::ConstView bins, float plane_wave_lean);
  void add(Vec3 direction, float directness, float energy);

  const CapsuleTables& tables_;
  std::vector<Waiting> waiting_;
  simd::Matrix beams_, powers_, spread_, mean_;
  std::vector<float> bin_energies_;
  float diffuse_energy_ = 0;
};

}  // namespace sectord
