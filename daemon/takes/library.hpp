#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>

#include "config/schema/data_dirs.hpp"

namespace sectord::takes {

/// The sound files that clients may name. A name is looked up among the files that are there, and is never
/// joined to a path. Any thread may call it. It throws what state::NamedFiles does.
class Library {
 public:
  struct File {
    std::string name;
    std::filesystem::path path;
    bool read_only = false;
  };

  Library(std::filesystem::path folder, config::DataDirs data_dirs)
      : folder_(std::move(folder)), data_dirs_(std::move(data_dirs)) {}

  [[nodiscard]] std::vector<File> files() const;
  [[nodiscard]] File find(const std::string& name) const;
  [[nodiscard]] bool has(const std::string& name) const;
  /// Where a new take of that name belongs. It makes the folder.
  [[nodiscard]] std::filesystem::path place_for(const std::string& name);
  [[nodiscard]] double free_bytes() const;

  void rename(const std::string& name, const std::string& new_name);
  void remove(const std::string& name);

  /// A secret that stands for the file, once and for a minute. A browser's download cannot send a token.
  [[nodiscard]] std::string make_ticket(const std::filesystem::path& path);
  [[nodiscard]] std::optional<std::filesystem::path> redeem(const std::string& ticket);

  void note_edit() { ++edits_; }
  [[nodiscard]] std::uint64_t edits() const { return edits_; }

 private:
  [[nodiscard]] File find_own(const std::string& name) const;

  const std::filesystem::path folder_;
  const config::DataDirs data_dirs_;
  std::atomic<std::uint64_t> edits_ = 0;
  std::mutex tickets_mutex_;
  std::map<std::string, std::pair<std::filesystem::path, std::chrono::steady_clock::time_point>> tickets_;
};

}  // namespace sectord::takes
