#include "core/sources/follower.hpp"

#include "core/math/curves.hpp"

namespace sectord {
namespace {

constexpr double kReachDeg = 25;
constexpr double kTalkAveragingMs = 80;
constexpr float kTakeOverRatio = 3;

}  // namespace

int source_near(const TrackedSources& sources, Vec3 direction, double reach_deg) {
  int nearest = -1;
  double cosine = std::cos(radians(reach_deg));
  for (int k = 0; k < kMaxSources; ++k) {
    if (sources[k].id == 0 || dot(sources[k].direction, direction) <= cosine) continue;
    cosine = dot(sources[k].direction, direction);
    nearest = k;
  }
  return nearest;
}

Vec3 Follower::step(Vec3 home, bool follows, const TrackedSources& sources) {
  if (home != home_ || !follows) {
    direction_ = home_ = home;
    id_ = 0;
  }
  if (!follows) return home;
  const auto* const own = std::ranges::find(sources, id_, &TrackedSource::id);
  const int k = id_ != 0 && own != sources.end() ? static_cast<int>(own - sources.begin())
                                                 : source_near(sources, direction_, kReachDeg);
  if (k < 0) return direction_;
  id_ = sources[k].id;
  return direction_ = sources[k].direction;
}

TalkerPicker::TalkerPicker(double hop_ms) : kept_(kept_after(hop_ms, kTalkAveragingMs)) {}

int TalkerPicker::step(const TrackedSources& sources, const PerSource& energies) {
  for (int k = 0; k < kMaxSources; ++k)
    energies_[k] = sources[k].id == 0 ? 0 : std::lerp(energies[k], energies_[k], kept_);
  if (talker_ >= 0 && sources[talker_].id == 0) talker_ = -1;
  const auto* const strongest = std::ranges::max_element(energies_);
  if (*strongest > (talker_ < 0 ? 0 : kTakeOverRatio * energies_[talker_]))
    talker_ = static_cast<int>(strongest - energies_.begin());
  return talker_;
}

}  // namespace sectord
