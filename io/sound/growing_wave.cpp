#include "io/sound/growing_wave.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>

#include "io/sound/wave_header.hpp"

namespace sectord::io {
namespace {

/// Markers stand ahead of the samples, so that a kill loses none.
constexpr std::size_t kMarkerBytes = 48 << 10;
constexpr std::size_t kMarkerChunkHeads = 32;

void check(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category());
}

/// Returns the number of bytes that it wrote before any failure.
std::int64_t write_at(int descriptor, std::span<const std::byte> bytes, std::int64_t offset) {
  std::int64_t done = 0;
  while (done < std::ssize(bytes)) {
    const ssize_t count = pwrite(descriptor, bytes.data() + done, bytes.size() - done, offset + done);
    if (count < 0 && errno != EINTR) break;
    done += std::max<ssize_t>(count, 0);
  }
  return done;
}

}  // namespace

GrowingWave::GrowingWave(const std::filesystem::path& path, Shape shape,
                         std::chrono::system_clock::time_point start, std::string chunks)
    : shape_(shape), chunks_(std::move(chunks)) {
  const std::time_t second = std::chrono::system_clock::to_time_t(start);
  std::tm local{};
  std::array<char, 32> text{};
  started_at_.assign(text.data(),
                     std::strftime(text.data(), text.size(), "%F%T", localtime_r(&second, &local)));
  const std::chrono::duration<double> fraction = start - std::chrono::system_clock::from_time_t(second);
  shape_.start_frame =
      (3600 * local.tm_hour + 60 * local.tm_min + local.tm_sec + fraction.count()) * shape.sample_rate;
  header_bytes_ = std::ssize(header());
  descriptor_ = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  check(descriptor_ >= 0);
  try {
    sync();
  } catch (const std::system_error&) {
    close(descriptor_);
    unlink(path.c_str());
    throw;
  }
  // The name must outlast a power cut too.
  const int folder = open(path.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  fsync(folder);
  close(folder);
}

GrowingWave::~GrowingWave() { close(descriptor_); }

std::int64_t GrowingWave::end() const {
  return header_bytes_ + frames_ * shape_.channels * std::int64_t{sizeof(float)};
}

std::string GrowingWave::header() const {
  std::string markers = marker_count_ == 0
                            ? ""
                            : riff_chunk("cue ", little_endian_bytes(marker_count_, 4) + cues_) +
                                  riff_chunk("LIST", "adtl" + labels_);
  markers += riff_chunk("JUNK", std::string(kMarkerBytes - markers.size() - 8, '\0'));
  return wave_header({}, shape_, {.other_chunks = chunks_ + markers, .started_at = started_at_},
                     end() - header_bytes_);
}

void GrowingWave::write(std::span<const float> interleaved) {
  const std::int64_t done = write_at(descriptor_, std::as_bytes(interleaved), end());
  frames_ += done / (shape_.channels * std::int64_t{sizeof(float)});
  if (done == std::ssize(std::as_bytes(interleaved))) return;
  const int cause = errno;
  std::ignore = ftruncate(descriptor_, end());
  throw std::system_error(cause, std::generic_category());
}

void GrowingWave::write_silence(std::int64_t frames) {
  check(ftruncate(descriptor_, end() + frames * shape_.channels * std::int64_t{sizeof(float)}) == 0);
  frames_ += frames;
}

bool GrowingWave::mark(std::int64_t frame, const std::string& text) {
  const std::string number = little_endian_bytes(marker_count_ + 1, 4);
  const std::string place = little_endian_bytes(std::clamp<std::int64_t>(frame, 0, UINT32_MAX), 4);
  const std::string cue = number + place + "data" + std::string(8, '\0') + place;
  const std::string label = riff_chunk("labl", number + text + '\0');
  if (cues_.size() + labels_.size() + cue.size() + label.size() + kMarkerChunkHeads > kMarkerBytes)
    return false;
  cues_ += cue;
  labels_ += label;
  ++marker_count_;
  return true;
}

bool GrowingWave::is_deleted() const {
  struct stat status {};
  return fstat(descriptor_, &status) == 0 && status.st_nlink == 0;
}

void GrowingWave::publish() {
  const std::string bytes = header();
  check(write_at(descriptor_, std::as_bytes(std::span(bytes)), 0) == header_bytes_);
}

void GrowingWave::sync() {
  publish();
  check(fdatasync(descriptor_) == 0);
  // Or a long take would push all else out of the page cache, and pay for fresh pages throughout.
  posix_fadvise(descriptor_, 0, 0, POSIX_FADV_DONTNEED);
}

}  // namespace sectord::io
