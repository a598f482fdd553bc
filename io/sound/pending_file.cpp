#include "io/sound/pending_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <random>

#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::io {

namespace fs = std::filesystem;

PendingFile::PendingFile(const std::string& path, std::int64_t expected_bytes) : name_(escaped(path)) {
  std::error_code error;
  target_ = fs::weakly_canonical(fs::absolute(path), error);  // Writes through a symbolic link.
  error_ = error.value();
  check();
  const fs::file_status old = fs::status(target_, error);
  if (fs::exists(old)) {
    if (!fs::is_regular_file(old)) fail("cannot write {}: it is not a regular file", name_);
    noted(access(target_.c_str(), W_OK));
    check();
  }
  // Some network file systems report no capacity at all.
  const fs::space_info space = fs::space(target_.parent_path(), error);
  if (!error && space.capacity > 0 && space.available < static_cast<std::uintmax_t>(expected_bytes)) {
    fail("cannot write {}: it needs {} MB, and the disk has {} MB free", name_,
         expected_bytes / 1'000'000 + 1, space.available / 1'000'000);
  }
  temporary_ = target_.parent_path() / fmt::format("sectortool-{:08x}.part", std::random_device()());
  descriptor_ =
      static_cast<int>(noted(open(temporary_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666)));
  check();
  if (fs::exists(old)) fs::permissions(temporary_, old.permissions(), error);
}

PendingFile::~PendingFile() {
  close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

std::int64_t PendingFile::noted(std::int64_t result) noexcept {
  if (result < 0 && error_ == 0) error_ = errno;
  return result;
}

std::int64_t PendingFile::write(const void* bytes, std::int64_t count) noexcept {
  std::int64_t done = 0;
  while (done < count && error_ == 0) {
    const std::int64_t written =
        noted(::write(descriptor_, static_cast<const char*>(bytes) + done, count - done));
    if (written > 0) done += written;
  }
  return done;
}

std::int64_t PendingFile::seek(std::int64_t offset, int whence) noexcept {
  return noted(lseek(descriptor_, offset, whence));
}

std::int64_t PendingFile::size() noexcept {
  struct stat status {};
  noted(fstat(descriptor_, &status));
  return status.st_size;
}

std::int64_t PendingFile::read(void* bytes, std::int64_t count) {
  const std::int64_t done = noted(::read(descriptor_, bytes, count));
  check();
  return done;
}

std::string PendingFile::head(std::int64_t count) {
  std::string bytes(count, '\0');
  seek(0, SEEK_SET);
  bytes.resize(read(bytes.data(), count));
  return bytes;
}

void PendingFile::check() const {
  if (error_ != 0) fail("cannot write {}: {}", name_, std::generic_category().message(error_));
}

void PendingFile::commit() {
  noted(fsync(descriptor_));  // A full disk may only show here.
  check();
  noted(std::rename(temporary_.c_str(), target_.c_str()));
  check();
  temporary_.clear();
}

}  // namespace sectord::io
