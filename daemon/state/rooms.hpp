#pragma once

#include <optional>

#include "daemon/state/shelf.hpp"

namespace sectord::state {

/// The keys of checked settings that a room holds.
[[nodiscard]] v1::Settings room_of(const v1::Settings& settings);

/// What using `room` makes of the `present` settings.
[[nodiscard]] v1::Settings with_room(const v1::Settings& room, const v1::Settings& present);

/// Layouts with their tuning and patch, by name.
class Rooms : public Shelf<v1::StoredRoom> {
 public:
  explicit Rooms(const std::filesystem::path& state_dir);

  v1::Room save(const std::string& name, const v1::Settings& settings, bool overwrite);
  void remove(const std::string& name);
  /// It also takes note of files that others have changed.
  [[nodiscard]] std::vector<v1::Room> list(const v1::Settings& present);

  /// A room that is just as the one in `present`, or nothing. It does not touch the disk.
  [[nodiscard]] std::string name_of(const v1::Settings& present) const;

  /// After a change, saves the room of `before` if the change has discarded it and no file holds it.
  /// `replaced` says that all settings were replaced, and none was edited. Returns the name that it gave.
  std::optional<std::string> keep_if_lost(const v1::Settings& before, const v1::Settings& after,
                                          bool replaced);

 private:
  struct Known {
    std::string name;
    std::string room, layout;  // As bytes.
    bool automatic;
  };

  [[nodiscard]] v1::Room describe(const std::string& name, const v1::Settings& present,
                                  std::vector<Known>& known) const;
  void note(const std::string& name, std::vector<Known> known);

  std::mutex keeping_mutex_;
  mutable std::mutex mutex_;
  std::vector<Known> known_;
};

}  // namespace sectord::state
