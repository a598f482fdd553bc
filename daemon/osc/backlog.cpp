#include "daemon/osc/backlog.hpp"

#include <algorithm>
#include <limits>

namespace sectord::osc {
namespace {

constexpr std::size_t kMostWaitingEdits = 4096;
constexpr std::size_t kMostWaitingSteps = 512;
/// More than the latest, in case the service refuses that.
constexpr int kMostAlike = 6;

std::size_t likeness_of(const Step& step) {
  std::string text = step.scene.value_or("") + ' ' + std::to_string(step.fade_s.value_or(0));
  for (const Edit& edit : step.edits) text += edit.key.address();
  return std::hash<std::string>()(text);
}

/// Each of these counts, as it moves on from where the last has left the show.
bool is_relative(const Step& step) {
  return step.scene == "" || step.request || std::ranges::any_of(step.edits, [](const Edit& edit) {
           return edit.values.empty() && edit.key.has_place();
         });
}

void put(std::vector<Edit>& edits, const Edit& edit) {
  std::erase_if(edits, [&](const Edit& other) { return other.key == edit.key; });
  edits.push_back(edit);
}

bool touches(const std::vector<Edit>& edits, const Key& key) {
  return std::ranges::any_of(edits, [&](const Edit& edit) { return edit.key.covers(key); });
}

}  // namespace

std::uint64_t Backlog::Queue::oldest() const {
  std::uint64_t number = std::numeric_limits<std::uint64_t>::max();
  for (const auto* entries : {&begun, &waiting}) {
    if (!entries->empty()) number = std::min(number, entries->front().number);
  }
  return number;
}

bool Backlog::is_idle() const { return has_ended_all_up_to(added_); }

bool Backlog::has_ended_all_up_to(std::uint64_t number) const {
  return std::ranges::all_of(lanes_, [number](const Queue& lane) { return lane.oldest() > number; });
}

bool Backlog::has_repair() const {
  return !lanes_[kRest].waiting.empty() && lanes_[kRest].waiting.front().repair;
}

bool Backlog::add(const Step& step, const std::string& sender, const v1::Settings& present) {
  const bool idle = is_idle();
  ++added_;
  const auto is_urgent = [&](const Edit& edit) {
    return edit.mutes() || (step.fade_s.value_or(0) == 0 && can_overtake(edit, present));
  };
  // A bundle stays one update. If it has to wait, it sends its mutes ahead.
  const bool wholly =
      step.is_edits() && (step.edits.size() == 1 || !idle) && std::ranges::all_of(step.edits, is_urgent);
  for (auto edit = step.edits.begin(); edit != step.edits.end(); ++edit) {
    if (!wholly && (idle || !edit->mutes())) continue;
    const auto replaces = [&](const Edit& later) { return later.key.covers(edit->key); };
    if (std::none_of(edit + 1, step.edits.end(), replaces)) overtake(*edit, sender);
  }
  return wholly || line_up(step, sender);
}

bool Backlog::can_overtake(const Edit& edit, const v1::Settings& present) const {
  if (!edit.cuts(present)) return false;
  // A place means another item once an earlier one has been removed.
  const auto removes = [&](const Entry& entry) {
    return std::ranges::any_of(entry.step.edits, [&](const Edit& other) {
      return other.values.empty() && other.key.parts.front().field == edit.key.parts.front().field;
    });
  };
  const Queue& rest = lanes_[kRest];
  return !edit.key.has_place() ||
         (std::ranges::none_of(rest.waiting, removes) && std::ranges::none_of(rest.begun, removes));
}

void Backlog::overtake(const Edit& edit, const std::string& sender) {
  // A scene may hold the key, and a call that has begun may be past stopping.
  const auto amend = [&](Entry& older, bool begun) {
    const bool touched = touches(older.step.edits, edit.key);
    if (touched) put(older.step.edits, edit);
    const bool scene_holds_it = older.step.scene && (!edit.mutes() || edit.key.has_place());
    if ((touched && begun) || scene_holds_it) put(older.repeat_after, edit);
    overtaken_ = overtaken_ || (touched && begun);
  };
  for (Entry& older : lanes_[kRest].waiting) amend(older, false);
  for (Entry& older : lanes_[kRest].begun) amend(older, true);

  std::deque<Entry>& waiting = lanes_[edit.mutes() ? kMutes : kCuts].waiting;
  const auto same =
      std::ranges::find_if(waiting, [&](const Entry& entry) { return touches(entry.step.edits, edit.key); });
  if (same == waiting.end()) return waiting.push_back({{.edits = {edit}}, sender, added_});
  same->step.edits = {edit};
}

bool Backlog::line_up(const Step& step, const std::string& sender) {
  std::deque<Entry>& waiting = lanes_[kRest].waiting;
  const std::size_t likeness = likeness_of(step);
  const auto is_alike = [likeness](const Entry& entry) { return entry.likeness == likeness; };
  if (!is_relative(step) && std::ranges::count_if(waiting, is_alike) >= kMostAlike) {
    // The first stays, as it may add an item that others count on.
    waiting.erase(std::find_if(std::ranges::find_if(waiting, is_alike) + 1, waiting.end(), is_alike));
  }
  std::size_t edits = step.edits.size();
  for (const Entry& entry : waiting) edits += entry.step.edits.size();
  if (waiting.size() >= kMostWaitingSteps || edits > kMostWaitingEdits) return false;
  const bool alone = !step.is_edits() || !std::ranges::all_of(step.edits, &Edit::is_plain);
  waiting.push_back({step, sender, added_, likeness, alone});
  return true;
}

bool Backlog::begin(Lane lane) {
  auto& [waiting, begun] = lanes_[lane];
  if (!begun.empty()) return false;
  // An unmute must not pass the mute before it.
  const std::uint64_t limit = lane == kRest ? std::min(lanes_[kMutes].oldest(), lanes_[kCuts].oldest())
                                            : std::numeric_limits<std::uint64_t>::max();
  const auto joins = [&begun = begun](const Entry& next) {
    return begun.empty() || (!next.alone && !begun.front().alone &&
                             next.step.fade_s.value_or(0) == begun.front().step.fade_s.value_or(0));
  };
  while (!waiting.empty() && waiting.front().number < limit && joins(waiting.front())) {
    begun.push_back(std::move(waiting.front()));
    waiting.pop_front();
  }
  return !begun.empty();
}

Backlog::Batch Backlog::batch(Lane lane) const {
  const std::deque<Entry>& begun = lanes_[lane].begun;
  Batch batch{begun.front().step, begun.front().sender, begun.size() > 1};
  std::vector<std::string> senders{batch.sender};
  for (auto entry = begun.begin() + 1; entry != begun.end(); ++entry) {
    batch.step.edits.insert(batch.step.edits.end(), entry->step.edits.begin(), entry->step.edits.end());
    if (std::ranges::count(senders, entry->sender) > 0) continue;
    senders.push_back(entry->sender);
    batch.sender += " and " + entry->sender;
  }
  return batch;
}

void Backlog::end(Lane lane, Outcome outcome) {
  auto& [waiting, begun] = lanes_[lane];
  const bool singly = outcome == Outcome::kRefused && begun.size() > 1;
  Entry repair{.step = {},
               .sender = begun.front().sender,
               .number = begun.front().number,
               .alone = true,
               .repair = true};
  for (Entry& entry : begun) {
    entry.alone = entry.alone || singly;
    for (const Edit& edit : entry.repeat_after) put(repair.step.edits, edit);
  }
  if (singly || outcome == Outcome::kAgain) {
    waiting.insert(waiting.begin(), begun.begin(), begun.end());
  } else if (outcome == Outcome::kMade && !repair.step.edits.empty()) {
    waiting.push_front(std::move(repair));
  }
  begun.clear();
}

}  // namespace sectord::osc
