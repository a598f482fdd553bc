#include "io/sofa/unpacker/distances.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <span>

namespace sectord::io::unpacker {
namespace {

/// Smaller steps are the scatter of one distance, as when a head is tracked.
constexpr double kLeastStep = 1.05;
/// A distance covers the directions if it comes this close to this share of them.
constexpr double kReachDeg = 30.5;
constexpr double kCoveredShare = 0.9;
constexpr std::size_t kMostProbes = 500;

bool covers(std::span<const std::size_t> chosen, const std::vector<Vec3>& directions) {
  const double least_cosine = std::cos(radians(kReachDeg));
  const std::size_t probes = std::min(directions.size(), kMostProbes);
  double covered = 0;
  for (std::size_t i = 0; i < probes; ++i) {
    const Vec3 probe = directions[i * directions.size() / probes];
    const auto is_near = [&](std::size_t index) { return dot(directions[index], probe) > least_cosine; };
    covered += std::ranges::any_of(chosen, is_near) ? 1 : 0;
  }
  return covered >= kCoveredShare * static_cast<double>(probes);
}

/// `indices` run from far to near, and so does the result.
std::span<const std::size_t> farthest_covering(std::span<const std::size_t> indices,
                                               const std::vector<Vec3>& places) {
  std::vector<Vec3> directions(places.size());
  std::ranges::transform(places, directions.begin(), normalised);
  std::size_t first = 0;
  for (std::size_t end = 1; end <= indices.size(); ++end) {
    if (end < indices.size() && length(places[indices[end - 1]]) < kLeastStep * length(places[indices[end]]))
      continue;
    if (const auto shell = indices.subspan(first, end - first); covers(shell, directions)) return shell;
    first = end;
  }
  return indices;
}

/// The same for directions within about a third of a degree.
std::array<long, 3> cell_of(Vec3 place) {
  const Vec3 scaled = 200 * normalised(place);
  return {std::lround(scaled.x), std::lround(scaled.y), std::lround(scaled.z)};
}

}  // namespace

std::vector<std::size_t> at_one_distance(const std::vector<Vec3>& places) {
  std::vector<std::size_t> indices(places.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::ranges::stable_sort(indices, std::greater(), [&](std::size_t index) { return length(places[index]); });
  std::map<std::array<long, 3>, double> farthest_m;
  std::vector<std::size_t> kept;
  for (const std::size_t index : farthest_covering(indices, places)) {
    const double distance_m = length(places[index]);
    if (distance_m > 0.999 * farthest_m.emplace(cell_of(places[index]), distance_m).first->second)
      kept.push_back(index);
  }
  std::ranges::sort(kept);
  return kept;
}

}  // namespace sectord::io::unpacker
