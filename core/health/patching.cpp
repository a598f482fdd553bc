#include "core/health/patching.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/health/comparison.hpp"
#include "core/math/decibels.hpp"
#include "core/math/quantile.hpp"

namespace sectord {
namespace {

/// A channel further than this from the median's share of the pressure is faulty, or beside a source.
constexpr double kWidestGainDb = 6;
/// Against the pressure. Any less is rounding.
constexpr double kLeastGradientDb = -60;
/// A misfit below this needs no explanation, and one above the next is none.
constexpr double kNegligibleMisfitDb = -22;
constexpr double kExplainedDb = -12;
/// How much the misfit must fall: by each slip, by all of them, and for one patch to beat another.
constexpr double kSlipGainDb = 1.2;
constexpr double kFindingGainDb = 6;
constexpr double kPreferenceDb = 3;
/// In a larger array a slip is a smaller share of the whole, and the same evidence gains less.
constexpr double kLargeArrayFindingGainDb = 4;
constexpr int kLargeArray = 48;
constexpr int kMostSlips = 3;
constexpr int kRepeatsToFind = 4;
/// Cables and converters carry channels in multiples of this.
constexpr int kBank = 4;
constexpr double kFitLoading = 1e-9;

/// The gradient's three, and one to spare.
constexpr int kComponents = 4;
using Components = std::array<double, kComponents>;

std::vector<int> counting(std::size_t size) {
  std::vector<int> numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

/// Each channel's mean covariance with `channels`, which is its covariance with their mean.
std::vector<double> with_mean_of(const RealMatrix& covariance, const std::vector<int>& channels) {
  std::vector<double> shared(covariance.rows());
  for (int a = 0; a < covariance.rows(); ++a) {
    for (const int b : channels) shared[a] += covariance(a, b) / static_cast<double>(channels.size());
  }
  return shared;
}

/// The first columns of a pivoted Cholesky factor, by channel.
std::vector<Components> main_components(RealMatrix covariance) {
  const std::vector<int> channels = counting(covariance.rows());
  std::vector<Components> components(channels.size());
  for (int k = 0; k < kComponents; ++k) {
    const int pivot = std::ranges::max(channels, {}, [&](int c) { return covariance(c, c); });
    if (covariance(pivot, pivot) < kFitLoading) break;
    for (const int c : channels)
      components[c][k] = covariance(c, pivot) / std::sqrt(covariance(pivot, pivot));
    for (const int a : channels) {
      for (const int b : channels) covariance(a, b) -= components[a][k] * components[b][k];
    }
  }
  return components;
}

/// Makes the coordinates orthonormal over the places, and to a constant, so that a fit is a sum of products.
std::vector<Vec3> orthonormal(std::vector<Vec3> places) {
  std::vector<std::vector<double>> axes{std::vector(places.size(), 1 / std::sqrt(places.size()))};
  for (const auto coordinate : {&Vec3::x, &Vec3::y, &Vec3::z}) {
    std::vector<double> axis(places.size());
    std::ranges::transform(places, axis.begin(), coordinate);
    for (const std::vector<double>& earlier : axes) {
      const double overlap = std::inner_product(axis.begin(), axis.end(), earlier.begin(), 0.0);
      for (std::size_t i = 0; i < axis.size(); ++i) axis[i] -= overlap * earlier[i];
    }
    const double norm = std::sqrt(squared_norm(axis) + kFitLoading);
    for (std::size_t i = 0; i < axis.size(); ++i) places[i].*coordinate = axis[i] /= norm;
    axes.push_back(std::move(axis));
  }
  return places;
}

/// Calls `visit` with each order that is one slip away. `channels` has the channel at each index.
template <typename Visit>
void for_each_slip(const std::vector<int>& order, const std::vector<int>& channels, Visit visit) {
  std::vector<int> slipped;
  const int size = static_cast<int>(order.size());
  for (int first = 0; first < size; ++first) {
    for (int last = first + 1; last < size; ++last) {
      const auto attempt = [&](auto slip) {
        slipped = order;
        slip(slipped.begin() + first, slipped.begin() + last + 1);
        visit(slipped);
      };
      attempt([](auto begin, auto end) { std::iter_swap(begin, end - 1); });
      attempt([](auto begin, auto end) { std::rotate(begin, begin + 1, end); });
      attempt([](auto begin, auto end) { std::rotate(begin, end - 1, end); });
      if (channels[first] % kBank != 0 || (channels[last] + 1) % kBank != 0) continue;
      attempt([](auto begin, auto end) { std::reverse(begin, end); });
      for (int bank = kBank; 2 * bank <= last + 1 - first; bank *= 2)
        attempt([bank](auto begin, auto end) { std::swap_ranges(begin, begin + bank, end - bank); });
    }
  }
}

/// The order, one slip from `order`, in which the places explain most of the components.
std::vector<int> best_slip(const std::vector<int>& order, const std::vector<int>& channels,
                           const std::vector<Vec3>& places, const std::vector<Components>& components) {
  std::vector<int> best = order;
  double most = 0;
  for_each_slip(order, channels, [&](const std::vector<int>& slipped) {
    double explained = 0;
    for (int k = 0; k < kComponents; ++k) {
      Vec3 sum{};
      for (std::size_t i = 0; i < slipped.size(); ++i) sum = sum + components[i][k] * places[slipped[i]];
      explained += dot(sum, sum);
    }
    if (explained <= most) return;
    most = explained;
    best = slipped;
  });
  return best;
}

}  // namespace

std::vector<int> misplaced_channels(const Patch& patch) {
  std::vector<int> channels;
  for (int c = 0; c < std::ssize(patch); ++c) {
    if (patch[c] != c) channels.push_back(c + 1);
  }
  return channels;
}

PatchEvidence::PatchEvidence(const Array& array, const RealMatrix& covariance, const std::vector<int>& faulty)
    : directions_(capsule_directions(array)) {
  std::vector<int> used = counting(directions_.size());
  std::erase_if(used, [&](int c) { return std::ranges::count(faulty, c + 1) > 0; });
  if (is_directional(array) || used.empty()) return;
  std::vector<double> shared = with_mean_of(covariance, used);
  const double usual = quantile(shared, 0.5);
  std::erase_if(used, [&](int c) {
    return !(shared[c] > usual * db_to_gain(-kWidestGainDb) && shared[c] < usual * db_to_gain(kWidestGainDb));
  });
  const int count = static_cast<int>(used.size());
  if (count < kLeastCapsulesToPredict) return;

  shared = with_mean_of(covariance, used);
  double pressure = 0;
  for (const int c : used) pressure += shared[c] / count;
  RealMatrix gradient(count, count);
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b < count; ++b)
      gradient(a, b) = covariance(used[a], used[b]) * pressure / (shared[used[a]] * shared[used[b]]) - 1;
  }
  const double total = trace(gradient);
  if (!std::isfinite(total) || total < count * db_to_power(kLeastGradientDb)) return;
  gradient_ = (1 / total) * gradient;
  used_ = std::move(used);
}

