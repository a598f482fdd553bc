#include "io/sound/wave_header.hpp"

namespace sectord::io {
namespace {

using namespace std::string_literals;

/// The sizes in a plain WAV have 32 bits.
constexpr std::int64_t kLargestSize = 0xFFFF'FFFF;

std::string format_body(const SoundFormat& format, const Shape& shape, const Labels& labels) {
  constexpr std::uint32_t kLeftAndRight = 3;
  const std::uint32_t mask = labels.mask;
  const int kind = format.is_float ? 3 : 1;
  const int frame_bytes = shape.channels * format.bits / 8;
  // ADM has its own labels, and a plain file of two channels is taken for left and right anyway.
  const bool extensible = !format.adm && (format.container == Container::kRf64 ||
                                          (mask != 0 && (mask != kLeftAndRight || labels.mask_is_wanted)));
  std::string body = little_endian_bytes(extensible ? 0xFFFE : kind, 2) +
                     little_endian_bytes(shape.channels, 2) + little_endian_bytes(shape.sample_rate, 4) +
                     little_endian_bytes(std::int64_t{shape.sample_rate} * frame_bytes, 4) +
                     little_endian_bytes(frame_bytes, 2) + little_endian_bytes(format.bits, 2);
  if (!extensible) return format.is_float ? body + little_endian_bytes(0, 2) : body;
  return body + little_endian_bytes(22, 2) + little_endian_bytes(format.bits, 2) +
         little_endian_bytes(mask, 4) + little_endian_bytes(kind, 4) +
         "\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71"s;
}

std::string broadcast_body(std::uint64_t start_frame, const std::string& started_at) {
  std::string texts(338, '\0');
  if (!started_at.empty()) texts.replace(256, 7, "sectord").replace(320, started_at.size(), started_at);
  return (texts + little_endian_bytes(start_frame, 8) + little_endian_bytes(1, 2)).append(254, '\0');
}

}  // namespace

std::string little_endian_bytes(std::uint64_t value, int count) {
  std::string bytes;
  for (; count > 0; --count, value >>= 8U) bytes += static_cast<char>(value);
  return bytes;
}

std::string riff_chunk(const std::string& name, const std::string& body) {
  return name + little_endian_bytes(body.size(), 4) + body + std::string(body.size() % 2, '\0');
}

std::string wave_header(const SoundFormat& format, const Shape& shape, const Labels& labels,
                        std::int64_t data_bytes) {
  constexpr int kSizesBytes = 36;
  const std::int64_t frames = data_bytes / (shape.channels * format.bits / 8);
  std::string chunks = riff_chunk("fmt ", format_body(format, shape, labels));
  if (format.is_float) chunks += riff_chunk("fact", little_endian_bytes(std::min(frames, kLargestSize), 4));
  if (shape.start_frame) chunks += riff_chunk("bext", broadcast_body(*shape.start_frame, labels.started_at));
  chunks += labels.adm_chunks + labels.other_chunks;

  const std::int64_t overhead = 4 + kSizesBytes + std::ssize(chunks) + 8 + 1;
  const bool may_be_long = format.container != Container::kWav || format.adm || !shape.frames ||
                           format.expected_bytes + overhead > kLargestSize;
  const std::int64_t whole = overhead - 1 - (may_be_long ? 0 : kSizesBytes) + data_bytes + data_bytes % 2;
  const bool is_long = format.container != Container::kWav || whole > kLargestSize;
  const std::string sizes = little_endian_bytes(whole, 8) + little_endian_bytes(data_bytes, 8) +
                            little_endian_bytes(frames, 8) + little_endian_bytes(0, 4);
  if (is_long) {
    return (format.adm ? "BW64" : "RF64") + little_endian_bytes(kLargestSize, 4) + "WAVE" +
           riff_chunk("ds64", sizes) + chunks + "data" + little_endian_bytes(kLargestSize, 4);
  }
  return "RIFF" + little_endian_bytes(whole, 4) + "WAVE" +
         (may_be_long ? riff_chunk("JUNK", std::string(sizes.size(), '\0')) : "") + chunks + "data" +
         little_endian_bytes(data_bytes, 4);
}

}  // namespace sectord::io
