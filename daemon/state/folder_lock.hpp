#pragma once

#include <filesystem>
#include <stdexcept>

namespace sectord::state {

class FolderInUse : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Keeps other daemons out of a folder for as long as this process lives. It locks the folder itself, which
/// works on a full or read-only disk too.
class FolderLock {
 public:
  /// Throws FolderInUse. A folder that cannot be made is left for a later `take`.
  explicit FolderLock(std::filesystem::path folder);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  /// Makes and locks the folder, unless that is done and it is still there. Throws FolderInUse or
  /// state::DiskError.
  void take();
  [[nodiscard]] bool held() const;

 private:
  void release();

  std::filesystem::path folder_;
  int descriptor_ = -1;
};

}  // namespace sectord::state
