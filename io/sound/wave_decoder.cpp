#include <algorithm>
#include <cstring>
#include <utility>

#include "io/sound/decoder.hpp"
#include "io/text/fail.hpp"

namespace sectord::io {
namespace {

constexpr std::size_t kLongestHeader = 64 << 20;
constexpr std::size_t kLongestTag = 1 << 20;
/// Less than this behind the sound is taken for padding.
constexpr std::size_t kLongestPadding = 4096;
constexpr std::uint64_t kPcm = 1, kFloat = 3, kExtensible = 0xFFFE;
constexpr std::uint64_t kUnknownSize = 0xFFFF'FFFF;
constexpr std::int64_t kEndless = std::int64_t{1} << 62;

/// W64 has longer names and sizes than the others.
struct Framing {
  std::size_t name_bytes, size_bytes, alignment;

  [[nodiscard]] std::size_t head_bytes() const { return name_bytes + size_bytes; }
  [[nodiscard]] std::int64_t body_bytes(std::string_view head) const {
    const auto size = static_cast<std::int64_t>(
        std::min<std::uint64_t>(little_endian(head.substr(name_bytes, size_bytes)), kEndless));
    return size_bytes == 4 || size == kEndless ? size : std::max<std::int64_t>(0, size - 24);
  }
  [[nodiscard]] std::int64_t padded(std::int64_t bytes) const {
    const auto step = static_cast<std::int64_t>(alignment);
    return (bytes + step - 1) / step * step;
  }
};

/// What programs write while they cannot know the length: all ones, or about the most that a size holds.
bool is_placeholder(std::int64_t bytes) {
  const auto near = [&](std::int64_t limit) { return bytes > limit - (1 << 16) && bytes <= limit; };
  return near(std::int64_t{1} << 31) || near(std::int64_t{1} << 32) || bytes == kEndless;
}

template <typename Stored>
void convert(std::string_view bytes, float* samples, float scale, float offset = 0) {
  for (std::size_t i = 0; i < bytes.size() / sizeof(Stored); ++i) {
    Stored value{};
    std::memcpy(&value, &bytes[i * sizeof value], sizeof value);
    samples[i] = static_cast<float>(value) * scale + offset;
  }
}

void convert_24_bits(std::string_view bytes, float* samples) {
  for (std::size_t i = 0; i < bytes.size() / 3; ++i) {
    const auto byte = [&](int place) {
      return static_cast<std::uint32_t>(static_cast<unsigned char>(bytes[3 * i + place]));
    };
    samples[i] =
        static_cast<float>(static_cast<std::int32_t>(byte(0) << 8U | byte(1) << 16U | byte(2) << 24U)) *
        0x1p-31F;
  }
}

class WaveDecoder final : public Decoder {
 public:
  WaveDecoder(ByteSource& source, const Observer& observer, Framing framing)
      : source_(source), observer_(observer), framing_(framing) {}

  /// False if it is for libsndfile to read or to refuse.
  bool read_header() {
    std::optional<std::int64_t> long_size;
    for (std::size_t at = framing_.head_bytes() + framing_.name_bytes; at < kLongestHeader;) {
      const std::string_view so_far = source_.peek(at + framing_.head_bytes());
      if (so_far.size() < at + framing_.head_bytes()) break;
      const std::string name(so_far.substr(at, 4));
      const std::int64_t size = framing_.body_bytes(so_far.substr(at));
      at += framing_.head_bytes();
      if (name == "data") {
        if (frame_bytes_ == 0) break;
        declared_ = long_size && size == kUnknownSize ? *long_size : size;
        begin_at(at);
        return true;
      }
      if (std::cmp_greater(size, kLongestHeader)) break;
      const std::string_view body = source_.peek(at + size).substr(at);
      if (name == "ds64" && body.size() >= 16)
        long_size =
            static_cast<std::int64_t>(std::min<std::uint64_t>(little_endian(body.substr(8, 8)), kEndless));
      if (name == "fmt ") read_format(body);
      read_tag(name, body);
      at += framing_.padded(size);
    }
    return false;
  }

