#include "io/sound/sound_reader.hpp"

#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::io {
namespace {

/// libsndfile shortens a length that the file cannot hold, and only says so in its log.
bool header_promises_more(SNDFILE* file) {
  std::string log(16384, '\0');
  log.resize(sf_command(file, SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size())));
  for (const char* chunk : {"\ndata : ", "\nriff : ", " SSND : ", "Riff size : "}) {
    const std::size_t start = log.find(chunk);
    if (start == std::string::npos) continue;
    long long promised = 0;
    long long found = 0;
    const char* sizes = log.c_str() + log.find(':', start);
    if (std::sscanf(sizes, ": %lld (should be %lld)", &promised, &found) == 2 && promised > found)
      return true;
  }
  return false;
}

/// Bytes past the end that the header gives. A recorder that crashed leaves its last seconds there, or all.
std::int64_t bytes_beyond_header(const std::string& path) {
  std::string head(28, '\0');
  std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
  const auto number_at = [&](int offset, int bytes) {
    std::uint64_t value = 0;
    while (bytes-- > 0) value = value << 8U | static_cast<unsigned char>(head[offset + bytes]);
    return value;
  };
  const std::uint64_t size = std::filesystem::file_size(path);
  const std::uint64_t declared = head.starts_with("RIFF")   ? number_at(4, 4)
                                 : head.starts_with("RF64") ? number_at(20, 8)
                                 : head.starts_with("riff") ? number_at(16, 8)
                                                            : size;
  return static_cast<std::int64_t>(size - std::min(declared, size));
}

}  // namespace

SoundReader::SoundReader(const std::string& path, Observer observer, Repeat repeat)
    : name_(escaped(path)), observer_(std::move(observer)), repeat_(repeat) {
  if (path != "-" && access(path.c_str(), R_OK) != 0) {
    fail("cannot read {}: {}", name_, std::generic_category().message(errno));
  }
  if (std::filesystem::is_directory(path)) fail("cannot read {}: it is a folder", name_);
  file_.reset(sf_open(path.c_str(), SFM_READ, &info_));
  if (!file_) fail("cannot read {} as WAV, RF64, W64, CAF, AIFF or FLAC: {}", name_, sf_strerror(nullptr));
  check_length(path);
  if (repeat == Repeat::kForever && info_.seekable == 0) fail("cannot repeat {}: it is a pipe", name_);
}

void SoundReader::check_length(const std::string& path) const {
  constexpr std::int64_t kLongestTagBytes = 4096;
  const bool regular = std::filesystem::is_regular_file(path);
  const std::int64_t beyond = regular ? bytes_beyond_header(path) : 0;
  const std::string stale = fmt::format(
      "goes on for {} bytes past the end that its header gives, as after a recorder's crash; "
      "sndfile-salvage or sox --ignore-length recovers the rest",
      beyond);
  if (info_.frames == 0 && beyond > kLongestTagBytes) fail("{} {}", name_, stale);
  if (info_.frames == 0) fail("{} holds no sound: its header gives a length of 0", name_);
  if (!regular) return;
  const int container = info_.format & SF_FORMAT_TYPEMASK;
  if ((container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX) &&
      std::filesystem::file_size(path) > kMaxWavBytes + 8) {
    fail("{} is a plain WAV of over 4 GB, whose header cannot give its length; convert it to RF64 or W64",
         name_);
  }
  if (header_promises_more(file_.get())) {
    observer_.warn(fmt::format("{} is shorter than its header says; using the {} frames that are there",
                               name_, info_.frames));
  }
  // libsndfile itself recovers some files that were never closed.
  const auto least_bytes = static_cast<std::int64_t>(std::filesystem::file_size(path)) - beyond;
  if (beyond > kLongestTagBytes && info_.frames * info_.channels < least_bytes)
    observer_.warn(fmt::format("{} {}", name_, stale));
}

bool SoundReader::length_is_known() const { return info_.seekable != 0 && info_.frames != SF_COUNT_MAX; }

Shape SoundReader::shape() const {
  Shape shape{info_.channels, info_.samplerate};
  if (length_is_known() && repeat_ == Repeat::kOnce) shape.frames = info_.frames;
  if (SF_BROADCAST_INFO broadcast{};
      sf_command(file_.get(), SFC_GET_BROADCAST_INFO, &broadcast, sizeof broadcast) == SF_TRUE)
    shape.start_frame = std::uint64_t{broadcast.time_reference_high} << 32U | broadcast.time_reference_low;
  return shape;
}

bool SoundReader::marked_as_fuma() const {
  return sf_command(file_.get(), SFC_WAVEX_GET_AMBISONIC, nullptr, 0) == SF_AMBISONIC_B_FORMAT;
}

int SoundReader::read_interleaved(float* samples, int frames) {
  const auto count = static_cast<int>(sf_readf_float(file_.get(), samples, frames));
  position_ += count;
  observer_.after_read();  // Ctrl-C also ends a pipe, which must not pass for the end of the sound.
  const bool failed = sf_error(file_.get()) != SF_ERR_NO_ERROR;
  if (failed || (count < frames && length_is_known() && position_ < info_.frames)) {
    fail("{} is damaged near frame {}: {}", name_, position_,
         failed ? sf_strerror(file_.get()) : "it ends early");
  }
  if (position_ == 0 && frames > 0) fail("{} holds no sound", name_);
  return count;
}

int SoundReader::read(std::span<float* const> channels, int frames) {
  interleaved_.resize(frames * channels.size());
  int count = read_interleaved(interleaved_.data(), frames);
  while (count < frames && repeat_ == Repeat::kForever) {
    position_ = sf_seek(file_.get(), 0, SEEK_SET);
    if (position_ != 0) fail("cannot return to the start of {}", name_);
    count += read_interleaved(&interleaved_[count * channels.size()], frames - count);
  }
  auto next = interleaved_.begin();
  for (int frame = 0; frame < count; ++frame) {
    for (float* channel : channels) channel[frame] = *next++;
  }
  return count;
}

}  // namespace sectord::io
