#pragma once

#include "daemon/control/controller.hpp"
#include "daemon/takes/library.hpp"
#include "sectord/v1/takes.pb.h"

namespace sectord::takes {

class Reel;

struct Author {
  std::string name;  ///< For the log.
  /// As a Change's: what has waited for the disk until its author gave up must not happen later.
  std::function<bool()> abandoned = [] { return false; };
};

/// Plays takes in place of the microphone, and goes on with them after a restart of JACK or of the daemon.
/// Any thread may call it. Its changes throw what Library and the controller do, and leave the sound as it
/// was.
class Player {
 public:
  /// Whether the microphone is to stay shut at the start.
  [[nodiscard]] static bool will_play(const std::filesystem::path& state_dir,
                                      const std::vector<std::string>& playlist);

  Player(control::Controller& controller, Library& library, const std::filesystem::path& state_dir,
         std::vector<std::string> playlist);
  ~Player();
  Player(const Player&) = delete;
  Player& operator=(const Player&) = delete;

  /// With `present_rotation`, the settings' angles hold and not the take's.
  void play(const v1::PlayRequest& request, bool present_rotation, const Author& author);
  void control(const v1::ControlPlaybackRequest& request, const Author& author);
  void go_live(const Author& author);

  [[nodiscard]] bool has_in_playlist(const std::string& name) const;
  /// Never waits for the disk.
  [[nodiscard]] std::optional<v1::Playback> playback() const;
  void report(v1::GetStatusResponse& status) const;

 private:
  [[nodiscard]] std::shared_ptr<Reel> reel() const;
  /// What plays now, or is to.
  [[nodiscard]] std::optional<v1::StoredPlayback> state() const;
  void cue(v1::StoredPlayback wanted, const Author& author);
  void keep_microphone_shut_at_start();
  void follow_item(const Reel& playing);
  void save();
  void supervise();

  control::Controller& controller_;
  Library& library_;
  const std::filesystem::path file_;
  const std::vector<std::string> playlist_;

  std::mutex turn_mutex_;  // For changes, and guards the next three. Taken before `mutex_`.
  int item_ = 0;           // Whose microphone the renderer has.
  int ticks_ = 0;
  bool had_ended_ = false;

  mutable std::mutex mutex_;                  // Guards the next three.
  std::optional<v1::StoredPlayback> wanted_;  // Nothing while the microphone is live.
  std::shared_ptr<Reel> reel_;                // Null too while that cannot be played.
  std::string warning_;

  std::optional<control::Ticker> filler_, supervisor_;
};

}  // namespace sectord::takes
