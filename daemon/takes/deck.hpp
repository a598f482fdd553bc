#pragma once

#include "daemon/takes/player.hpp"
#include "daemon/takes/recorder.hpp"
#include "sectord/v1/daemon_config.pb.h"

namespace sectord::takes {

/// All that records and plays.
struct Deck {
  Deck(control::Controller& controller, const v1::DaemonConfig& config,
       const std::filesystem::path& state_dir)
      : library(config.recordings_dir().empty() ? state_dir / "recordings"
                                                : std::filesystem::absolute(config.recordings_dir()),
                controller.data_dirs()),
        recorder(controller, library, config.pre_record_s()),
        player(controller, library, state_dir, {config.playlist().begin(), config.playlist().end()}) {}

  Library library;
  Recorder recorder;
  Player player;
};

}  // namespace sectord::takes
