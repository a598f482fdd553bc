#include "io/sound/sound_writer.hpp"

#include <cstring>

#include "core/math/decibels.hpp"
#include "io/sound/wave_header.hpp"
#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::io {
namespace {

// libsndfile writes only the FLAC tags that it knows, so a comment holds the place of this one.
constexpr std::string_view kFlacMaskTag = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x{:08X}";
constexpr std::string_view kFlacStandIn = "comment=....................................";

PendingFile& pending(void* file) { return *static_cast<PendingFile*>(file); }

// With its own I/O, libsndfile loses the errors of what it writes while closing.
SF_VIRTUAL_IO pending_file_io() {
  return {
      .get_filelen = [](void* file) { return pending(file).size(); },
      .seek = [](sf_count_t offset, int whence, void* file) { return pending(file).seek(offset, whence); },
      .read = nullptr,
      .write = [](const void* bytes, sf_count_t count,
                  void* file) { return pending(file).write(bytes, count); },
      .tell = [](void* file) { return pending(file).seek(0, SEEK_CUR); },
  };
}

}  // namespace

SoundWriter::SoundWriter(const std::string& path, const std::string& sample_format, const Shape& shape,
                         Labels labels, Observer observer)
    : name_(escaped(path)),
      shape_(shape),
      labels_(std::move(labels)),
      observer_(std::move(observer)),
      format_(choose_format(path, sample_format, shape, !labels_.adm_chunks.empty())),
      pending_(path, format_.expected_bytes) {
  if (format_.container == Container::kW64 || format_.container == Container::kCaf ||
      format_.container == Container::kFlac) {
    open_with_library();
  } else {
    write_bytes(wave_header(format_, shape_, labels_, 0));
  }
}

void SoundWriter::open_with_library() {
  const bool flac = format_.container == Container::kFlac;
  SF_INFO info{};
  info.samplerate = shape_.sample_rate;
  info.channels = shape_.channels;
  info.format = flac ? SF_FORMAT_FLAC : format_.container == Container::kCaf ? SF_FORMAT_CAF : SF_FORMAT_W64;
  info.format |= format_.is_float ? SF_FORMAT_FLOAT : SF_FORMAT_PCM_16 + format_.bits / 8 - 2;
  SF_VIRTUAL_IO io = pending_file_io();
  file_.reset(sf_open_virtual(&io, SFM_WRITE, &info, &pending_));
  pending_.check();
  if (!file_) fail("cannot write {}: {}", name_, sf_strerror(nullptr));
  // The chunk holds the time of day, so that equal renderings would differ.
  sf_command(file_.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
  if (!flac && labels_.mask_is_wanted)
    observer_.warn(name_ + " has WAV's order, but no channel mask; for one, use .wav, .rf64 or .flac");
  if (!flac) return;
  sf_set_string(file_.get(), SF_STR_COMMENT, kFlacStandIn.substr(kFlacStandIn.find('=') + 1).data());
  if (labels_.mask == 0 && shape_.channels > 2) {
    observer_.warn(
        fmt::format("{} has no channel labels, and most programs then give a FLAC of {} channels those of a "
                    "cinema layout; use .wav, or for loudspeakers --channel-order wav",
                    name_, shape_.channels));
  }
}

void SoundWriter::write_flac_mask() {
  const std::size_t place = pending_.head(4096).find(kFlacStandIn);
  if (place == std::string::npos) return;  // It has no frames.
  pending_.seek(static_cast<std::int64_t>(place), SEEK_SET);
  write_bytes(fmt::format(kFlacMaskTag, labels_.mask));
}

void SoundWriter::write_bytes(std::string_view bytes) {
  pending_.write(bytes.data(), std::ssize(bytes));
  pending_.check();
}

std::span<const int> SoundWriter::quantised(std::span<const float> samples) {
  const double full_scale = std::exp2(format_.bits - 1);
  const double dither_steps = format_.bits < 32 ? 0x1p-24 : 0;
  // Makes every value positive and half a step higher, so that cutting off rounds it, quicker than lround.
  const double lift = full_scale + 0.5;
  integers_.resize(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    // Triangular dither from two 24-bit draws, except in silence, so that unused channels stay empty.
    dither_ = dither_ * 6364136223846793005U + 1442695040888963407U;
    const auto triangle = static_cast<int>(dither_ >> 40U) - static_cast<int>(dither_ >> 16U & 0xFF'FFFFU);
    const double value = samples[i] * full_scale + (samples[i] == 0 ? 0 : triangle * dither_steps);
    const auto steps = static_cast<std::int64_t>(std::clamp(value, -full_scale, full_scale - 1) + lift);
    integers_[i] = static_cast<int>((steps << (32 - format_.bits)) - (std::int64_t{1} << 31));
  }
  return integers_;
}

void SoundWriter::write(std::span<const float> interleaved) {
  if (std::ranges::any_of(interleaved, [](float sample) { return std::abs(sample) > 1; })) {
    for (const float sample : interleaved) peak_ = std::max(peak_, std::abs(sample));
  }
  const sf_count_t count = std::ssize(interleaved);
  if (file_) {
    const sf_count_t written = format_.is_float
                                   ? sf_write_float(file_.get(), interleaved.data(), count)
                                   : sf_write_int(file_.get(), quantised(interleaved).data(), count);
    pending_.check();
    if (written != count) fail("cannot write {}: {}", name_, sf_strerror(file_.get()));
    return;
  }
  const int sample_bytes = format_.bits / 8;
  data_bytes_ += count * sample_bytes;
  if (format_.is_float)
    return write_bytes({reinterpret_cast<const char*>(interleaved.data()), interleaved.size_bytes()});
  packed_.resize(count * sample_bytes + sizeof(int));
  char* place = packed_.data();
  for (const int integer : quantised(interleaved)) {
    const int lowest_first = integer >> (32 - format_.bits);
    std::memcpy(place, &lowest_first, sizeof lowest_first);  // The next overwrites what is too much.
    place += sample_bytes;
  }
  write_bytes({packed_.data(), place});
}

void SoundWriter::finish() {
  if (file_) {
    const int error = sf_close(file_.release());
    pending_.check();
    if (error != SF_ERR_NO_ERROR) fail("cannot write {}: {}", name_, sf_error_number(error));
    if (format_.container == Container::kFlac) write_flac_mask();
  } else {
    write_bytes(std::string(data_bytes_ % 2, '\0'));
    pending_.seek(0, SEEK_SET);
    write_bytes(wave_header(format_, shape_, labels_, data_bytes_));
  }
  pending_.commit();
  if (peak_ <= 1) return;
  observer_.warn(fmt::format("{} peaks {:.1f} dB above full scale and {}; lower gain_db", name_,
                             gain_to_db(peak_), format_.is_float ? "will clip when played" : "was clipped"));
}

}  // namespace sectord::io
