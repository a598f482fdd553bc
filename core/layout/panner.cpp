#include "core/layout/panner.hpp"

#include <algorithm>
#include <map>

#include "core/sphere/direction_kernels.hpp"

namespace sectord {
namespace {

constexpr double kGreatestPull = radians(4);
/// Below this raw gain a corner leans less, or it would set in as steeply as a square root.
constexpr double kFullLeanGain = 0.08;

std::array<double, 3> dots(const std::array<Vec3, 3>& duals, Vec3 direction) {
  return {dot(duals[0], direction), dot(duals[1], direction), dot(duals[2], direction)};
}

}  // namespace

Panner::Panner(const std::vector<Vec3>& loudspeakers)
    : mesh_(triangulate(loudspeakers)),
      vertex_overlap_(mesh_.folding * transposed(mesh_.folding)),
      triangles_(mesh_.triangles.size()) {
  std::map<std::pair<int, int>, int> triangle_by_edge;
  const auto edge = [&](int triangle, int corner) {
    return std::pair(mesh_.triangles[triangle][(corner + 1) % 3],
                     mesh_.triangles[triangle][(corner + 2) % 3]);
  };
  const int count = static_cast<int>(triangles_.size());
  for (int i = 0; i < 3 * count; ++i) triangle_by_edge[edge(i / 3, i % 3)] = i / 3;
  for (int i = 0; i < 3 * count; ++i) {
    const auto [from, to] = edge(i / 3, i % 3);
    const Vec3 normal = cross(mesh_.vertices[from], mesh_.vertices[to]);
    triangles_[i / 3].duals[i % 3] =
        (1 / dot(normal, mesh_.vertices[mesh_.triangles[i / 3][i % 3]])) * normal;
    triangles_[i / 3].neighbours[i % 3] = triangle_by_edge.at({to, from});
  }
  for (int square = 0, triangle = 0; square < simd::kCubeSquares; ++square) {
    const Vec3 centre = simd::cube_square_centre(square);
    triangle = find_triangle(centre, triangle);
    square_triangles_.push_back(triangle);
    square_pans_.push_back(pan_within(triangle, centre));
  }
}

int Panner::find_triangle(Vec3 direction, int start) const {
  int triangle = start;
  for (std::size_t step = 0; step < triangles_.size(); ++step) {
    const std::array gains = dots(triangles_[triangle].duals, direction);
    const auto* least = std::ranges::min_element(gains);
    if (!(*least < -1e-9)) return triangle;
    triangle = triangles_[triangle].neighbours[least - gains.begin()];
  }
  // A walk can go in circles, as the faces' centres make the mesh not quite convex.
  const auto least_gain = [&](const Triangle& other) {
    return std::ranges::min(dots(other.duals, direction));
  };
  return static_cast<int>(std::ranges::max_element(triangles_, {}, least_gain) - triangles_.begin());
}

Panner::Pan Panner::pan_within(int triangle, Vec3 direction) const {
  const std::array<int, 3>& corners = mesh_.triangles[triangle];
  std::array gains = dots(triangles_[triangle].duals, direction);
  for (double& gain : gains) gain = std::max(gain, 0.0);
  // The energy vector, as weights on the corners. What a centre feeds to the other two adds to their own
  // gains.
  const double centre_gain = mesh_.centre_gains[triangle];
  const double centre_weight = centre_gain > 0 ? centre_gain : 1;
  const double fed = centre_gain * gains[0];
  std::array weights{centre_weight * gains[0] * gains[0], gains[1] * (gains[1] + 2 * fed),
                     gains[2] * (gains[2] + 2 * fed)};
  Vec3 energy_vector;
  double in_gap = 0;
  for (int i = 0; i < 3; ++i) {
    energy_vector += weights[i] * mesh_.vertices[corners[i]];
    in_gap += mesh_.gap_shares[corners[i]] * gains[i];
  }
  // Weights in proportion to the raw gains add `direction` itself to the energy vector.
  const double excess =
      length(cross(energy_vector, direction)) / kGreatestPull - dot(energy_vector, direction);
  // There is no direction to hold where loudspeakers are missing.
  const double lean = std::max(excess, 0.0) * std::max(1 - 4 * in_gap, 0.0);
  for (int i = 0; i < 3; ++i) weights[i] += lean * gains[i] * std::min(gains[i] / kFullLeanGain, 1.0);
  gains[0] = std::sqrt(weights[0] / centre_weight);
  const double leaning_fed = centre_gain * gains[0];
  for (int i = 1; i < 3; ++i) gains[i] = std::sqrt(weights[i] + leaning_fed * leaning_fed) - leaning_fed;

  double energy = 1e-30;
  for (int i = 0; i < 9; ++i)
    energy += gains[i / 3] * gains[i % 3] * vertex_overlap_(corners[i / 3], corners[i % 3]);
  Pan pan{};
  for (int i = 0; i < 3; ++i) {
    pan.rows[i] = corners[i];
    pan.gains[i] = static_cast<float>(gains[i] / std::sqrt(energy));
  }
  return pan;
}

Panner::Pan Panner::pan(Vec3 direction) const {
  return pan_within(find_triangle(direction, square_triangles_[simd::cube_square(direction)]), direction);
}

std::vector<double> Panner::gains(Vec3 direction) const {
  const Pan on_mesh = pan(direction);
  std::vector<double> result(speaker_count());
  for (int i = 0; i < 3; ++i) {
    for (int l = 0; l < speaker_count(); ++l)
      result[l] += on_mesh.gains[i] * mesh_.folding(on_mesh.rows[i], l);
  }
  return result;
}

}  // namespace sectord
