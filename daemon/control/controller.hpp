#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "config/mapping/data_files.hpp"
#include "config/schema/data_dirs.hpp"
#include "config/schema/settings.hpp"
#include "daemon/control/capsule_watch.hpp"
#include "daemon/control/change_log.hpp"
#include "daemon/control/fader.hpp"
#include "daemon/control/history.hpp"
#include "daemon/control/howl_watch.hpp"
#include "daemon/control/measurer.hpp"
#include "daemon/control/playout.hpp"
#include "daemon/control/rate_limit.hpp"
#include "daemon/control/source_watch.hpp"
#include "daemon/control/test_noise.hpp"
#include "daemon/control/topic.hpp"
#include "daemon/control/update_stream.hpp"

namespace sectord::control {

/// Where the settings outlast the process.
struct Memory {
  std::uint64_t revision = 1;  ///< To start from.
  /// Told each change, in order. It must not wait.
  std::function<void(const Snapshot&)> note = [](const Snapshot&) {};
  /// Waits until all that was noted, and the history, is safe, or gives a warning.
  std::function<std::optional<std::string>()> save = [] { return std::nullopt; };
  std::shared_ptr<History> history = std::make_shared<History>();
};

/// Owns the settings and their revision, and is the one way to change them. Any thread may call it.
class Controller {
 public:
  /// `settings` are checked ones. Throws std::invalid_argument if they cannot be rendered.
  /// A change may name only files in `data_dirs`, and set at most `max_gain_db`.
  Controller(v1::Settings settings, audio::JackOptions options, LoadLimit limit = LoadLimit(),
             config::DataDirs data_dirs = {}, double max_gain_db = std::numeric_limits<double>::infinity(),
             Memory memory = {});

  /// With each fade at its end.
  [[nodiscard]] Snapshot current() const;
  /// With each fade where it is.
  [[nodiscard]] Snapshot sounding() const;
  [[nodiscard]] std::optional<v1::Fade> fade() const;
  /// Whether the input ports are heard, and no take.
  [[nodiscard]] bool is_live() const { return playout_.feed() == nullptr; }
  /// Whether the take's own rotation still holds.
  [[nodiscard]] bool has_rotation_of_take() const;
  [[nodiscard]] History& history() const { return *memory_.history; }

  /// Makes the whole change and waits until it is saved and audible, or throws and changes nothing:
  /// std::invalid_argument, Outdated, NothingLeft, TooHeavy or audio::JackError. A fade is audible once it
  /// has begun. A stream of updates waits for neither, and is saved twice a second.
  ChangeResult apply(const Change& change);

  /// Waits until the settings and the history are on disk, or the disk has refused.
  void save() const { memory_.save(); }

  /// Returns when it sounds. Throws std::invalid_argument, Inaudible or audio::JackError.
  v1::PlayTestNoiseResponse play_noise(const v1::PlayTestNoiseRequest& request, const std::string& author);
  /// Also ends a measurement.
  void stop_noise(const std::string& author);

  /// Tells `listener` the present settings and subscribes it to `changes`, with no change between the two.
  void watch(Listener<Snapshot>& listener);
  [[nodiscard]] Topic<Snapshot>& changes() { return changes_; }

  [[nodiscard]] PlayoutStatus status() const;
  [[nodiscard]] audio::Connections connections() const { return playout_.connections(); }
  [[nodiscard]] audio::PortListing list_ports() const { return playout_.list_ports(); }
  [[nodiscard]] double max_gain_db() const { return max_gain_db_; }
  [[nodiscard]] const config::DataDirs& data_dirs() const { return data_dirs_; }
  [[nodiscard]] CapsuleReport capsules() { return capsule_watch_.report(); }
  [[nodiscard]] HowlReport howl() const { return howl_watch_.report(); }
  [[nodiscard]] std::uint64_t swaps() const { return swaps_; }
  [[nodiscard]] Telemetry& telemetry() { return playout_.telemetry(); }

  [[nodiscard]] Measurer& measurer() { return measurer_; }
  [[nodiscard]] Playout& playout() { return playout_; }

  /// As Playout's.
  void let_sound() { playout_.let_sound(); }
  [[nodiscard]] bool needs_restart() const { return playout_.needs_restart(); }

  /// Fades out, closes every topic and refuses further changes.
  void stop();

 private:
  /// A change that is ready to be made.
  struct Proposal {
    v1::Settings settings;
    std::string title{};
    std::optional<config::DataFiles> files{};  // If they had to be read.
    std::optional<Playout::Rebuild> rebuild{};
  };

  [[nodiscard]] bool is_in_stream(const Change& change);
  void propose(const Change& change, Proposal& proposal) const;
  /// Opens the lock while it reads and designs.
  [[nodiscard]] Proposal prepare(const Change& change, std::unique_lock<std::mutex>& lock);
  [[nodiscard]] const config::DataFiles& files_for(const Proposal& proposal) const;
  [[nodiscard]] ChangeResult commit(const Change& change, bool in_stream);
  void take_on(const Change& change, const Proposal& proposal, const config::Keys& named, bool in_stream);
  void play(const Playout::Rebuild* rebuild, const std::shared_ptr<Feed>& feed, double crossfade_s,
            Fader::Clock::time_point now);
  void free_rotation(const config::Keys& keys);
  void move_fades();
  void save_stream();

  mutable std::mutex mutex_;  // Never held while reading, designing or waiting, so a mute gets through.
  const config::DataDirs data_dirs_;
  const double max_gain_db_;
  const Memory memory_;
  Snapshot current_;
  config::DataFiles files_;  // Those that current_ names.
  v1::Settings microphone_;  // Of the take that plays.
  Fader fader_;
  UpdateStream stream_;
  ChangeLog log_;
  bool unsaved_ = false;
  bool stopping_ = false;
  std::atomic<std::uint64_t> swaps_ = 0;
  Topic<Snapshot> changes_;
  Playout playout_;
  // Last, because their threads use all the rest.
  CapsuleWatch capsule_watch_{*this};
  HowlWatch howl_watch_{*this};
  Measurer measurer_{*this};
  SourceWatch source_watch_{*this};  // It asks the measurer.
  Ticker fade_mover_{std::chrono::milliseconds(10), [this] { move_fades(); }};
  Ticker stream_saver_{std::chrono::milliseconds(500), [this] { save_stream(); }};
};

}  // namespace sectord::control