std::vector<Vec3> PatchEvidence::places(const Patch& patch) const {
  std::vector<Vec3> result(used_.size());
  std::ranges::transform(used_, result.begin(),
                         [&](int c) { return directions_[patch.empty() ? c : patch[c]]; });
  return orthonormal(std::move(result));
}

double PatchEvidence::misfit(const std::vector<Vec3>& places) const {
  double explained = 0;
  for (int a = 0; a < gradient_.rows(); ++a) {
    for (int b = 0; b < gradient_.cols(); ++b)
      explained += gradient_(a, b) * (dot(places[a], places[b]) + 1.0 / gradient_.rows());
  }
  return 1 - explained;
}

bool PatchEvidence::prefers(const Patch& patch, const Patch& other) const {
  if (used_.empty()) return false;
  const double other_misfit = misfit(places(other));
  return other_misfit > db_to_power(kNegligibleMisfitDb) &&
         other_misfit > misfit(places(patch)) * db_to_power(kPreferenceDb);
}

Patch PatchEvidence::find_slips() const {
  if (used_.empty()) return {};
  const std::vector<Vec3> right_places = places({});
  const double right_misfit = misfit(right_places);
  const std::vector<Components> components = main_components(gradient_);
  std::vector<int> order = counting(used_.size());
  Patch patch = counting(directions_.size());
  double least = right_misfit;
  for (int slip = 0; slip < kMostSlips && least > db_to_power(kNegligibleMisfitDb); ++slip) {
    order = best_slip(order, used_, right_places, components);
    Patch next = patch;
    for (std::size_t i = 0; i < used_.size(); ++i) next[used_[i]] = used_[order[i]];
    const double next_misfit = misfit(places(next));
    if (next_misfit > least * db_to_power(-kSlipGainDb)) break;
    least = next_misfit;
    patch = std::move(next);
  }
  const double gain_db = std::ssize(used_) < kLargeArray ? kFindingGainDb : kLargeArrayFindingGainDb;
  const bool explained = least < db_to_power(kExplainedDb) && least < right_misfit * db_to_power(-gain_db);
  return explained && !misplaced_channels(patch).empty() ? patch : Patch{};
}

void PatchWatch::add(const PatchEvidence& evidence) {
  if (evidence.prefers({}, found_)) found_.clear();
  if (evidence.prefers({}, suspected_)) suspected_.clear();
  Patch patch = evidence.find_slips();
  if (patch.empty()) return;
  if (suspected_.empty() || evidence.prefers(patch, suspected_)) {
    suspected_ = std::move(patch);
    repeats_ = 0;
  }
  repeats_ = std::min(repeats_ + 1, kRepeatsToFind);
  if (repeats_ == kRepeatsToFind) found_ = suspected_;
}

}  // namespace sectord
