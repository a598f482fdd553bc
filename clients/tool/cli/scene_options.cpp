#include "clients/tool/cli/scene_options.hpp"

#include <algorithm>
#include <random>

#include "clients/tool/cli/console.hpp"
#include "clients/tool/cli/source_text.hpp"
#include "clients/tool/signal/scene_stream.hpp"
#include "config/schema/text.hpp"
#include "core/plan/plan.hpp"

namespace sectord::tool {
namespace {

constexpr const char* kDefaultSource = "voice@0,turn_deg_per_s=30";

std::shared_ptr<SoundReader> open_source_file(const std::string& path) {
  if (!std::filesystem::exists(path)) {
    fail("--source: {} is neither a file nor one of {}", config::escaped(path), kBuiltinSounds);
  }
  auto file = std::make_shared<SoundReader>(path, console_observer());
  const Shape shape = file->shape();
  if (shape.channels != 1)
    fail("{} has {} channels, but a source must be mono", file->name(), shape.channels);
  return file;
}

scene::Sound file_sound(const std::shared_ptr<SoundReader>& file) {
  return [file](std::span<float> block) {
    float* const channel = block.data();
    std::fill(block.begin() + file->read({&channel, 1}, static_cast<int>(block.size())), block.end(), 0.0F);
    if (!std::all_of(block.begin(), block.end(), [](float sample) { return std::isfinite(sample); })) {
      fail("{} holds samples that are NaN or infinite", file->name());
    }
  };
}

}  // namespace

void SceneOptions::declare(Options& options) {
  options.list(
      "--source", "SOUND@AZ[,EL][,KEY=VALUE]...", sources_,
      fmt::format("SOUND is a mono file or one of {}.\nKEY is gain_db, turn_deg_per_s or distance_m.\n"
                  "May be repeated ({})",
                  kBuiltinSounds, kDefaultSource));
  options.number("--seconds", "N", seconds_, {0.001, 86400}, "Length of the scene");
  options.text("--room", "LxWxH", room_size_,
               "A room of this size in metres, in place of free field (12x9x5)");
  options.number("--decay-s", "N", decay_s_, {0.05, 10}, "A room with this reverberation time (0.5)");
  options.number("--noise-db", "N", noise_db_, {-200, 0},
                 "Each channel's own noise, RMS re full scale (none)");
  options.number("--mismatch-db", "N", mismatch_db_, {0, 12},
                 "Standard deviation of the channels' gains (0)");
  options.number("--seed", "N", seed_, {0, 1e6, true}, "Chooses all that is random (1)");
  settings_.declare(options);
}

bool SceneOptions::given() const {
  return !sources_.empty() || !room_size_.empty() || seconds_ || decay_s_ || noise_db_ || mismatch_db_ ||
         seed_ || settings_.given();
}

std::vector<std::string> SceneOptions::files() const {
  std::vector<std::string> paths;
  for (const std::string& text : sources_) paths.push_back(parse_source(text).sound);
  std::erase_if(paths, is_builtin_sound);
  return paths;
}

std::optional<scene::Room> SceneOptions::room() const {
  if (room_size_.empty() && !decay_s_) return std::nullopt;
  scene::Room room;
  room.decay_s = decay_s_.value_or(room.decay_s);
  if (room_size_.empty()) return room;
  const std::vector<std::string> sides = split(config::lower_case(room_size_), 'x');
  if (sides.size() != 3)
    fail("--room: {} is not allowed; give metres as 12x9x5", config::excerpt(room_size_));
  const auto side_m = [&](int axis) { return parse_number("--room", sides[axis], {1, 200}); };
  room.size_m = {side_m(0), side_m(1), side_m(2)};
  return room;
}

std::unique_ptr<Stream> SceneOptions::open(std::optional<int> sample_rate,
                                           std::optional<double> default_seconds) const {
  scene::Scene scene{.receiver = settings_.load().render.input,
                     .room = room(),
                     .noise_db = noise_db_,
                     .mismatch_db = mismatch_db_.value_or(0),
                     .seed = static_cast<std::uint32_t>(seed_.value_or(1))};
  std::vector<std::shared_ptr<SoundReader>> readers;
  for (const std::string& path : files()) readers.push_back(open_source_file(path));
  if (!readers.empty()) scene.sample_rate = readers.front()->shape().sample_rate;
  scene.sample_rate = sample_rate.value_or(scene.sample_rate);
  if (scene.sample_rate < kMinSampleRate || scene.sample_rate > kMaxSampleRate) {
    fail("a scene cannot have a sample rate of {} Hz; allowed are {} to {}", scene.sample_rate,
         kMinSampleRate, kMaxSampleRate);
  }

  std::optional<double> seconds = readers.empty() ? default_seconds : 0;
  for (const auto& file : readers) {
    const Shape shape = file->shape();
    if (shape.sample_rate != scene.sample_rate) {
      fail("{} is at {} Hz, but the scene is at {} Hz; resample it", file->name(), shape.sample_rate,
           scene.sample_rate);
    }
    if (!shape.frames && !seconds_) fail("the length of {} is unknown; give --seconds", file->name());
    const double file_s = static_cast<double>(shape.frames.value_or(0)) / shape.sample_rate;
    seconds = std::max(seconds.value_or(0), file_s + (scene.room ? scene.room->decay_s : 0));
  }
  if (seconds_) seconds = seconds_;

  auto next_file = readers.begin();
  std::mt19937 seeds(scene.seed);
  for (const std::string& text : sources_.empty() ? std::vector<std::string>{kDefaultSource} : sources_) {
    auto [sound, source] = parse_source(text);
    source.sound =
        is_builtin_sound(sound) ? builtin_sound(sound, scene.sample_rate, seeds()) : file_sound(*next_file++);
    scene.sources.push_back(source);
  }
  std::optional<std::int64_t> frames;
  if (seconds) frames = std::llround(*seconds * scene.sample_rate);
  return std::make_unique<SceneStream>(scene, frames);
}

}  // namespace sectord::tool
