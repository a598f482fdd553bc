#include "daemon/state/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <utility>

#include "config/schema/text.hpp"
#include "daemon/state/files.hpp"

namespace sectord::state {

FolderLock::FolderLock(std::filesystem::path folder) : folder_(std::move(folder)) {
  try {
    take();
  } catch (const DiskError&) {
    // The first save meets the same fault and reports it.
  }
}

FolderLock::~FolderLock() { release(); }

void FolderLock::release() {
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
}

bool FolderLock::held() const {
  struct stat locked {};
  struct stat named {};
  return fstat(descriptor_, &locked) == 0 && stat(folder_.c_str(), &named) == 0 &&
         locked.st_dev == named.st_dev && locked.st_ino == named.st_ino;
}

void FolderLock::take() {
  if (held()) return;
  release();
  const std::string name = config::escaped(folder_.string());
  try {
    make_folder(folder_);
    descriptor_ = open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor_ < 0) throw std::system_error(errno, std::generic_category());
  } catch (const std::system_error& failure) {
    throw DiskError("cannot use the folder " + name + ": " + failure.code().message());
  }
  // A file system without locks is no reason to lose the state.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
  release();
  throw FolderInUse("another sectord uses the state folder " + name +
                    "; stop it, or give this one its own with --state-dir");
}

}  // namespace sectord::state
