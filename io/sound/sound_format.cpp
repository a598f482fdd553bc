#include "io/sound/sound_format.hpp"

#include <array>
#include <filesystem>

#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::io {
namespace {

struct Ending {
  std::string_view name;
  Container container;
};
constexpr std::array kEndings{Ending{".wav", Container::kWav},   Ending{".rf64", Container::kRf64},
                              Ending{".bw64", Container::kBw64}, Ending{".w64", Container::kW64},
                              Ending{".caf", Container::kCaf},   Ending{".flac", Container::kFlac}};

struct Encoding {
  std::string_view name;
  int bits;
};
constexpr std::array kEncodings{Encoding{"float", 32}, Encoding{"pcm16", 16}, Encoding{"pcm24", 24},
                                Encoding{"pcm32", 32}};

constexpr int kMaxFlacChannels = 8;

const auto& find_named(const auto& table, const std::string& name, const std::string& complaint) {
  std::vector<std::string> names;
  for (const auto& entry : table) {
    if (entry.name == lower_case(name)) return entry;
    names.emplace_back(entry.name);
  }
  fail("{} {}", complaint, alternatives(names));
}

}  // namespace

SoundFormat choose_format(const std::string& path, const std::string& sample_format, const Shape& shape,
                          bool adm) {
  const std::string name = escaped(path);
  const Container container =
      find_named(kEndings, std::filesystem::path(path).extension(), name + " must end in").container;
  const bool flac = container == Container::kFlac;
  const std::string best = flac || adm ? "pcm24" : "float";
  const Encoding encoding =
      find_named(kEncodings, sample_format.empty() ? best : sample_format,
                 "--sample-format: " + excerpt(sample_format) + " is not allowed; give");
  if (flac && shape.channels > kMaxFlacChannels) {
    fail("{}: FLAC holds at most {} channels, and this has {}; use .wav, .rf64, .w64 or .caf", name,
         kMaxFlacChannels, shape.channels);
  }
  if (flac && encoding.bits > 24) fail("{}: FLAC cannot hold {}; use pcm16 or pcm24", name, encoding.name);
  const bool is_float = encoding.name == "float";
  if (adm && container != Container::kWav && container != Container::kBw64)
    fail("{}: ADM goes into .wav or .bw64", name);
  if (adm && is_float) fail("{}: BW64 cannot hold float; use pcm24 or pcm32", name);
  if (!adm && container == Container::kBw64)
    fail("{}: BW64 is for a render with ADM; use .wav or .rf64", name);

  const std::int64_t bytes = shape.frames.value_or(0) * shape.channels * (encoding.bits / 8);
  return {container, encoding.bits, is_float, adm, flac ? 0 : bytes};
}

}  // namespace sectord::io
