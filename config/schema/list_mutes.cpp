#include "config/schema/list_mutes.hpp"

#include <algorithm>

namespace sectord::config {
namespace {

using google::protobuf::RepeatedPtrField;

template <typename Item>
bool same_but_for_mute(Item one, const Item& other) {
  one.set_mute(other.mute());
  return differing_keys(one, other).empty();
}

/// The one in `list` that stands for `items[index]`. Items move up when an earlier one is removed.
template <typename Item>
const Item* counterpart(const RepeatedPtrField<Item>& items, int index, const RepeatedPtrField<Item>& list) {
  const Item* in_place = index < list.size() ? &list[index] : nullptr;
  const auto is_same = [&](const Item& item) { return same_but_for_mute(item, items[index]); };
  if (in_place != nullptr && (list.size() == items.size() || is_same(*in_place))) return in_place;
  const auto moved = std::find_if(list.begin(), list.end(), is_same);
  if (moved != list.end()) return &*moved;
  const auto is_in_place = [&](const Item& item) { return same_but_for_mute(item, *in_place); };
  return in_place != nullptr && std::none_of(items.begin(), items.end(), is_in_place) ? in_place : nullptr;
}

template <typename Item>
void keep_mutes(RepeatedPtrField<Item>& next, const RepeatedPtrField<Item>& origin,
                const RepeatedPtrField<Item>& present) {
  for (int i = 0; i < next.size(); ++i) {
    const Item* now = counterpart(next, i, present);
    if (now == nullptr || now->mute() == next[i].mute()) continue;
    const Item* earlier = counterpart(next, i, origin);
    if (now->mute() || (earlier != nullptr && earlier->mute())) next[i].set_mute(now->mute());
  }
}

template <typename Item>
bool only_mutes_differ(const RepeatedPtrField<Item>& one, const RepeatedPtrField<Item>& other) {
  return std::equal(one.begin(), one.end(), other.begin(), other.end(), same_but_for_mute<Item>);
}

}  // namespace

void drop_lists_only_muted(Keys& keys, const v1::Settings& before, const v1::Settings& after) {
  if (only_mutes_differ(before.spots(), after.spots())) keys.erase("spots");
  if (only_mutes_differ(before.beams(), after.beams())) keys.erase("beams");
}

v1::Settings with_list_mutes_kept(v1::Settings next, const v1::Settings& origin,
                                  const v1::Settings& present) {
  keep_mutes(*next.mutable_spots(), origin.spots(), present.spots());
  keep_mutes(*next.mutable_beams(), origin.beams(), present.beams());
  return next;
}

}  // namespace sectord::config
