#include "daemon/control/history.hpp"

#include <algorithm>

#include "config/schema/changes.hpp"
#include "config/schema/list_mutes.hpp"

namespace sectord::control {
namespace {

using config::Keys;

constexpr std::chrono::milliseconds kLongestPauseInDrag{500};
/// So that the file can be read again. It takes layouts of over 200 equalised loudspeakers to reach it.
constexpr std::size_t kMostBytes = 3 << 20;
constexpr std::size_t kLongestTitle = 60;

Keys keys_of(const v1::StoredStep& step) { return {step.keys().begin(), step.keys().end()}; }

Keys keys_to_undo(const Change& change, const v1::Settings& before, const v1::Settings& after) {
  Keys keys = config::differing_keys(before, after);
  std::erase_if(keys, config::is_mute_key);
  // The spots that a scene has opened are muted again by undo.
  if (!change.scene) config::drop_lists_only_muted(keys, before, after);
  return keys;
}

bool can_be_dragged(const std::string& key) {
  const config::Field& field = config::field_of(key);
  return field.cpp_type() == config::Field::CPPTYPE_DOUBLE ||
         (field.is_repeated() && field.message_type() != nullptr);
}

std::string title_of(const Keys& keys, const v1::Settings& before, const v1::Settings& after) {
  if (keys.size() > 1) return *keys.begin() + " and " + std::to_string(keys.size() - 1) + " more";
  const auto changes = config::describe_changes(before, config::with_keys(before, after, keys));
  return changes.size() == 1 && changes[0].size() <= kLongestTitle ? changes[0] : *keys.begin();
}

}  // namespace

std::pair<v1::Settings, std::string> History::stepped(Step step, const v1::Settings& present) const {
  const std::lock_guard lock(mutex_);
  const bool back = step == Step::kUndo;
  const auto& steps = back ? stored_.undo() : stored_.redo();
  if (steps.empty()) throw NothingLeft(back ? "there is nothing to undo" : "there is nothing to redo");
  const v1::StoredStep& last = *steps.rbegin();
  const v1::Settings target = config::with_keys(present, back ? last.before() : last.after(), keys_of(last));
  const v1::Settings lists =
      config::with_list_mutes_kept(target, back ? last.after() : last.before(), present);
  return {config::with_keys(config::with_mutes_of(target, present), lists, {"spots", "beams"}), last.name()};
}

void History::record(const Change& change, const v1::Settings& before, const v1::Settings& after,
                     Clock::time_point now) {
  if (!change.can_be_undone) return;
  const std::lock_guard lock(mutex_);
  change.step == Step::kNew ? add(change, before, after, now) : take(change.step);
}

bool History::continues_drag(const Change& change, const Keys& keys, Clock::time_point now) const {
  if (!latest_ || change.gesture != latest_->gesture || !change.title.empty() || change.fade_s > 0)
    return false;
  if (!change.gesture.empty()) return true;
  const auto was_dragged = [&](const std::string& key) {
    return latest_->keys.contains(key) && can_be_dragged(key);
  };
  return change.author == latest_->author && now - latest_->time < kLongestPauseInDrag &&
         std::ranges::all_of(keys, was_dragged);
}

void History::add(const Change& change, v1::Settings before, const v1::Settings& after,
                  Clock::time_point now) {
  Keys keys = keys_to_undo(change, before, after);
  const bool changes_scene = change.scene && *change.scene != stored_.scene();
  if (keys.empty() && !changes_scene) return;
  ++edits_;
  stored_.clear_redo();
  auto& steps = *stored_.mutable_undo();
  const bool continues = continues_drag(change, keys, now);
  Keys dragged = config::named_keys(change.update);
  dragged.insert(keys.begin(), keys.end());
  latest_.reset();
  if (continues) {
    before = config::with_keys(std::move(before), steps.rbegin()->before(), keys_of(*steps.rbegin()));
    steps.RemoveLast();
    keys = keys_to_undo(change, before, after);
    if (keys.empty()) return;  // It is back where it began.
  }
  if (change.title.empty() && change.fade_s == 0) latest_ = {change.author, change.gesture, dragged, now};

  v1::StoredStep& step = *steps.Add();
  step.set_name(change.title.empty() ? title_of(keys, before, after) : change.title);
  step.mutable_keys()->Add(keys.begin(), keys.end());
  *step.mutable_before() = config::with_keys({}, std::move(before), keys);
  *step.mutable_after() = config::with_keys({}, after, keys);
  if (changes_scene) {
    step.set_scene_before(stored_.scene());
    step.set_scene_after(*change.scene);
    stored_.set_scene(*change.scene);
  }
  while (!continues && steps.size() > 1 && (steps.size() > kMostSteps || stored_.ByteSizeLong() > kMostBytes))
    steps.erase(steps.begin());
}

void History::take(Step step) {
  const bool back = step == Step::kUndo;
  auto& from = back ? *stored_.mutable_undo() : *stored_.mutable_redo();
  auto& to = back ? *stored_.mutable_redo() : *stored_.mutable_undo();
  to.AddAllocated(from.ReleaseLast());
  const v1::StoredStep& taken = *to.rbegin();
  if (taken.has_scene_before()) stored_.set_scene(back ? taken.scene_before() : taken.scene_after());
  latest_.reset();
  ++edits_;
}

std::string History::scene() const {
  const std::lock_guard lock(mutex_);
  return stored_.scene();
}

void History::replace_scene(const std::string& name, const std::string& by) {
  const std::lock_guard lock(mutex_);
  if (stored_.scene() == name) stored_.set_scene(by);
  for (auto* steps : {stored_.mutable_undo(), stored_.mutable_redo()}) {
    for (v1::StoredStep& step : *steps) {
      if (step.scene_before() == name) step.set_scene_before(by);
      if (step.scene_after() == name) step.set_scene_after(by);
    }
  }
  ++edits_;
}

void History::report(v1::ShowStatus& status) const {
  const std::lock_guard lock(mutex_);
  status.set_scene(stored_.scene());
  status.set_undo_steps(stored_.undo_size());
  status.set_redo_steps(stored_.redo_size());
  if (!stored_.undo().empty()) status.set_undo(stored_.undo().rbegin()->name());
  if (!stored_.redo().empty()) status.set_redo(stored_.redo().rbegin()->name());
}

std::uint64_t History::edits() const {
  const std::lock_guard lock(mutex_);
  return edits_;
}

v1::StoredHistory History::stored() const {
  const std::lock_guard lock(mutex_);
  return stored_;
}

}  // namespace sectord::control
