#include "io/sound/sound_reader.hpp"

#include <numeric>

#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::io {

SoundReader::SoundReader(const std::string& path, Observer observer)
    : observer_(std::move(observer)), source_(path), decoder_(open_wave(source_, observer_)) {
  if (!decoder_) decoder_ = open_other(source_, path, observer_);
  decoder_->description.ends_in_amb = lower_case(path).ends_with(".amb");
  if (decoder_->shape.frames == 0) fail("{} holds no sound: its header gives a length of 0", name());
  const Adaptor& adaptor = description().adaptor;
  if (!adaptor.empty() && std::ssize(adaptor[0]) < decoder_->shape.channels) {
    observer_.warn(fmt::format(
        "{} has {} channels, of which its adaptor matrix uses the first {}; the rest are left out", name(),
        decoder_->shape.channels, adaptor[0].size()));
  }
}

Shape SoundReader::shape() const {
  Shape shape = decoder_->shape;
  if (!description().adaptor.empty()) shape.channels = static_cast<int>(description().adaptor.size());
  return shape;
}

int SoundReader::read(std::span<float* const> channels, int frames) {
  const std::size_t width = decoder_->shape.channels;
  interleaved_.resize(frames * width);
  const int count = decoder_->read(interleaved_.data(), frames);
  has_sound_ = has_sound_ || count > 0;
  if (!has_sound_ && frames > 0) fail("{} holds no sound", name());

  const Adaptor& adaptor = description().adaptor;
  constexpr int kStrip = 64;  // Of frames, which stay in the cache while each channel takes its own.
  for (int first = 0; first < count; first += kStrip) {
    const int end = std::min(count, first + kStrip);
    for (std::size_t c = 0; c < channels.size(); ++c) {
      float* const channel = channels[c];
      if (channel == nullptr) continue;
      for (int n = first; n < end; ++n) {
        channel[n] = adaptor.empty() ? interleaved_[n * width + c]
                                     : std::inner_product(adaptor[c].begin(), adaptor[c].end(),
                                                          &interleaved_[n * width], 0.0F);
      }
    }
  }
  return count;
}

}  // namespace sectord::io
