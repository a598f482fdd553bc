#include "daemon/state/shelf.hpp"

#include <fmt/core.h>

#include "daemon/control/fader.hpp"
#include "daemon/state/rooms.hpp"
#include "daemon/state/scenes.hpp"

namespace sectord::state {
namespace {

/// Only the ranges: whether a sector order fits the microphone shows when it is recalled.
v1::Settings completed_part(v1::Settings settings, const config::Keys& keys, const std::string& kind) {
  for (const std::string& key : config::named_keys({settings})) {
    if (!config::covers(keys, key))
      throw config::Error(fmt::format("it holds {}, which no {} may", key, kind));
  }
  config::complete_fields(settings, "");
  return config::with_keys({}, std::move(settings), keys);
}

}  // namespace

void complete(v1::StoredPreset& preset) {
  *preset.mutable_settings() = config::updated(preset.settings(), {});
}

void complete(v1::StoredScene& scene) {
  control::check_fade(scene.fade_s());
  *scene.mutable_settings() = completed_part(scene.settings(), keys_of(scene), "scene");
}

void complete(v1::StoredRoom& room) {
  const v1::Settings part = completed_part(room.settings(), config::keys_of_part("room"), "room");
  *room.mutable_settings() = room_of(config::updated(part, {}));
}

}  // namespace sectord::state
