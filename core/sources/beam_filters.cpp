#include "core/sources/beam_filters.hpp"

#include <numeric>
#include <utility>

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

constexpr int kDesignHops = 16;
constexpr double kRoomAveragingMs = 500;

}  // namespace

BeamFilters::BeamFilters(const Zone& zone, const BeamScene& scene, int phase, double hop_ms)
    : zone_(zone),
      scene_(scene),
      nulls_(zone, scene.of_sources, hop_ms),
      filters_(zone.errors.cols(), zone.parts() * scene.beam_count),
      step_(filters_),
      kept_(kept_after(kDesignHops * hop_ms, kRoomAveragingMs)),
      phase_(phase % kDesignHops) {}

// With the sources' waves A and Wiener filters F, and the noise N, the beam for a wave a is (a - A F a) / N.
void BeamFilters::design(const Separator& separator) {
  energy_ = std::lerp(separator.level(), energy_, kept_);
  diffuse_energy_ =
      std::lerp(std::min(separator.diffuse(), 1.0F) * separator.level(), diffuse_energy_, kept_);
  const float diffuse = energy_ > 0 ? diffuse_energy_ / energy_ : 1;
  PerSource powers;
  powers.fill(1);
  nulls_.design(scene_.sources, powers, diffuse, 1);

  SeparationWorkspace& scratch = scene_.of_aims;
  const int width = filters_.rows();
  const int rows = filters_.cols();
  const simd::View waves = corner(scratch.waves, rows, width);
  const simd::View beams = corner(scratch.weighted, rows, width);
  nulls_.steer(waves, scene_.aims, scratch);
  simd::scale(beams, -1, waves);
  if (const int parts = zone_.parts() * nulls_.used(); parts > 0) {
    const simd::View found = corner(scratch.inverse, rows, parts);
    simd::multiply(found, waves, nulls_.filters());
    simd::multiply(beams, found, corner(scene_.of_sources.waves, parts, width), 1);
  }
  for (int c = 0; c < width; ++c) scratch.trusts[0][c] = 1 / (zone_.errors[0][c] + diffuse);
  simd::scale_columns(beams, beams, scratch.trusts[0]);
  for (int row = 0; row < rows; ++row) {
    const float passed = std::inner_product(beams[row], beams[row] + width, waves[row], 0.0F);
    simd::scale(beams.slice(row, 1), 1 / passed, beams.slice(row, 1));
  }
  simd::transpose(step_, beams);
  if (!std::isfinite(simd::sum_of_squares(step_))) return step_.clear();
  if (!std::exchange(is_designed_, true)) simd::scale(filters_, 1, step_);
  simd::combine(step_, 1.0F / kDesignHops, step_, -1.0F / kDesignHops, filters_);
}

void BeamFilters::process(simd::View beams, float* levels, simd::ConstView frame,
                          const Separator& separator) {
  if (phase_ == 0 || !is_designed_) design(separator);
  phase_ = (phase_ + 1) % kDesignHops;
  simd::combine(filters_, 1, filters_, 1, step_);
  simd::bin_energies(levels, frame, nulls_.weights()[0]);
  const simd::ConstView rows = zone_.rows_of(frame);
  const simd::View found = corner(scene_.of_aims.signals, rows.rows, filters_.cols());
  simd::multiply(found, rows, filters_);
  for (int beam = 0; beam < scene_.beam_count; ++beam) zone_.write(beams, beam, 1, found);
}

}  // namespace sectord
