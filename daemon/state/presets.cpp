#include "daemon/state/presets.hpp"

#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <charconv>

#include "config/schema/changes.hpp"
#include "config/schema/print.hpp"
#include "config/schema/settings.hpp"
#include "config/schema/text.hpp"
#include "daemon/state/files.hpp"

namespace sectord::state {
namespace {

constexpr unsigned kFormatVersion = 1;
constexpr std::size_t kLongestNameBytes = 80;  // Escaped, that still fits a file name.
constexpr std::size_t kMostPresets = 256;

bool is_allowed(const std::string& name) {
  const auto is_control = [](unsigned char byte) { return byte < ' ' || byte == 127; };
  return !name.empty() && name.size() <= kLongestNameBytes && config::is_utf8(name) &&
         std::ranges::none_of(name, is_control) && config::trimmed(name) == name;
}

/// Percent-encoded, so that no name can be a path.
std::string file_name_of(const std::string& name) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string encoded;
  for (const unsigned char byte : name) {
    const bool plain = byte < 128 && (std::isalnum(byte) != 0 || byte == '-' || byte == '_');
    encoded += plain ? std::string(1, static_cast<char>(byte))
                     : std::string{'%', kDigits[byte / 16], kDigits[byte % 16]};
  }
  return encoded + ".json";
}

std::string name_of(const std::string& stem) {
  std::string name;
  for (std::size_t i = 0; i < stem.size(); ++i) {
    unsigned char byte = stem[i];
    if (byte == '%' && i + 2 < stem.size()) {
      std::from_chars(&stem[i + 1], &stem[i + 3], byte, 16);
      i += 2;
    }
    name += static_cast<char>(byte);
  }
  return name;
}

v1::StoredPreset read(const std::filesystem::path& file) {
  v1::StoredPreset stored;
  load(file, stored, kFormatVersion);
  try {
    if (!stored.has_settings()) throw config::Error("it has no settings");
    *stored.mutable_settings() = config::updated(stored.settings(), {});
  } catch (const config::Error& failure) {
    throw Unreadable(config::escaped(file.string()) + " is damaged: " + failure.what());
  }
  return stored;
}

}  // namespace

v1::Settings recalled(v1::Settings preset, const v1::Settings& present) {
  preset.set_mute(present.mute());
  for (v1::Output& output : *preset.mutable_outputs()) {
    output.clear_mute();
    output.clear_solo();
  }
  for (const v1::Output& output : present.outputs()) {
    if (!output.mute() && !output.solo()) continue;
    config::Update kept;
    v1::Output& state = *kept.settings.add_outputs();
    state.set_channel(output.channel());
    state.set_mute(output.mute());
    state.set_solo(output.solo());
    preset = config::merged(preset, kept);
  }
  if (preset.input() == present.input() &&
      config::to_json(preset.custom_array()) == config::to_json(present.custom_array())) {
    *preset.mutable_excluded_capsules() = present.excluded_capsules();
  }
  return config::updated(preset, {});
}

std::filesystem::path Presets::file_of(const std::string& name) const {
  if (!is_allowed(name)) {
    throw std::invalid_argument(
        "name: " + config::excerpt(name) +
        " is not allowed; give 1 to 80 bytes of text, without control characters or spaces at its ends");
  }
  return folder_ / file_name_of(name);
}

std::filesystem::path Presets::existing_file_of(const std::string& name) const {
  std::filesystem::path file = file_of(name);
  if (std::error_code ignored; !std::filesystem::exists(file, ignored))
    throw NoSuchPreset("there is no preset " + config::excerpt(name) + config::suggestion(name, names()));
  return file;
}

std::vector<std::string> Presets::names() const {
  std::vector<std::string> found;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, ignored)) {
    std::string name = name_of(entry.path().stem());
    if (is_allowed(name) && file_name_of(name) == entry.path().filename()) found.push_back(std::move(name));
  }
  std::ranges::sort(found, {}, config::lower_case);
  return found;
}

v1::Preset Presets::save(const std::string& name, const v1::Settings& settings, bool overwrite) {
  const std::filesystem::path file = file_of(name);
  const std::lock_guard lock(mutex_);
  const std::vector<std::string> taken = names();
  const bool exists = std::ranges::count(taken, name) > 0;
  if (exists && !overwrite)
    throw PresetExists("there is a preset " + config::excerpt(name) +
                       " already; overwrite it, or give another name");
  if (!exists && taken.size() >= kMostPresets)
    throw DiskError("there are " + std::to_string(kMostPresets) + " presets already; delete one first");

  using google::protobuf::util::TimeUtil;
  v1::StoredPreset stored;
  stored.set_format_version(kFormatVersion);
  stored.set_saved_at(TimeUtil::ToString(TimeUtil::TimeTToTimestamp(std::time(nullptr))));
  *stored.mutable_settings() = settings;
  store(file, stored);
  v1::Preset preset;
  preset.set_name(name);
  preset.set_saved_at(stored.saved_at());
  preset.set_active(true);
  return preset;
}

v1::Settings Presets::load(const std::string& name) const { return read(existing_file_of(name)).settings(); }

void Presets::remove(const std::string& name) {
  const std::lock_guard lock(mutex_);
  remove_file(existing_file_of(name));
}

std::vector<v1::Preset> Presets::list(const v1::Settings& present) const {
  std::vector<v1::Preset> presets;
  for (const std::string& name : names()) {
    v1::Preset& preset = presets.emplace_back();
    preset.set_name(name);
    try {
      const v1::StoredPreset stored = read(file_of(name));
      preset.set_saved_at(stored.saved_at());
      preset.set_active(config::describe_changes(present, recalled(stored.settings(), present)).empty());
    } catch (const Unreadable& failure) {
      preset.set_problem(failure.what());
    }
  }
  return presets;
}

}  // namespace sectord::state