  void skip(std::int64_t frames) override {
    const std::int64_t bytes = std::min(frames * frame_bytes_, left_);
    source_.skip(bytes);
    left_ -= bytes;
    done_frames_ += bytes / frame_bytes_;
  }

  int read(float* samples, int frames) override {
    const std::int64_t wanted = frames * frame_bytes_;
    if (!end_is_settled_ && left_ < wanted) settle_end_of_pipe();
    std::string_view bytes = source_.peek(std::min(wanted, left_));
    observer_.after_read();
    const bool cut_short = std::ssize(bytes) < std::min(wanted, left_);
    bytes.remove_suffix(bytes.size() % frame_bytes_);
    convert_samples(bytes, samples);
    source_.pass(bytes.size());
    left_ -= std::ssize(bytes);
    const auto count = static_cast<int>(std::ssize(bytes) / frame_bytes_);
    done_frames_ += count;
    if (cut_short) {
      if (shape.frames) fail("{} has been cut short while it was read", source_.name());
      if (!end_is_settled_ && done_frames_ > 0) warn_of_short_file(done_frames_);
      end_is_settled_ = true;
      left_ = 0;
    }
    return count;
  }

 private:
  void read_format(std::string_view body) {
    if (body.size() < 16) return;
    const auto field = [&](int offset, int bytes) { return little_endian(body.substr(offset, bytes)); };
    const bool extensible = field(0, 2) == kExtensible && body.size() >= 40;
    const std::uint64_t kind = extensible ? field(24, 4) : field(0, 2);
    shape.channels = static_cast<int>(field(2, 2));
    shape.sample_rate = static_cast<int>(std::min<std::uint64_t>(field(4, 4), INT32_MAX));
    is_float_ = kind == kFloat;
    sample_bytes_ = shape.channels == 0 ? 0 : static_cast<int>(field(12, 2)) / shape.channels;
    const bool fills_them = std::cmp_equal((field(14, 2) + 7) / 8, sample_bytes_);
    const bool plain =
        is_float_ ? sample_bytes_ == 4 || sample_bytes_ == 8 : kind == kPcm && sample_bytes_ <= 4;
    if (plain && fills_them && shape.sample_rate > 0 && shape.channels <= 1024)
      frame_bytes_ = sample_bytes_ * shape.channels;
    description.marked_as_fuma = extensible && field(28, 4) == 0x11D3'0721;
  }

  void read_tag(std::string_view name, std::string_view body) {
    constexpr std::size_t kTimeReferenceAt = 338;
    if (name == "bext" && body.size() >= kTimeReferenceAt + 8)
      shape.start_frame = little_endian(body.substr(kTimeReferenceAt, 8));
    if (name == "bext" || name == "iXML") description.add_tags(body);
    if (name == kTakeChunk) description.take_tag = body;
  }

  void read_tags_behind(std::string_view rest) {
    while (rest.size() >= framing_.head_bytes()) {
      const std::int64_t size = framing_.body_bytes(rest);
      read_tag(rest.substr(0, 4), rest.substr(framing_.head_bytes(), size));
      rest.remove_prefix(std::min<std::size_t>(rest.size(), framing_.head_bytes() + framing_.padded(size)));
    }
  }

