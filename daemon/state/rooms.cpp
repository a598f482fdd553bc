#include "daemon/state/rooms.hpp"

#include <algorithm>
#include <array>
#include <ctime>
#include <limits>

#include "config/schema/layouts.hpp"

namespace sectord::state {
namespace {

bool is_custom(const v1::Settings& settings) { return settings.layout() == config::kCustomLayout; }

/// A built-in layout leaves the custom one that waits behind it alone.
config::Keys room_keys(const v1::Settings& settings) {
  config::Keys keys = config::keys_of_part("room");
  if (!is_custom(settings)) keys.erase("custom_layout");
  return keys;
}

std::string layout_name(const v1::Settings& settings) {
  return is_custom(settings) && !settings.custom_layout().name().empty() ? settings.custom_layout().name()
                                                                         : settings.layout();
}

/// One that keeps its name and most of its places is the same one, edited.
bool is_another(const v1::Layout& before, const v1::Layout& after) {
  const auto stays = [&](const v1::Speaker& speaker) {
    return std::ranges::any_of(after.speakers(), [&](const v1::Speaker& other) {
      return other.azimuth_deg() == speaker.azimuth_deg() && other.elevation_deg() == speaker.elevation_deg();
    });
  };
  return before.name() != after.name() ||
         4 * std::ranges::count_if(before.speakers(), stays) < 3L * before.speakers_size();
}

bool loses_tuning(const v1::Settings& before, const v1::Settings& after) {
  v1::Settings room = room_of(before);
  const bool tuned = is_custom(room) || !room.outputs().empty() || !room.patch().outputs().empty() ||
                     room.bass_management().enabled();
  room.set_layout(after.layout());
  return tuned && !config::differing_keys(with_room(room, after), after).empty();
}

std::string local_time() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%F %H:%M", localtime_r(&now, &parts))};
}

}  // namespace

v1::Settings room_of(const v1::Settings& settings) {
  v1::Settings room = config::with_keys({}, settings, room_keys(settings));
  // Checking drops the entries that held only a mute.
  return config::with_keys({}, config::updated(config::with_mutes_of(std::move(room), {}), {}),
                           room_keys(settings));
}

v1::Settings with_room(const v1::Settings& room, const v1::Settings& present) {
  return config::updated(config::with_mutes_of(config::with_keys(present, room, room_keys(room)), present),
                         {});
}

Rooms::Rooms(const std::filesystem::path& state_dir)
    : Shelf(state_dir / "rooms", "room", std::numeric_limits<std::size_t>::max()) {
  std::ignore = list(config::default_settings());
}

v1::Room Rooms::describe(const std::string& name, const v1::Settings& present,
                         std::vector<Known>& known) const {
  return entry<v1::Room>(name, [&](v1::Room& room, const v1::StoredRoom& stored) {
    const v1::Settings& settings = stored.settings();
    known.push_back({name, settings.SerializeAsString(), settings.custom_layout().SerializeAsString(),
                     stored.automatic()});
    room.set_active(known.back().room == room_of(present).SerializeAsString());
    room.set_layout(layout_name(settings));
    room.set_speakers(config::active_layout(settings).speakers_size());
    room.set_automatic(stored.automatic());
  });
}

void Rooms::note(const std::string& name, std::vector<Known> known) {
  const std::lock_guard lock(mutex_);
  std::erase_if(known_, [&](const Known& other) { return other.name == name; });
  std::ranges::move(known, std::back_inserter(known_));
}

v1::Room Rooms::save(const std::string& name, const v1::Settings& settings, bool overwrite) {
  v1::StoredRoom stored;
  *stored.mutable_settings() = room_of(settings);
  Shelf::save(name, std::move(stored), overwrite);
  std::vector<Known> known;
  v1::Room room = describe(name, settings, known);
  note(name, std::move(known));
  return room;
}

void Rooms::remove(const std::string& name) {
  Shelf::remove(name);
  note(name, {});
}

std::vector<v1::Room> Rooms::list(const v1::Settings& present) {
  std::vector<v1::Room> rooms;
  std::vector<Known> known;
  const std::uint64_t edits_before = edits();
  for (const std::string& name : names()) rooms.push_back(describe(name, present, known));
  const std::lock_guard lock(mutex_);
  if (edits() == edits_before) known_ = std::move(known);
  return rooms;
}

std::string Rooms::name_of(const v1::Settings& present) const {
  const std::string room = room_of(present).SerializeAsString();
  const std::lock_guard lock(mutex_);
  const Known* best = nullptr;
  for (const Known& known : known_) {
    if (known.room == room && (best == nullptr || best->automatic)) best = &known;
  }
  return best != nullptr ? best->name : "";
}

std::optional<std::string> Rooms::keep_if_lost(const v1::Settings& before, const v1::Settings& after,
                                               bool replaced) {
  const std::string layout = before.custom_layout().SerializeAsString();
  const bool loses_layout = before.has_custom_layout() &&
                            layout != after.custom_layout().SerializeAsString() &&
                            (replaced || is_another(before.custom_layout(), after.custom_layout()));
  const bool loses_room = (loses_layout && is_custom(before)) || (replaced && loses_tuning(before, after));
  if (!loses_layout && !loses_room) return std::nullopt;

  const std::lock_guard keeping(keeping_mutex_);
  std::optional<std::string> name;
  const auto keep = [&](const v1::Settings& settings, const std::string& bytes, std::string Known::*part) {
    std::unique_lock lock(mutex_);
    const auto same = std::ranges::find(known_, bytes, part);
    const std::string holder = same != known_.end() ? same->name : "";
    lock.unlock();
    if (!holder.empty() && has(holder)) return;
    v1::StoredRoom stored;
    stored.set_automatic(true);
    *stored.mutable_settings() = room_of(settings);
    name = free_name(layout_name(settings), "kept " + local_time());
    Shelf::save(*name, std::move(stored), false);
    std::vector<Known> known;
    std::ignore = describe(*name, settings, known);
    note(*name, std::move(known));
  };
  if (loses_room) keep(before, room_of(before).SerializeAsString(), &Known::room);
  if (loses_layout && !is_custom(before)) {
    v1::Settings waiting = config::with_keys({}, before, {"custom_layout"});
    waiting.set_layout(std::string(config::kCustomLayout));
    keep(config::updated(waiting, {}), layout, &Known::layout);
  }
  return name;
}

}  // namespace sectord::state
