#pragma once

#include "daemon/state/presets.hpp"
#include "daemon/state/rooms.hpp"
#include "daemon/state/scenes.hpp"

namespace sectord::state {

/// All that users keep by name.
struct Show {
  Show(const std::filesystem::path& state_dir, control::History& history)
      : presets(state_dir), rooms(state_dir), scenes(state_dir, history) {}

  Presets presets;
  Rooms rooms;
  Scenes scenes;
};

}  // namespace sectord::state
