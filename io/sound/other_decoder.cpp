#include <sndfile.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <mutex>

#include "io/sound/decoder.hpp"
#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::io {
namespace {

using namespace std::string_view_literals;

struct Foreign {
  std::size_t offset;
  std::string_view mark, name;
  bool is_sound = true;
};
constexpr std::array kForeign{Foreign{4, "ftyp", "an MP4, M4A or MOV file"},
                              Foreign{4, "moov", "a MOV file"},
                              Foreign{4, "wide", "a MOV file"},
                              Foreign{0, "wvpk", "a WavPack file"},
                              Foreign{0, "\x1A\x45\xDF\xA3", "a Matroska or WebM file"},
                              Foreign{0, "\x06\x0E\x2B\x34", "an MXF file"},
                              Foreign{0, "\x30\x26\xB2\x75", "a WMA or WMV file"},
                              Foreign{0, "OggS", "an Ogg file of a kind that cannot be read here"},
                              Foreign{0, "DSD ", "a DSF file"},
                              Foreign{0, "FRM8", "a DSDIFF file"},
                              Foreign{0, "MAC ", "a Monkey's Audio file"},
                              Foreign{0, "\x0B\x77", "an AC-3 file"},
                              Foreign{0, "\xFF\xF1", "an AAC file"},
                              Foreign{8, "AVI ", "an AVI file"},
                              Foreign{0, "\x89HDF", "a SOFA or HDF5 file, and no recording", false},
                              Foreign{0, "PK\x03\x04", "a ZIP archive; unpack it first", false}};

std::string shell_word(const std::string& path) {
  std::string word = path.starts_with('-') || path.find(':') != std::string::npos ? "'file:" : "'";
  for (const char letter : path) word += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return escaped(path).find("\\u00") == std::string::npos && path != "-" ? word + "'" : "FILE";
}

[[noreturn]] void refuse(const ByteSource& source, const std::string& path, const char* cause) {
  for (const Foreign& format : kForeign) {
    if (source.at(static_cast<std::int64_t>(format.offset), format.mark.size()) != format.mark) continue;
    if (!format.is_sound) fail("{} is {}", source.name(), format.name);
    fail("{} is {}; convert it with: ffmpeg -i {} -map 0:a:0 -c:a pcm_f32le -rf64 auto converted.wav",
         source.name(), format.name, shell_word(path));
  }
  fail("cannot read {} as WAV, RF64, W64, CAF, AIFF or FLAC: {}", source.name(), cause);
}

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

/// `body` follows the chunk's UUID: the rows, the columns and the gains, in the byte order of the samples.
Adaptor adaptor_in(std::string_view body, int channels, const std::string& name) {
  const auto word = big_endian(body.substr(0, 4)) < 0x1'0000 ? big_endian : little_endian;
  const std::uint64_t rows = body.size() < 8 ? 0 : word(body.substr(0, 4));
  const std::uint64_t columns = body.size() < 8 ? 0 : word(body.substr(4, 4));
  if (rows == 0 || rows > 1024 || columns == 0 || columns > static_cast<std::uint64_t>(channels) ||
      body.size() < 8 + 4 * rows * columns)
    fail("{} has a damaged AmbiX adaptor matrix", name);
  Adaptor adaptor(rows, std::vector<float>(columns));
  for (std::size_t i = 0; i < rows * columns; ++i) {
    const auto gain = std::bit_cast<float>(static_cast<std::uint32_t>(word(body.substr(8 + 4 * i, 4))));
    if (!std::isfinite(gain)) fail("{} has a damaged AmbiX adaptor matrix", name);
    adaptor[i / columns][i % columns] = gain;
  }
  return adaptor;
}

struct CafChunk {
  std::string name;
  std::int64_t body_at, size;  ///< The size is -1 for sound that goes on to the file's end.
};

/// None for another format.
std::vector<CafChunk> caf_chunks(const ByteSource& source) {
  constexpr std::size_t kMostChunks = 100;
  std::vector<CafChunk> chunks;
  std::int64_t at = source.at(0, 4) == "caff" ? 8 : source.size().value_or(0);
  for (std::string head; chunks.size() < kMostChunks && (head = source.at(at, 12)).size() == 12;) {
    const auto size = static_cast<std::int64_t>(big_endian(std::string_view(head).substr(4)));
    chunks.push_back({head.substr(0, 4), at + 12, size});
    if (size < 0 || size > source.size()) break;
    at += 12 + size;
  }
  return chunks;
}

/// Empty unless it is a CAF in AmbiX's extended format.
Adaptor find_adaptor(const ByteSource& source, int channels) {
  constexpr std::array kUuids{"\x1A\xD3\x18\xC3\x00\xE5\x55\x76\xBE\x2D\x0D\xCA\x24\x60\xBC\x89"sv,
                              "IEM.AT/AMBIX/XML"sv};
  constexpr std::int64_t kLongest = 1 << 20;
  for (const CafChunk& chunk : caf_chunks(source)) {
    if (chunk.name == "uuid" && chunk.size >= 16 &&
        std::ranges::count(kUuids, source.at(chunk.body_at, 16)) > 0)
      return adaptor_in(source.at(chunk.body_at + 16, std::min(chunk.size - 16, kLongest)), channels,
                        source.name());
  }
  return {};
}

/// The file as libsndfile sees it. That refuses a CAF whose length is left open, so it is shown the true one.
class LibraryView {
 public:
  explicit LibraryView(const ByteSource& source) : source_(source), size_(source.size().value_or(0)) {
    const std::vector<CafChunk> chunks = caf_chunks(source);
    if (!chunks.empty() && chunks.back().name == "data" && chunks.back().size == -1)
      open_body_at_ = chunks.back().body_at;
  }

