#pragma once

#include <filesystem>
#include <memory>
#include <mutex>

#include "daemon/control/history.hpp"

namespace sectord::state {

/// The history, and history.json, which follows it. Any thread may call it.
class HistoryFile {
 public:
  /// A file that cannot be read gives an empty history and a line in the log. It is set aside at the next
  /// save.
  explicit HistoryFile(const std::filesystem::path& folder);

  [[nodiscard]] const std::shared_ptr<control::History>& history() const { return history_; }

  /// Returns when the history is on disk, or else with a warning.
  std::optional<std::string> save();

 private:
  [[nodiscard]] v1::StoredHistory read();

  const std::filesystem::path file_;
  std::mutex mutex_;
  bool unreadable_ = false;
  std::uint64_t saved_edits_ = 0;
  const std::shared_ptr<control::History> history_;
};

}  // namespace sectord::state
