#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace sectord::io {

/// A file that is written beside its path, and takes that place only when it is complete.
class PendingFile {
 public:
  /// Throws if the path cannot be written, or if its disk has less than `expected_bytes` free.
  PendingFile(const std::string& path, std::int64_t expected_bytes);
  /// Removes the file, unless it was committed.
  ~PendingFile();
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  // A C library calls these three, so they keep an error for `check` to throw.
  std::int64_t write(const void* bytes, std::int64_t count) noexcept;
  std::int64_t seek(std::int64_t offset, int whence) noexcept;
  [[nodiscard]] std::int64_t size() noexcept;

  /// Reads back from where `seek` has left it. Returns the number of bytes.
  std::int64_t read(void* bytes, std::int64_t count);
  /// The first bytes that it holds.
  [[nodiscard]] std::string head(std::int64_t count);

  void check() const;
  void commit();

 private:
  std::int64_t noted(std::int64_t result) noexcept;

  std::string name_;
  std::filesystem::path target_;
  std::string temporary_;
  int descriptor_ = -1;
  int error_ = 0;
};

}  // namespace sectord::io
