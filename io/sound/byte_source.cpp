#include "io/sound/byte_source.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::io {

ByteSource::ByteSource(const std::string& path)
    : name_(escaped(path)),
      descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  struct stat status {};
  if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) refuse();
  if (S_ISREG(status.st_mode) && lseek(descriptor_, 0, SEEK_CUR) == 0) size_ = status.st_size;
  // With the usual 64 kB, a wide signal would switch between its writer and us a hundred times a second.
  if (S_ISFIFO(status.st_mode)) fcntl(descriptor_, F_SETPIPE_SZ, 1 << 20);
}

ByteSource::~ByteSource() { close(descriptor_); }

void ByteSource::refuse() const { fail("cannot read {}: {}", name_, std::generic_category().message(errno)); }

std::string_view ByteSource::peek(std::size_t count) {
  if (filled_ - used_ < count) {
    std::copy(buffer_.data() + used_, buffer_.data() + filled_, buffer_.data());
    filled_ -= used_;
    used_ = 0;
    buffer_.resize(std::max(buffer_.size(), count));
  }
  while (filled_ - used_ < count) {
    const ssize_t got = read(descriptor_, &buffer_[filled_], count - filled_);
    if (got == 0 || (got < 0 && errno == EINTR)) break;  // The caller looks for a signal.
    if (got < 0) refuse();
    filled_ += got;
    release_cache(got);
  }
  return std::string_view(buffer_).substr(used_, std::min(count, filled_ - used_));
}

// A long file is not read again soon, and its pages serve best for what comes next.
void ByteSource::release_cache(std::int64_t bytes_read) {
  constexpr std::int64_t kLongFile = 256 << 20, kStep = 4 << 20;
  cached_bytes_ += bytes_read;
  if (size_.value_or(0) < kLongFile || cached_bytes_ < kStep) return;
  posix_fadvise(descriptor_, 0, lseek(descriptor_, 0, SEEK_CUR), POSIX_FADV_DONTNEED);
  cached_bytes_ = 0;
}

void ByteSource::skip(std::int64_t count) {
  if (lseek(descriptor_, count - static_cast<std::int64_t>(filled_ - used_), SEEK_CUR) < 0) refuse();
  used_ = filled_ = 0;
}

std::string ByteSource::at(std::int64_t offset, std::size_t count) const {
  std::string bytes(count, '\0');
  bytes.resize(std::max<ssize_t>(0, pread(descriptor_, bytes.data(), count, offset)));
  return bytes;
}

void ByteSource::make_seekable() {
  if (size_) return;
  std::string path = std::filesystem::temp_directory_path() / "sectord-pipe-XXXXXX";
  const int copy = mkostemp(path.data(), O_CLOEXEC);
  unlink(path.c_str());
  std::int64_t total = 0;
  for (std::string_view piece; !(piece = peek(1 << 20)).empty(); pass(piece.size())) {
    if (write(copy, piece.data(), piece.size()) != std::ssize(piece))
      fail("cannot keep a copy of {} in the temporary folder; pipe it as WAV, which needs none", name_);
    total += std::ssize(piece);
  }
  close(std::exchange(descriptor_, copy));
  size_ = total;
}

std::uint64_t little_endian(std::string_view bytes) {
  return big_endian(std::string(bytes.rbegin(), bytes.rend()));
}

std::uint64_t big_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (const unsigned char byte : bytes) value = value << 8U | byte;
  return value;
}

}  // namespace sectord::io
