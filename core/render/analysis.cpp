#include "core/render/analysis.hpp"

#include <algorithm>
#include <span>

#include "core/sectors/band_analyser.hpp"

namespace sectord {
namespace {

Arrival arrival(Vec3 intensity, double diffuseness, double energy) {
  return {azimuth_deg(intensity), elevation_deg(intensity), diffuseness, energy};
}

/// The sum of the vectors within 20 degrees of a direction.
Vec3 gathered_near(const std::vector<Vec3>& vectors, Vec3 direction) {
  constexpr double kCosine = 0.94;
  Vec3 sum;
  for (const Vec3 vector : vectors) {
    const double along = dot(vector, direction);
    if (along > 0 && along * along > kCosine * kCosine * dot(vector, vector)) sum += vector;
  }
  return sum;
}

/// Climbs to the densest cluster, starting from each of the longest vectors.
Vec3 strongest_cluster(std::vector<Vec3> vectors) {
  const auto starts = std::min<std::ptrdiff_t>(8, std::ssize(vectors));
  std::ranges::partial_sort(vectors, vectors.begin() + starts, std::greater(),
                            [](Vec3 vector) { return dot(vector, vector); });
  Vec3 strongest;
  for (int i = 0; i < starts; ++i) {
    const Vec3 cluster = gathered_near(vectors, normalised(gathered_near(vectors, normalised(vectors[i]))));
    if (dot(cluster, cluster) > dot(strongest, strongest)) strongest = cluster;
  }
  return strongest;
}

}  // namespace

void AnalysisAverager::add(const AnalysisFrame& frame) {
  const auto bands = std::span(frame.bands).first(frame.band_count);
  if (frame_count_ == 0 || !std::ranges::equal(bands, bands_)) {
    bands_.assign(bands.begin(), bands.end());
    sectors_.assign(bands.empty() ? 0 : bands.back().first_sector + bands.back().sector_count, {});
    frame_count_ = 0;
  }
  for (std::size_t i = 0; i < sectors_.size(); ++i) {
    sectors_[i].intensity += {frame.sectors[i].x, frame.sectors[i].y, frame.sectors[i].z};
    sectors_[i].energy += frame.sectors[i].energy;
  }
  std::vector<SourceReport> sources;
  for (const AnalysisFrame::Source& source : std::span(frame.sources).first(frame.source_count)) {
    const Vec3 direction{source.x, source.y, source.z};
    const auto known = std::ranges::find(sources_, source.id, &SourceReport::id);
    const double before = frame_count_ > 0 && known != sources_.end() ? known->energy : 0;
    sources.push_back({source.id, azimuth_deg(direction), elevation_deg(direction), before + source.energy});
  }
  sources_ = std::move(sources);
  frame_time_ = frame.frame_time;
  ++frame_count_;
}

AnalysisReport AnalysisAverager::take() {
  AnalysisReport report;
  report.frame_time = frame_time_;
  const double to_mean = frame_count_ > 0 ? 1.0 / frame_count_ : 0;
  std::vector<Vec3> direct_flows;
  double diffuse_energy = 0;
  for (const AnalysisFrame::Band& band : bands_) {
    BandReport entry{band.low_hz, band.high_hz, band.order, {}, {}};
    DiffusenessSum sum(band.diffuse_intensity);
    for (const Sum& sector : std::span(sectors_).subspan(band.first_sector, band.sector_count)) {
      const double energy = to_mean * sector.energy;
      const double diffuseness = sum.add(to_mean * sector.intensity, energy);
      entry.sectors.push_back(arrival(sector.intensity, diffuseness, energy));
      direct_flows.push_back((1 - diffuseness) * energy * normalised(sector.intensity));
    }
    entry.total = arrival(sum.intensity(), sum.diffuseness(), sum.energy());
    report.energy += sum.energy();
    diffuse_energy += sum.diffuseness() * sum.energy();
    report.bands.push_back(std::move(entry));
  }
  report.diffuseness = report.energy > 0 ? diffuse_energy / report.energy : 1;
  const Vec3 dominant = strongest_cluster(std::move(direct_flows));
  report.dominant = arrival(dominant, report.diffuseness, length(dominant));
  report.sources = sources_;
  for (SourceReport& source : report.sources) source.energy *= to_mean;
  std::ranges::sort(report.sources, {}, &SourceReport::id);
  frame_count_ = 0;
  return report;
}

}  // namespace sectord
