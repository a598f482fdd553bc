#include "core/sectors/capsule_analyser.hpp"

#include <numeric>

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord {
namespace {

constexpr double kStripHz = 900;
/// Neighbouring bins overlap, so the loudest few speak for a strip.
constexpr int kProbesPerStrip = 2;
constexpr double kAudibleHz = 20000;

/// Fits the capsules' powers with a constant and a slope, so that an uneven spread of them leans no way by
/// itself.
simd::Matrix level_weights(const Array& array) {
  const RealMatrix fit = pseudo_inverse(harmonics_matrix(1, capsule_directions(array)));
  std::vector<Vec3> weights;
  weights.reserve(fit.cols());
  for (int q = 0; q < fit.cols(); ++q)
    weights.push_back(fit.cols() / std::sqrt(3) * Vec3{fit(3, q), fit(1, q), fit(2, q)});
  return direction_rows(weights);
}

float plane_wave_lean(const Array& array, double frequency_hz) {
  const AngularResponse response(array, frequency_hz);
  double lean = 0;
  double energy = 0;
  for (const Vec3 point : spiral_grid(200)) {
    lean += point.z * std::norm(response.at(point.z));
    energy += std::norm(response.at(point.z));
  }
  return static_cast<float>(std::max(lean / energy, 0.05));
}

}  // namespace

CapsuleTables::CapsuleTables(const Array& array, const Framing& framing, const Band& band,
                             double search_to_hz)
    : capsule_rows(level_weights(array)) {
  const int audible = std::clamp(framing.bin_from(kAudibleHz) - band.first_bin, 1, band.bin_count);
  const int count = static_cast<int>(std::ceil(audible * framing.bin_hz() / kStripHz));
  for (int i = 0; i < count; ++i) {
    const int first = i * audible / count;
    const int end = (i + 1) * audible / count;
    const double centre_hz = (band.first_bin + (first + end - 1) / 2.0) * framing.bin_hz();
    Strip& strip = strips.emplace_back();
    strip.first_bin = first;
    strip.bin_count = (i + 1 == count ? band.bin_count : end) - first;
    if (centre_hz <= search_to_hz) {
      strip.search.emplace(array, centre_hz);
    } else {
      strip.plane_wave_lean = plane_wave_lean(array, centre_hz);
    }
  }
}

int CapsuleTables::widest_grid() const {
  int widest = 0;
  for (const Strip& strip : strips) widest = std::max(widest, strip.search ? strip.search->grid_size() : 0);
  return widest;
}

CapsuleAnalyser::CapsuleAnalyser(const CapsuleTables& tables, const MapGrid& grid, int observations)
    : BandAnalyser(grid, 1),
      tables_(tables),
      powers_(2, tables.capsule_rows.cols()),
      spread_(1, grid.centre_rows.cols()),
      mean_(1, powers_.cols()),
      bin_energies_(tables.strips.back().first_bin + tables.strips.back().bin_count) {
  std::fill_n(mean_[0], mean_.cols(), 1 / static_cast<float>(mean_.cols()));
  const int probes = observations * kProbesPerStrip;
  waiting_.assign(tables.strips.size(),
                  {simd::Matrix(2 * probes, 2 * powers_.cols()), std::vector<float>(probes)});
  beams_ = simd::Matrix(2 * probes, tables.widest_grid());
}

void CapsuleAnalyser::observe(simd::ConstView bins) {
  for (std::size_t i = 0; i < waiting_.size(); ++i) {
    const CapsuleTables::Strip& strip = tables_.strips[i];
    if (!strip.search) {
      add_by_levels(bins.bins(strip.first_bin, strip.bin_count), strip.plane_wave_lean);
      continue;
    }
    for (int part = 0; part < kProbesPerStrip; ++part) {
      const int first = part * strip.bin_count / kProbesPerStrip;
      const int end = (part + 1) * strip.bin_count / kProbesPerStrip;
      if (end > first) keep_loudest(waiting_[i], bins.bins(strip.first_bin + first, end - first));
    }
  }
}

void CapsuleAnalyser::keep_loudest(Waiting& waiting, simd::ConstView bins) {
  const std::span energies(bin_energies_.data(), bins.rows / 2);
  simd::bin_energies(energies.data(), bins, mean_[0]);
  const auto loudest = static_cast<int>(std::ranges::max_element(energies) - energies.begin());
  simd::pair_up(waiting.probes.view().bins(waiting.count, 1), bins.bins(loudest, 1));
  waiting.energies[waiting.count++] = std::accumulate(energies.begin(), energies.end(), 0.0F);
}

void CapsuleAnalyser::add_by_levels(simd::ConstView bins, float plane_wave_lean) {
  const simd::View powers = powers_.view().slice(0, 1);
  const simd::View product = powers_.view().slice(1, 1);
  simd::column_dots(powers[0], bins, bins);
  const auto lean_along = [&](int axis) {
    simd::scale_columns(product, powers, tables_.capsule_rows[axis]);
    return simd::sum(product);
  };
  const Vec3 lean{lean_along(0), lean_along(1), lean_along(2)};
  const float energy = simd::sum(powers);
  if (energy <= 0) return;
  const float directness = std::min(static_cast<float>(length(lean)) / energy / plane_wave_lean, 1.0F);
  add(normalised(lean), directness, energy / static_cast<float>(powers.cols));
}

void CapsuleAnalyser::add(Vec3 direction, float directness, float energy) {
  const float direct = directness * energy;
  const simd::View sums = sector_sums();
  sums[simd::kFlowX][0] += direct * static_cast<float>(direction.x);
  sums[simd::kFlowY][0] += direct * static_cast<float>(direction.y);
  sums[simd::kFlowZ][0] += direct * static_cast<float>(direction.z);
  sums[simd::kFlowEnergy][0] += energy;
  // Even in reverberation the best match is often a true reflection, so it keeps a part.
  const float spread = 0.6F * (energy - direct);
  map().add(direction, energy - spread);
  diffuse_energy_ += spread;
}

void CapsuleAnalyser::conclude() {
  for (std::size_t i = 0; i < waiting_.size(); ++i) {
    const std::optional<CapsuleSearch>& search = tables_.strips[i].search;
    Waiting& waiting = waiting_[i];
    if (!search) continue;
    search->steer(beams_.view().bins(0, waiting.count), waiting.probes);
    for (int probe = 0; probe < waiting.count; ++probe) {
      const auto arrival = search->locate(waiting.probes.view().bins(probe, 1), beams_.view().bins(probe, 1));
      add(arrival.direction, arrival.directness, waiting.energies[probe]);
    }
    waiting.count = 0;
  }
  std::fill_n(spread_[0], spread_.cols(), diffuse_energy_ / static_cast<float>(spread_.cols()));
  map().add_spread(spread_[0]);
  diffuse_energy_ = 0;
}

}  // namespace sectord
