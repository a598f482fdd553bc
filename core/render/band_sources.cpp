#include "core/render/band_sources.hpp"

#include <utility>

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

/// Of the way to the tracker's newest directions, each hop. It smooths their steps.
constexpr float kPanStep = 0.13F;

}  // namespace

BandSources::BandSources(const Plan& plan, const BandPlan& band, const SourceScene& scene)
    : band_(band),
      scene_(scene),
      history_(2 * band.band.bin_count * (plan.timing.lookahead_hops + 1), kMaxSources),
      pans_(kMaxSources, plan.mix_columns()),
      sounding_bins_(plan.timing.lookahead_hops + 1) {
  separators_.reserve(band.zones.size());
  for (const Zone& zone : band.zones) separators_.emplace_back(zone, scene.workspace, plan.framing.hop_ms());
}

void BandSources::set_share(float share) {
  share_ = share;
  for (Separator& separator : separators_) separator.set_share(share);
}

void BandSources::separate(simd::View frame, float mobility, bool shut, const BandSources* leader) {
  const simd::View signals = history_.view().bins(slot_ * band_.band.bin_count, band_.band.bin_count);
  int& sounding = sounding_bins_[slot_];
  std::fill(signals[0], signals[2 * std::exchange(sounding, 0)], 0.0F);
  const Separator::Restraint restraint{mobility, shut,
                                       leader != nullptr ? leader->separators_.data() : nullptr};
  for (std::size_t i = 0; i < separators_.size(); ++i) {
    const Zone& zone = band_.zones[i];
    if (separators_[i].process(frame.bins(zone.first_bin, zone.bin_count),
                               signals.bins(zone.first_bin, zone.bin_count), scene_.sources, restraint))
      sounding = zone.first_bin + zone.bin_count;
  }
  slot_ = (slot_ + 1) % static_cast<int>(sounding_bins_.size());
  for (int k = 0; k < kMaxSources; ++k) {
    const TrackedSource& source = scene_.sources[k];
    if (source.presence == 0 || source.id == ids_[k] || mobility < 1) continue;
    // A new source starts in its place, before any of it is taken out.
    simd::scale(pans_.view().slice(k, 1), 1, scene_.pans.rows().slice(k, 1));
    ids_[k] = source.id;
  }
  for (int k = used_; k < kMaxSources; ++k) used_ = scene_.sources[k].presence > 0 ? k + 1 : used_;
  const float step = std::max(kPanStep * (leader != nullptr ? 1 : mobility), scene_.pans.urge());
  simd::combine(pans_.view().slice(0, used_), 1 - step, pans_, step,
                leader != nullptr ? leader->pans_.view() : scene_.pans.rows());
}

void BandSources::add_to(simd::View outputs) const {
  if (const int bins = sounding_bins_[slot_]; bins > 0) {
    simd::multiply(outputs.bins(0, bins), history_.view().bins(slot_ * band_.band.bin_count, bins),
                   pans_.view().slice(0, used_), 1);
  }
}

void BandSources::report(PerSource& energies, std::span<AnalysisFrame::Sector> sectors,
                         const simd::Matrix* beams) const {
  const simd::View pressures = scene_.sector_gains.columns(0, static_cast<int>(sectors.size()));
  for (int k = 0; k < used_; ++k) {
    float taken = 0;
    for (const Separator& separator : separators_) {
      energies[k] += separator.energies()[k];
      taken += separator.taken() * separator.energies()[k];
    }
    if (taken == 0) continue;
    if (beams != nullptr) simd::multiply(pressures, scene_.workspace.harmonics.view().slice(k, 1), *beams);
    const Vec3 direction = scene_.sources[k].direction;
    for (std::size_t j = 0; j < sectors.size(); ++j) {
      const float energy = taken * (beams != nullptr ? pressures[0][j] * pressures[0][j] : 1);
      sectors[j].x += energy * static_cast<float>(direction.x);
      sectors[j].y += energy * static_cast<float>(direction.y);
      sectors[j].z += energy * static_cast<float>(direction.z);
      sectors[j].energy += energy;
    }
  }
}

PerSource BandSources::left_shares() const {
  PerSource shares{};
  float level = 1e-30F;
  for (const Separator& separator : separators_) {
    for (int k = 0; k < used_; ++k) shares[k] += (1 - separator.taken()) * separator.energies()[k];
    level += separator.level();
  }
  for (int k = 0; k < used_; ++k) shares[k] *= share_ * scene_.sources[k].trust / level;
  return shares;
}

bool BandSources::is_moving() const {
  // A track that creeps onto a note a few degrees aside is slower than this.
  constexpr double kSlowestRadPerS = radians(12);
  float excess = 0;
  for (const Separator& separator : separators_) excess -= separator.level() / 2;
  for (int k = 0; k < used_; ++k) {
    if (length(scene_.sources[k].velocity) < kSlowestRadPerS) continue;
    for (const Separator& separator : separators_) excess += separator.energies()[k];
  }
  return excess > 0;
}

float BandSources::calm() const {
  float calm = 0;
  float level = 1e-30F;
  for (const Separator& separator : separators_) {
    calm += separator.level() * separator.calm();
    level += separator.level();
  }
  return calm / level;
}

}  // namespace sectord
