#include "io/sound/take.hpp"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "io/sound/take_files.hpp"
#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::io {

Take::Take(const std::vector<std::string>& paths, const Observer& observer)
    : files_(take_files(paths, observer)),
      name_(paths.size() == 1 ? escaped(paths[0]) : "the take that starts with " + escaped(files_[0])) {
  for (const std::string& file : files_) readers_.emplace_back(file, observer);
  const SoundReader& first = readers_.front();
  whole_ = first.shape();
  if (readers_.size() > 1) {
    whole_.channels = static_cast<int>(readers_.size());
    for (const SoundReader& reader : readers_) {
      const Shape shape = reader.shape();
      if (shape.channels != 1) {
        fail(
            "{} has {} channels, but the files of one take must be mono; to render several takes, name them "
            "all and "
            "give a folder as OUT",
            reader.name(), shape.channels);
      }
      if (shape.sample_rate != whole_.sample_rate)
        fail("{} is at {} Hz, but {} is at {} Hz", reader.name(), shape.sample_rate, first.name(),
             whole_.sample_rate);
      whole_.frames = shape.frames && whole_.frames ? std::max(shape.frames, whole_.frames) : std::nullopt;
    }
    const auto shorter = std::ranges::find_if(
        readers_, [&](const SoundReader& each) { return each.shape().frames < whole_.frames; });
    if (shorter != readers_.end())
      observer.warn(shorter->name() + " is shorter than others of its take, and is filled up with silence");
  }
  picked_.resize(whole_.channels);
  std::iota(picked_.begin(), picked_.end(), 1);
}

void Take::pick(const std::vector<int>& channels) {
  std::vector<int> next;
  for (const int channel : channels) {
    if (channel > std::ssize(picked_)) fail("{} has no channel {}, only {}", name_, channel, picked_.size());
    next.push_back(channel == kSilence ? kSilence : picked_[channel - 1]);
  }
  picked_ = std::move(next);
}

Shape Take::shape() const {
  Shape shape = whole_;
  shape.channels = static_cast<int>(picked_.size());
  return shape;
}

Description Take::description() const {
  Description description = readers_.front().description();
  std::vector<std::string> names;
  for (const auto& [number, name] : description.track_names) names.push_back(name);
  if (files_.size() > 1) {
    names.clear();
    for (const std::string& file : files_)
      names.push_back(lower_case(std::filesystem::path(file).stem().string()));
  }
  description.track_names.clear();
  // Its trims and exclusions go by channel.
  if (!std::ranges::is_sorted(picked_) || picked_.back() != std::ssize(picked_)) description.take_tag.clear();
  for (int i = 0; i < std::ssize(picked_); ++i)
    description.track_names[i + 1] =
        picked_[i] != kSilence && picked_[i] <= std::ssize(names) ? names[picked_[i] - 1] : "";
  return description;
}

int Take::read(std::span<float* const> channels, int frames) {
  std::vector<float*> places(whole_.channels);
  for (std::size_t c = 0; c < picked_.size(); ++c) {
    if (picked_[c] != kSilence) places[picked_[c] - 1] = channels[c];
  }
  int count = 0;
  std::span<float* const> rest = places;
  for (SoundReader& reader : readers_) {
    const std::span own = rest.first(reader.shape().channels);
    const int got = reader.read(own, frames);
    for (float* place : own) {
      if (place != nullptr) std::fill(place + got, place + frames, 0.0F);
    }
    count = std::max(count, got);
    rest = rest.subspan(own.size());
  }
  for (std::size_t c = 0; c < picked_.size(); ++c) {
    if (picked_[c] == kSilence) {
      std::fill_n(channels[c], count, 0.0F);
    } else if (places[picked_[c] - 1] != channels[c]) {
      std::copy_n(places[picked_[c] - 1], count, channels[c]);
    }
  }
  position_ += count;
  return count;
}

}  // namespace sectord::io