  /// Whether what lies behind the declared sound is more of it. Otherwise it takes the tags from there.
  bool goes_on(std::string_view behind) {
    const auto is_chunk = [&](std::string_view bytes) {
      const auto is_plain = [](unsigned char byte) {
        return std::isalnum(byte) != 0 || byte == ' ' || byte == '_';
      };
      return bytes.size() >= framing_.head_bytes() && std::ranges::all_of(bytes.substr(0, 4), is_plain) &&
             (framing_.body_bytes(bytes) < (1 << 24) || bytes.starts_with("axml"));
    };
    // Not every program pads.
    for (const std::int64_t padding : {framing_.padded(declared_) - declared_, std::int64_t{0}}) {
      const std::string_view rest = behind.substr(std::min<std::size_t>(padding, behind.size()));
      if (!is_chunk(rest) && !rest.starts_with("ID3") && !rest.starts_with("APETAGEX")) continue;
      read_tags_behind(rest);
      return false;
    }
    if (behind.size() <= (declared_ == 0 ? 0 : kLongestPadding)) return false;
    if (!is_placeholder(declared_) && (declared_ > 0 || source_.size())) {
      observer_.warn(
          fmt::format("{} goes on past the {} frames that its header gives, as after a recorder's crash; "
                      "using all that is there, so check its end",
                      source_.name(), declared_ / frame_bytes_));
    }
    return true;
  }

  void begin_at(std::size_t start) {
    source_.pass(start);
    left_ = declared_;
    const std::optional<std::int64_t> size = source_.size();
    if (!size) return;
    const std::int64_t present = *size - static_cast<std::int64_t>(start);
    // Some programs go on writing, and let the size wrap round.
    const bool wrapped = present > declared_ && present % (std::int64_t{1} << 32) == declared_;
    if (source_.at(0, 4) == "RIFF" && present > std::int64_t{kUnknownSize} && !wrapped &&
        !is_placeholder(declared_))
      fail("{} is a plain WAV of over 4 GB, whose header does not fit it; to read it all, pipe it in as -",
           source_.name());
    if (present < declared_) warn_of_short_file(present / frame_bytes_);
    if (present < declared_ || wrapped ||
        goes_on(source_.at(static_cast<std::int64_t>(start) + declared_, kLongestTag)))
      left_ = present;
    shape.frames = left_ / frame_bytes_;
    end_is_settled_ = true;
  }

  void settle_end_of_pipe() {
    const std::string_view ahead = source_.peek(left_ + kLongestTag);
    if (std::ssize(ahead) < left_) return;
    if (goes_on(ahead.substr(left_))) left_ = kEndless;
    end_is_settled_ = true;
  }

  void warn_of_short_file(std::int64_t frames) const {
    if (is_placeholder(declared_)) return;
    observer_.warn(fmt::format("{} is shorter than its header says; using the {} frames that are there",
                               source_.name(), frames));
  }

  void convert_samples(std::string_view bytes, float* samples) const {
    if (is_float_)
      return sample_bytes_ == 4 ? convert<float>(bytes, samples, 1) : convert<double>(bytes, samples, 1);
    if (sample_bytes_ == 1) convert<std::uint8_t>(bytes, samples, 0x1p-7F, -1);
    if (sample_bytes_ == 2) convert<std::int16_t>(bytes, samples, 0x1p-15F);
    if (sample_bytes_ == 3) convert_24_bits(bytes, samples);
    if (sample_bytes_ == 4) convert<std::int32_t>(bytes, samples, 0x1p-31F);
  }

  ByteSource& source_;
  const Observer& observer_;
  Framing framing_;
  bool is_float_ = false, end_is_settled_ = false;
  int sample_bytes_ = 0;
  std::int64_t frame_bytes_ = 0, declared_ = 0, left_ = 0, done_frames_ = 0;
};

}  // namespace

std::unique_ptr<Decoder> open_wave(ByteSource& source, const Observer& observer) {
  const std::string_view start = source.peek(40);
  if (start.size() < 40) return nullptr;
  const bool wave = start.substr(8, 4) == "WAVE" &&
                    (start.starts_with("RIFF") || start.starts_with("RF64") || start.starts_with("BW64"));
  const bool w64 = start.starts_with("riff") && start.substr(24, 4) == "wave";
  if (!wave && !w64) return nullptr;
  auto decoder = std::make_unique<WaveDecoder>(source, observer, w64 ? Framing{16, 8, 8} : Framing{4, 4, 2});
  return decoder->read_header() ? std::move(decoder) : nullptr;
}

}  // namespace sectord::io
