#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>

#include "config/schema/load.hpp"
#include "daemon/command_line.hpp"
#include "daemon/control/controller.hpp"
#include "daemon/state/history_file.hpp"
#include "daemon/state/state_file.hpp"

namespace sectord::v1 {
class GetStatusResponse;
}

namespace sectord::state {

/// Starts the controller from the saved state and the config, saves its changes, and reloads the config.
class Keeper {
 public:
  /// Reads and checks the config afresh, or throws.
  using LoadConfig = std::function<config::Config()>;

  /// Throws FolderInUse before any sound, and what the controller throws for the config's own settings.
  Keeper(CommandLine line, const config::Config& config, LoadConfig load, const audio::JackOptions& jack,
         const std::filesystem::path& folder);

  [[nodiscard]] control::Controller& controller() { return *controller_; }

  /// It may wait for a swap. One thread only.
  void reload();

  /// The config's settings, with the `present` mute.
  [[nodiscard]] v1::Settings reset(const v1::Settings& present) const;

  [[nodiscard]] v1::GetConfigResponse whole_config() const;

  /// Adds its warnings, and the keys that differ from the config.
  void report(v1::GetStatusResponse& status) const;

 private:
  [[nodiscard]] v1::StoredState resumed(v1::StoredState saved, const v1::StoredState& fresh) const;
  void start(const v1::StoredState& state, const audio::JackOptions& jack);
  void start_muted(v1::StoredState state, const std::string& cause, const audio::JackOptions& jack);
  void apply(const v1::StoredState& fresh);
  [[nodiscard]] std::vector<std::string> start_only_warnings(const v1::DaemonConfig& edited) const;

  const CommandLine line_;
  const v1::DaemonConfig running_;
  const LoadConfig load_;
  StateFile file_;
  HistoryFile history_file_;
  std::unique_ptr<control::Controller> controller_;
  mutable std::mutex mutex_;
  std::vector<std::string> reload_warnings_;
};

}  // namespace sectord::state
