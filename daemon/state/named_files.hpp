#pragma once

#include <atomic>
#include <filesystem>
#include <mutex>
#include <stdexcept>
#include <string>
#include <vector>

namespace google::protobuf {
class Message;
}

namespace sectord::state {

class NoSuchName : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class NameTaken : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws std::invalid_argument unless it is 1 to 80 bytes of plain text.
void check_name(const std::string& name);

/// A folder with a file for each name that a user has given. Any thread may call it. A bad name throws
/// std::invalid_argument; see files.hpp for the rest.
class NamedFiles {
 public:
  /// `kind` is for messages, such as "preset".
  NamedFiles(std::filesystem::path folder, std::string kind, std::size_t most)
      : folder_(std::move(folder)), kind_(std::move(kind)), most_(most) {}

  [[nodiscard]] const std::string& kind() const { return kind_; }
  /// With "Act 2" before "Act 10".
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] std::filesystem::path existing_file_of(const std::string& name) const;
  /// "stem (remark)", cut short and numbered as need be.
  [[nodiscard]] std::string free_name(const std::string& stem, const std::string& remark) const;
  /// Counts the calls of the next three.
  [[nodiscard]] std::uint64_t edits() const { return edits_; }

  void write(const std::string& name, const google::protobuf::Message& content, bool overwrite);
  void rename(const std::string& name, const std::string& new_name);
  void remove(const std::string& name);

 private:
  [[nodiscard]] std::filesystem::path file_of(const std::string& name) const;
  void require_free(const std::string& name, const std::string& advice) const;

  const std::filesystem::path folder_;
  const std::string kind_;
  const std::size_t most_;
  std::atomic<std::uint64_t> edits_ = 0;
  std::mutex mutex_;  // For writers. A reader sees a whole file either way.
};

}  // namespace sectord::state
