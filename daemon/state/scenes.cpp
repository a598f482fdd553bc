#include "daemon/state/scenes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/control/fader.hpp"
#include "daemon/control/log.hpp"

namespace sectord::state {
namespace {

constexpr unsigned kOrderFormatVersion = 1;
constexpr std::size_t kMostScenes = 1000;

config::Keys scene_keys(bool with_master) {
  config::Keys keys = config::keys_of_part("scene");
  if (with_master) keys.insert("gain_db");
  return keys;
}

}  // namespace

config::Keys keys_of(const v1::StoredScene& scene) { return scene_keys(scene.settings().has_gain_db()); }

v1::Settings with_scene(const v1::StoredScene& scene, const v1::Settings& present) {
  v1::Settings next = config::with_keys(present, scene.settings(), keys_of(scene));
  // Spots that came after the scene are not heard in it, but keep their setup.
  for (int i = next.spots_size(); i < present.spots_size(); ++i)
    (*next.add_spots() = present.spots(i)).set_mute(true);
  return next;
}

std::function<v1::Settings(const v1::Settings&)> recalling(const v1::StoredScene& scene) {
  return [scene, first = std::make_shared<std::optional<v1::Settings>>()](const v1::Settings& present) {
    if (!*first) *first = present;
    const auto& earlier = (*first)->spots();
    v1::Settings next = with_scene(scene, present);
    for (int i = 0; i < std::min(earlier.size(), present.spots_size()); ++i) {
      if (present.spots(i).mute() && !earlier[i].mute()) next.mutable_spots(i)->set_mute(true);
    }
    return next;
  };
}

Scenes::Scenes(const std::filesystem::path& state_dir, control::History& history)
    : Shelf(state_dir / "scenes", "scene", kMostScenes),
      order_file_(state_dir / "scene_order.json"),
      history_(history) {
  v1::StoredSceneOrder stored;
  try {
    if (std::error_code ignored; std::filesystem::exists(order_file_, ignored))
      load(order_file_, stored, kOrderFormatVersion);
  } catch (const Unreadable& failure) {
    stored.Clear();
    warning_ = std::string("The scenes stand by name until one is moved or saved, because ") + failure.what();
    log::warning(warning_);
  }
  order_ = completed({stored.names().begin(), stored.names().end()});
}

std::vector<std::string> Scenes::completed(std::vector<std::string> order) const {
  const std::vector<std::string> by_name = names();
  std::set<std::string> left(by_name.begin(), by_name.end());
  order.insert(order.end(), by_name.begin(), by_name.end());
  std::vector<std::string> result;
  for (std::string& name : order) {
    if (left.erase(name) > 0) result.push_back(std::move(name));
  }
  return result;
}

std::vector<std::string> Scenes::known_order() const {
  const std::lock_guard lock(mutex_);
  return order_;
}

void Scenes::store_order(std::vector<std::string> order) {
  order = completed(std::move(order));
  v1::StoredSceneOrder stored;
  stored.set_format_version(kOrderFormatVersion);
  stored.mutable_names()->Add(order.begin(), order.end());
  if (!warning().empty()) set_aside(order_file_);
  store(order_file_, stored);
  const std::lock_guard lock(mutex_);
  order_ = std::move(order);
  warning_.clear();
  ++reorderings_;
}

std::vector<std::string> Scenes::order() {
  const std::lock_guard editing(editing_mutex_);
  std::vector<std::string> order = completed(known_order());
  const std::lock_guard lock(mutex_);
  order_ = order;
  return order;
}

std::string Scenes::after(const std::string& name) const {
  const std::lock_guard lock(mutex_);
  const auto present = std::ranges::find(order_, name);
  const auto next = present == order_.end() ? order_.begin() : present + 1;
  return next == order_.end() ? "" : *next;
}

std::string Scenes::warning() const {
  const std::lock_guard lock(mutex_);
  return warning_;
}

v1::Scene Scenes::describe(const std::string& name, const v1::Settings& present) const {
  return entry<v1::Scene>(name, [&](v1::Scene& scene, const v1::StoredScene& stored) {
    scene.set_active(config::differing_keys(present, with_scene(stored, present)).empty());
    scene.set_fade_s(stored.fade_s());
    scene.set_with_master(stored.settings().has_gain_db());
    scene.set_take(stored.take());
    scene.set_loop(stored.loop());
  });
}

v1::Scene Scenes::save(const v1::SaveSceneRequest& request, const v1::Settings& present) {
  control::check_fade(request.fade_s());
  const std::lock_guard editing(editing_mutex_);
  const std::vector<std::string> order = completed(known_order());
  const v1::Scene earlier = describe(request.name(), present);
  v1::StoredScene stored;
  stored.set_fade_s(request.has_fade_s() ? request.fade_s() : earlier.fade_s());
  stored.set_take(request.has_take() ? request.take() : earlier.take());
  stored.set_loop(request.has_loop() ? request.loop() : earlier.loop());
  const bool with_master = request.has_with_master() ? request.with_master() : earlier.with_master();
  *stored.mutable_settings() = config::with_keys({}, present, scene_keys(with_master));
  Shelf::save(request.name(), std::move(stored), request.overwrite());
  store_order(order);
  return describe(request.name(), present);
}

v1::Scene Scenes::edit(const v1::EditSceneRequest& request, const v1::Settings& present) {
  control::check_fade(request.fade_s());
  const std::lock_guard editing(editing_mutex_);
  std::ignore = existing_file_of(request.name());
  std::vector<std::string> order = completed(known_order());
  if (request.has_position() && (request.position() < 1 || request.position() > std::ssize(order))) {
    throw config::KeyError("position", fmt::format("{} is not allowed; give a whole number from 1 to {}",
                                                   request.position(), order.size()));
  }
  const bool rewrites = request.has_fade_s() || request.has_take() || request.has_loop();
  v1::StoredScene stored = rewrites ? read(request.name()) : v1::StoredScene();
  const std::string name = request.has_new_name() ? request.new_name() : request.name();
  if (name != request.name()) {
    rename(request.name(), name);
    history_.replace_scene(request.name(), name);
  }
  const auto place = std::ranges::find(order, request.name()) - order.begin();
  std::erase(order, request.name());
  order.insert(order.begin() + (request.has_position() ? request.position() - 1 : place), name);
  store_order(std::move(order));
  if (request.has_fade_s()) stored.set_fade_s(request.fade_s());
  if (request.has_take()) stored.set_take(request.take());
  if (request.has_loop()) stored.set_loop(request.loop());
  if (rewrites) write(name, stored, true);
  return describe(name, present);
}

void Scenes::remove(const std::string& name) {
  const std::lock_guard editing(editing_mutex_);
  std::vector<std::string> order = completed(known_order());
  Shelf::remove(name);
  // The one before it becomes the present scene, so that Go still leads to the same one.
  const auto place = std::ranges::find(order, name);
  history_.replace_scene(name, place == order.begin() ? "" : *(place - 1));
  store_order(std::move(order));
}

void Scenes::lead_with(std::vector<std::string> names) {
  const std::lock_guard editing(editing_mutex_);
  std::ranges::move(known_order(), std::back_inserter(names));
  store_order(std::move(names));
}

}  // namespace sectord::state