  static SF_VIRTUAL_IO functions() {
    return {.get_filelen = [](void* view) { return self(view).size_; },
            .seek = [](sf_count_t offset, int whence, void* view) { return self(view).seek(offset, whence); },
            .read = [](void* bytes, sf_count_t count,
                       void* view) { return self(view).read(static_cast<char*>(bytes), count); },
            .write = nullptr,
            .tell = [](void* view) { return self(view).position_; }};
  }

 private:
  static LibraryView& self(void* view) { return *static_cast<LibraryView*>(view); }

  sf_count_t seek(sf_count_t offset, int whence) {
    return position_ = offset + (whence == SEEK_CUR ? position_ : whence == SEEK_END ? size_ : 0);
  }

  sf_count_t read(char* bytes, sf_count_t count) {
    const auto got = static_cast<sf_count_t>(source_.at(position_, count).copy(bytes, count));
    for (int byte = 0; open_body_at_ > 0 && byte < 8; ++byte) {
      const sf_count_t place = open_body_at_ - 1 - byte - position_;
      if (place >= 0 && place < got) bytes[place] = static_cast<char>((size_ - open_body_at_) >> (8 * byte));
    }
    position_ += got;
    return got;
  }

  const ByteSource& source_;
  sf_count_t size_, position_ = 0, open_body_at_ = 0;
};

class OtherDecoder final : public Decoder {
 public:
  OtherDecoder(const ByteSource& source, const std::string& path, const Observer& observer)
      : name_(source.name()), observer_(observer), view_(source) {
    SF_VIRTUAL_IO functions = LibraryView::functions();
    SF_INFO info{};
    static std::mutex mutex;  // The library has one place for the cause of a failure to open.
    const std::lock_guard lock(mutex);
    file_.reset(sf_open_virtual(&functions, SFM_READ, &info, &view_));
    if (!file_) refuse(source, path, sf_strerror(nullptr));
    shape = {info.channels, info.samplerate};
    if (info.frames != SF_COUNT_MAX) shape.frames = info.frames;
    if (header_promises_more(file_.get()))
      observer.warn(fmt::format("{} is shorter than its header says; using the {} frames that are there",
                                name_, info.frames));
    description.adaptor = find_adaptor(source, info.channels);
  }

  void skip(std::int64_t frames) override {
    position_ =
        sf_seek(file_.get(), std::min(position_ + frames, shape.frames.value_or(SF_COUNT_MAX)), SEEK_SET);
    if (position_ < 0) fail("cannot seek in {}: {}", name_, sf_strerror(file_.get()));
  }

  int read(float* samples, int frames) override {
    const auto count = static_cast<int>(sf_readf_float(file_.get(), samples, frames));
    position_ += count;
    observer_.after_read();
    const bool failed = sf_error(file_.get()) != SF_ERR_NO_ERROR;
    if (failed || (count < frames && position_ < shape.frames.value_or(0)))
      fail("{} is damaged near frame {}: {}", name_, position_,
           failed ? sf_strerror(file_.get()) : "it ends early");
    return count;
  }

 private:
  std::string name_;
  const Observer& observer_;
  LibraryView view_;
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_{nullptr, sf_close};
  std::int64_t position_ = 0;
};

}  // namespace

std::unique_ptr<Decoder> open_other(ByteSource& source, const std::string& path, const Observer& observer) {
  source.make_seekable();
  observer.after_read();
  return std::make_unique<OtherDecoder>(source, path, observer);
}

}  // namespace sectord::io
