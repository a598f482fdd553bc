#pragma once

#include "config/schema/error.hpp"
#include "config/schema/keys.hpp"
#include "config/schema/text.hpp"
#include "daemon/state/files.hpp"
#include "daemon/state/named_files.hpp"
#include "sectord/v1/backup.pb.h"

namespace sectord::state {

// Each checks the content and fills in its defaults, or throws config::Error.
void complete(v1::StoredPreset& preset);
void complete(v1::StoredScene& scene);
void complete(v1::StoredRoom& room);

/// Presets, scenes or rooms by name.
template <typename Stored>
class Shelf : public NamedFiles {
 public:
  static constexpr unsigned kFormatVersion = 1;

  using NamedFiles::NamedFiles;

  /// Throws NoSuchName or Unreadable.
  [[nodiscard]] Stored read(const std::string& name) const {
    const std::filesystem::path file = existing_file_of(name);
    Stored stored;
    load(file, stored, kFormatVersion);
    try {
      if (!stored.has_settings()) throw config::Error("it has no settings");
      complete(stored);
    } catch (const config::Error& failure) {
      throw Unreadable(config::escaped(file.string()) + " is damaged: " + failure.what());
    }
    return stored;
  }

  /// With the present time.
  Stored save(const std::string& name, Stored stored, bool overwrite) {
    stored.set_format_version(kFormatVersion);
    stored.set_saved_at(time_stamp());
    write(name, stored, overwrite);
    return stored;
  }

  /// An entry for a list. `describe` takes the entry and the content, unless that cannot be read.
  template <typename Entry, typename Describe>
  [[nodiscard]] Entry entry(const std::string& name, Describe describe) const {
    Entry result;
    result.set_name(name);
    try {
      const Stored stored = read(name);
      result.set_saved_at(stored.saved_at());
      describe(result, stored);
    } catch (const std::runtime_error& failure) {
      result.set_problem(failure.what());
    }
    return result;
  }
};

}  // namespace sectord::state
