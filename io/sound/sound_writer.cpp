#include "io/sound/sound_writer.hpp"

#include "core/math/decibels.hpp"
#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::io {
namespace {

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
                         Observer observer)
    : name_(escaped(path)),
      observer_(std::move(observer)),
      format_(choose_format(path, sample_format, shape)),
      pending_(path, format_.expected_bytes) {
  SF_INFO info{};
  info.samplerate = shape.sample_rate;
  info.channels = shape.channels;
  info.format = format_.code;
  SF_VIRTUAL_IO io = pending_file_io();
  file_.reset(sf_open_virtual(&io, SFM_WRITE, &info, &pending_));
  pending_.check();
  if (!file_) fail("cannot write {}: {}", name_, sf_strerror(nullptr));
  if (shape.start_frame) {  // Only WAV and RF64 have a place for it.
    SF_BROADCAST_INFO broadcast{};
    broadcast.time_reference_low = static_cast<std::uint32_t>(*shape.start_frame);
    broadcast.time_reference_high = static_cast<std::uint32_t>(*shape.start_frame >> 32U);
    sf_command(file_.get(), SFC_SET_BROADCAST_INFO, &broadcast, sizeof broadcast);
  }

  if ((format_.code & SF_FORMAT_TYPEMASK) != SF_FORMAT_RF64) {
    // The chunk holds the time of day, so that equal renderings would differ. RF64 starts without one.
    sf_command(file_.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
  } else if (lower_case(path).ends_with(".wav")) {
    sf_command(file_.get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
  }
}

std::span<const int> SoundWriter::quantised(std::span<const float> samples) {
  const double full_scale = std::exp2(format_.integer_bits - 1);
  const double to_32_bits = std::exp2(32 - format_.integer_bits);
  std::uniform_real_distribution<float> step(-0.5, 0.5);
  integers_.clear();
  for (const float sample : samples) {
    double value = sample * full_scale;
    // Triangular dither, except in silence, so that unused channels stay empty.
    if (format_.integer_bits == 16 && sample != 0) value += step(dither_) + step(dither_);
    integers_.push_back(
        static_cast<int>(std::clamp(std::rint(value), -full_scale, full_scale - 1) * to_32_bits));
  }
  return integers_;
}

void SoundWriter::write(std::span<const float> interleaved) {
  for (const float sample : interleaved) peak_ = std::max(peak_, std::abs(sample));
  const sf_count_t count = std::ssize(interleaved);
  const sf_count_t written = format_.integer_bits == 0
                                 ? sf_write_float(file_.get(), interleaved.data(), count)
                                 : sf_write_int(file_.get(), quantised(interleaved).data(), count);
  pending_.check();
  if (written != count) fail("cannot write {}: {}", name_, sf_strerror(file_.get()));
}

void SoundWriter::finish() {
  const int error = sf_close(file_.release());
  pending_.check();
  if (error != SF_ERR_NO_ERROR) fail("cannot write {}: {}", name_, sf_error_number(error));
  pending_.commit();
  if (peak_ <= 1) return;
  observer_.warn(fmt::format("{} peaks {:.1f} dB above full scale and {}; lower gain_db", name_,
                             gain_to_db(peak_),
                             format_.integer_bits == 0 ? "will clip when played" : "was clipped"));
}

}  // namespace sectord::io
