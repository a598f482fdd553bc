#include "io/sound/sound_format.hpp"

#include <array>
#include <filesystem>

#include "io/sound/sound_reader.hpp"
#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::io {
namespace {

struct Container {
  std::string_view name;
  int code;
};
constexpr std::array kContainers{Container{".wav", SF_FORMAT_WAV}, Container{".rf64", SF_FORMAT_RF64},
                                 Container{".w64", SF_FORMAT_W64}, Container{".caf", SF_FORMAT_CAF},
                                 Container{".flac", SF_FORMAT_FLAC}};

struct Encoding {
  std::string_view name;
  int code;
  int bits;
};
constexpr std::array kEncodings{
    Encoding{"float", SF_FORMAT_FLOAT, 32}, Encoding{"pcm16", SF_FORMAT_PCM_16, 16},
    Encoding{"pcm24", SF_FORMAT_PCM_24, 24}, Encoding{"pcm32", SF_FORMAT_PCM_32, 32}};

constexpr int kMaxFlacChannels = 8;
constexpr int kMaxHeaderBytes = 8192;

const auto& find_named(const auto& table, const std::string& name, const std::string& complaint) {
  std::vector<std::string> names;
  for (const auto& entry : table) {
    if (entry.name == lower_case(name)) return entry;
    names.emplace_back(entry.name);
  }
  fail("{} {}", complaint, alternatives(names));
}

}  // namespace

SoundFormat choose_format(const std::string& path, const std::string& sample_format, const Shape& shape) {
  const std::string name = escaped(path);
  int container =
      find_named(kContainers, std::filesystem::path(path).extension(), name + " must end in").code;
  const bool flac = container == SF_FORMAT_FLAC;
  const std::string best = flac ? "pcm24" : "float";
  const Encoding encoding =
      find_named(kEncodings, sample_format.empty() ? best : sample_format,
                 "--sample-format: " + excerpt(sample_format) + " is not allowed; give");
  if (flac && shape.channels > kMaxFlacChannels) {
    fail("{}: FLAC holds at most {} channels, and this has {}; use .wav, .rf64, .w64 or .caf", name,
         kMaxFlacChannels, shape.channels);
  }
  if (flac && encoding.bits > 24) fail("{}: FLAC cannot hold {}; use pcm16 or pcm24", name, encoding.name);

  const std::int64_t bytes = shape.frames.value_or(0) * shape.channels * (encoding.bits / 8);
  if (container == SF_FORMAT_WAV && (!shape.frames || bytes > kMaxWavBytes - kMaxHeaderBytes)) {
    container = SF_FORMAT_RF64;
  }
  return {.code = container | encoding.code,
          .integer_bits = encoding.code == SF_FORMAT_FLOAT ? 0 : encoding.bits,
          .expected_bytes = flac ? 0 : bytes};
}

}  // namespace sectord::io
