#pragma once

#include <filesystem>
#include <mutex>
#include <stdexcept>
#include <string>
#include <vector>

#include "sectord/v1/presets.pb.h"

namespace sectord::state {

class NoSuchPreset : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class PresetExists : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What recalling `preset` makes of the `present` settings. It never changes a mute or solo, nor lets a
/// capsule back in that has been excluded since.
[[nodiscard]] v1::Settings recalled(v1::Settings preset, const v1::Settings& present);

/// Named settings, one file each. Any thread may call it. A bad name throws std::invalid_argument; see
/// files.hpp for the rest.
class Presets {
 public:
  explicit Presets(std::filesystem::path folder) : folder_(std::move(folder)) {}

  v1::Preset save(const std::string& name, const v1::Settings& settings, bool overwrite);
  [[nodiscard]] v1::Settings load(const std::string& name) const;
  void remove(const std::string& name);
  [[nodiscard]] std::vector<v1::Preset> list(const v1::Settings& present) const;

 private:
  [[nodiscard]] std::filesystem::path file_of(const std::string& name) const;
  [[nodiscard]] std::filesystem::path existing_file_of(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> names() const;

  std::filesystem::path folder_;
  std::mutex mutex_;  // For writers. A reader sees a whole file either way.
};

}  // namespace sectord::state
