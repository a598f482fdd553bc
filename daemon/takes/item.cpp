#include "daemon/takes/item.hpp"

#include "config/mapping/take_settings.hpp"
#include "config/schema/arrays.hpp"
#include "core/plan/plan.hpp"
#include "io/sound/sound_reader.hpp"
#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::takes {
namespace {

using Content = io::Description::Content;

/// A file without our note is the present input's if it has as many channels, and otherwise Ambisonics.
v1::Settings guessed_microphone(const io::SoundReader& reader, const v1::Settings& present) {
  const int channels = reader.shape().channels;
  const int order = order_of(channels - 1);
  const Content content = reader.description().claim().content;
  const bool is_array = config::active_array(present) != nullptr;
  const bool is_told = content == Content::kAmbix || content == Content::kFuma;
  v1::Settings microphone;
  const int further = channels - config::input_channels(present);
  if ((!is_told && (further == 0 || further == present.spots_size())) || content == Content::kAFormat)
    return microphone;
  if (harmonic_count(order) != channels || order < 1 || order > kMaxOrder) return microphone;
  microphone.set_input(content == Content::kFuma ? "fuma" : is_told || is_array ? "ambix" : present.input());
  microphone.set_input_order(order);
  microphone.mutable_mounting()->set_position("upright");
  return microphone;
}

Item item_of(const Library::File& file, const io::SoundReader& reader, const v1::Settings& present,
             bool present_microphone) {
  const io::Shape shape = reader.shape();
  const std::string name = io::excerpt(file.name);
  if (shape.sample_rate < kMinSampleRate || shape.sample_rate > kMaxSampleRate)
    io::fail("{} has a sample rate of {} Hz; allowed are {} to {}", name, shape.sample_rate, kMinSampleRate,
             kMaxSampleRate);
  if (config::is_loudspeakers_tag(reader.description().take_tag))
    io::fail("{} holds loudspeaker signals, which are rendered already", name);
  Item item{file, shape.channels, static_cast<double>(shape.frames.value_or(0)) / shape.sample_rate};
  v1::Settings heard;
  try {
    const auto own =
        present_microphone ? v1::Settings() : config::microphone_in(reader.description().take_tag);
    item.microphone = own ? *own : guessed_microphone(reader, present);
    heard = config::with_microphone(present, item.microphone);
  } catch (const config::Error& failure) {
    io::fail("{}: {}; play it with the present microphone's settings", name, failure.what());
  }
  item.spots = shape.channels - config::input_channels(heard);
  const int recorded_spots =
      std::min(config::spots_in(reader.description().take_tag).spots_size(), kMaxSpots);
  if (item.spots != 0 && item.spots != recorded_spots && item.spots != present.spots_size()) {
    io::fail("{} has {} channel{}, but input {} has {}, and AmbiX has 4, 9, 16, 25, 36, 49 or 64", name,
             shape.channels, shape.channels == 1 ? "" : "s", heard.input(), config::input_channels(heard));
  }
  return item;
}

io::Observer quiet() {
  return {[](const std::string& /*warning*/) {}, [] {}};
}

}  // namespace

Item open_item(const Library::File& file, const v1::Settings& present, bool present_microphone) {
  return item_of(file, io::SoundReader(file.path, quiet()), present, present_microphone);
}

v1::Take describe(const Library::File& file, const v1::Settings& present) {
  v1::Take take;
  take.set_name(file.name);
  take.set_read_only(file.read_only);
  std::error_code failure;
  if (const std::uintmax_t bytes = std::filesystem::file_size(file.path, failure); !failure)
    take.set_bytes(bytes);
  try {
    const io::SoundReader reader(file.path, quiet());
    take.set_channels(reader.shape().channels);
    take.set_sample_rate(reader.shape().sample_rate);
    take.set_length_s(static_cast<double>(reader.shape().frames.value_or(0)) /
                      std::max(take.sample_rate(), 1));
    std::ignore = item_of(file, reader, present, false);
  } catch (const std::invalid_argument& cause) {
    take.set_problem(cause.what());
  }
  return take;
}

}  // namespace sectord::takes
