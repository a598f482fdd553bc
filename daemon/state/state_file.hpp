#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "daemon/control/ticker.hpp"
#include "daemon/state/folder_lock.hpp"
#include "sectord/v1/state.pb.h"

namespace sectord::state {

/// The newest state, and state.json, which follows it. Any thread may call it; only `read` and `save` wait
/// for the disk.
class StateFile {
 public:
  /// Throws FolderInUse.
  explicit StateFile(const std::filesystem::path& folder);

  /// Empty at a first start. Throws state::Unreadable.
  [[nodiscard]] std::optional<v1::StoredState> read() const;

  /// Has the next `save` move the present file away first. Returns its name to be; empty if there is no file.
  std::string set_aside();

  void edit(const std::function<void(v1::StoredState&)>& change);
  [[nodiscard]] v1::StoredState newest() const;

  /// Returns when all edits so far are on disk, or else with a warning; it then keeps trying by itself.
  std::optional<std::string> save();
  [[nodiscard]] std::optional<std::string> warning() const;

 private:
  void write(const v1::StoredState& state);

  const std::filesystem::path file_;

  std::mutex disk_mutex_;  // Taken first. The state is read under it, so an older one is never written last.
  FolderLock lock_;
  bool foreign_;  // Whether a file_ that exists holds something that was not taken over.
  std::uint64_t saved_edits_ = 0;

  mutable std::mutex mutex_;
  v1::StoredState state_;
  std::uint64_t edits_ = 0;
  std::optional<std::string> warning_;

  control::Ticker retry_{std::chrono::milliseconds(500), [this] {
                           if (warning()) save();
                         }};
};

}  // namespace sectord::state
