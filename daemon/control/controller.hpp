#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "config/mapping/data_files.hpp"
#include "config/schema/data_dirs.hpp"
#include "config/schema/settings.hpp"
#include "daemon/control/capsule_watch.hpp"
#include "daemon/control/howl_watch.hpp"
#include "daemon/control/playout.hpp"
#include "daemon/control/rate_limit.hpp"
#include "daemon/control/test_noise.hpp"
#include "daemon/control/topic.hpp"

namespace sectord::control {

struct Snapshot {
  v1::Settings settings;
  std::uint64_t revision = 1;
};

struct Change {
  config::Update update;
  bool dry_run = false;
  std::optional<std::uint64_t> expected_revision{};
  std::string author{};  ///< For the log.
  /// Whether its caller has gone. A change that is abandoned while it waits its turn is never made.
  std::function<bool()> abandoned = [] { return false; };
  /// Called once, if it needs a new renderer. It may refuse by throwing.
  std::function<void()> before_rebuild = [] {};
  /// If set, it makes whole settings from the present ones, and `update` applies to those. The daemon itself
  /// vouches for the files that they name.
  std::function<v1::Settings(const v1::Settings&)> replacement{};
  /// Called when it is made, even if nothing differs, and before any later change. It must not wait.
  std::function<void()> on_commit = [] {};
};

/// Where the settings outlast the process.
struct Memory {
  std::uint64_t revision = 1;  ///< To start from.
  /// Told each change, in order. It must not wait.
  std::function<void(const Snapshot&)> note = [](const Snapshot&) {};
  /// Waits until all that was noted is safe, or gives a warning.
  std::function<std::optional<std::string>()> save = [] { return std::nullopt; };
};

struct ChangeResult {
  Snapshot snapshot;
  std::vector<std::string> warnings;
  bool audible = false;
};

/// The change was valid, but is out of date.
class Outdated : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Owns the settings and their revision, and is the one way to change them. Any thread may call it.
class Controller {
 public:
  /// `settings` are checked ones. Throws std::invalid_argument if they cannot be rendered.
  /// A change may name only files in `data_dirs`, and set at most `max_gain_db`.
  Controller(v1::Settings settings, audio::JackOptions options, LoadLimit limit = LoadLimit(),
             config::DataDirs data_dirs = {}, double max_gain_db = std::numeric_limits<double>::infinity(),
             Memory memory = {});

  [[nodiscard]] Snapshot current() const;

  /// Makes the whole change and waits until it is saved and audible, or throws and changes nothing:
  /// std::invalid_argument, Outdated, TooHeavy or audio::JackError.
  ChangeResult apply(const Change& change);

  /// Returns when it sounds. Throws std::invalid_argument, Inaudible or audio::JackError.
  v1::PlayTestNoiseResponse play_noise(const v1::PlayTestNoiseRequest& request, const std::string& author);
  void stop_noise(const std::string& author);

  /// Tells `listener` the present settings and subscribes it to `changes`, with no change between the two.
  void watch(Listener<Snapshot>& listener);
  [[nodiscard]] Topic<Snapshot>& changes() { return changes_; }

  [[nodiscard]] PlayoutStatus status() const;
  [[nodiscard]] audio::Connections connections() const { return playout_.connections(); }
  [[nodiscard]] double max_gain_db() const { return max_gain_db_; }
  [[nodiscard]] CapsuleReport capsules() { return capsule_watch_.report(); }
  [[nodiscard]] HowlReport howl() const { return howl_watch_.report(); }
  [[nodiscard]] std::uint64_t swaps() const { return swaps_; }
  [[nodiscard]] Telemetry& telemetry() { return playout_.telemetry(); }

  /// As Playout's.
  void let_sound() { playout_.let_sound(); }
  [[nodiscard]] bool needs_restart() const { return playout_.needs_restart(); }

  /// Fades out, closes every topic and refuses further changes.
  void stop();

 private:
  [[nodiscard]] v1::Settings propose(const Change& change) const;
  [[nodiscard]] ChangeResult commit(const Change& change);

  mutable std::mutex mutex_;  // Never held while reading, designing or waiting, so a mute gets through.
  const config::DataDirs data_dirs_;
  const double max_gain_db_;
  const Memory memory_;
  Snapshot current_;
  config::DataFiles files_;  // Those that current_ names.
  bool stopping_ = false;
  std::atomic<std::uint64_t> swaps_ = 0;
  Topic<Snapshot> changes_;
  Playout playout_;
  // Last, because their threads use all the rest.
  CapsuleWatch capsule_watch_{*this};
  HowlWatch howl_watch_{*this};
};

}  // namespace sectord::control
