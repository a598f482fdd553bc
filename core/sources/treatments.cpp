#include "core/sources/treatments.hpp"

#include "core/math/curves.hpp"
#include "core/math/decibels.hpp"

namespace sectord {
namespace {

constexpr double kQuickMs = 15;
constexpr double kSlowMs = 400;
/// Within 15 degrees sound is a source's own, and beyond 40 it is not.
constexpr float kOwnCosine = 0.966F;
constexpr float kFurthestCosine = 0.766F;

/// Returns whether it has moved.
bool approach(float& value, float goal, float step) {
  if (value == goal) return false;
  value = std::abs(goal - value) < 1e-3F ? goal : std::lerp(value, goal, step);
  return true;
}

}  // namespace

Treatments::Treatments(double hop_ms)
    : quick_(1 - kept_after(hop_ms, kQuickMs)), slow_(1 - kept_after(hop_ms, kSlowMs)) {}

bool Treatments::step(std::span<const SourceGain> wanted, const TrackedSources& sources) {
  if (wanted.empty() && !any_) return false;
  const bool has_solo = std::ranges::any_of(wanted, [&](const SourceGain& each) {
    return each.solo && each.id != 0 && std::ranges::count(sources, each.id, &TrackedSource::id) > 0;
  });
  const auto beside = static_cast<float>(has_solo ? db_to_gain(kBesideSoloDb) : 1);
  // What a solo has hidden comes back slowly, since it ends by itself.
  const bool is_returning = beside > rest_gain_;
  bool has_moved = approach(rest_gain_, beside, is_returning ? slow_ : quick_);
  any_ = rest_gain_ != 1;
  greatest_power_ = 1;
  for (int k = 0; k < kMaxSources; ++k) {
    Slot& slot = slots_[k];
    const std::uint32_t id = sources[k].id;
    if (id != 0 && id != slot.id) slot = {id, rest_gain_};
    if (id != 0) slot.direction = sources[k].direction;
    const auto own = id != 0 ? std::ranges::find(wanted, id, &SourceGain::id) : wanted.end();
    const SourceGain goal = own != wanted.end() ? *own : SourceGain();
    const float gain = static_cast<float>(db_to_gain(std::min(goal.gain_db, kGreatestSourceGainDb))) *
                       (goal.solo ? 1 : beside);
    const float step = id == 0 || (is_returning && gain > slot.gain) ? slow_ : quick_;
    has_moved |= approach(slot.gain, gain, step);
    if (goal.place && slot.place != *goal.place) {
      const bool arrives = slot.moved == 0 || length(*goal.place - slot.place) < 1e-3;
      slot.place = arrives ? *goal.place : slot.place + quick_ * (*goal.place - slot.place);
      has_moved = true;
    }
    has_moved |= approach(slot.moved, goal.place ? 1 : 0, step);
    // Or it would claim the sound of a source that comes to its place.
    if (id == 0 && slot.gain == gain && slot.moved == 0) slot.direction = {};
    any_ = any_ || slot.gain != 1 || slot.moved > 0;
    greatest_power_ = std::max(greatest_power_, slot.gain * slot.gain);
  }
  return has_moved;
}

Vec3 Treatments::played(int source, Vec3 direction) const {
  const Slot& slot = slots_[source];
  if (slot.moved == 0) return direction;
  const Vec3 overhead{0, 0, 1e-6};  // The way to the opposite side.
  return normalised(direction + slot.moved * (slot.place - direction) + overhead);
}

float Treatments::treat(Vec3& direction) const {
  const auto* const nearest =
      std::ranges::max_element(slots_, {}, [&](const Slot& slot) { return dot(slot.direction, direction); });
  const float share =
      smooth_step(static_cast<float>(dot(nearest->direction, direction)), kFurthestCosine, kOwnCosine);
  if (share > 0 && nearest->moved > 0) {
    const Vec3 goal = played(static_cast<int>(nearest - slots_.begin()), nearest->direction);
    direction = normalised(direction + share * (goal - direction) + Vec3{0, 0, 1e-6});
  }
  return rest_gain_ + share * (nearest->gain - rest_gain_);
}

}  // namespace sectord
