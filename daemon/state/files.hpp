#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

namespace google::protobuf {
class Message;
}

namespace sectord::state {

/// The disk refused. The text names the file and the cause.
class DiskError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A stored file is damaged, or from a later release.
class Unreadable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// systemd's STATE_DIRECTORY, or else sectord in the user's XDG state folder.
[[nodiscard]] std::filesystem::path default_state_dir();

/// Creates it durably, if it is missing. Throws std::system_error.
void make_folder(const std::filesystem::path& folder);

/// Once this returns, the content survives a power cut; until then the old content does. Creates missing
/// folders. Only the owner may read the file. Throws DiskError.
void replace_file(const std::filesystem::path& file, std::string_view content);

/// As durably. Throws DiskError.
void remove_file(const std::filesystem::path& file);

/// Within one folder, as durably, and never over another file. Throws DiskError.
void move_file(const std::filesystem::path& from, const std::filesystem::path& to);

/// A free name beside it, such as state.set-aside-1.json for state.json.
[[nodiscard]] std::filesystem::path aside_name(const std::filesystem::path& file);

/// Moves it to that name, if it exists. Throws DiskError.
void set_aside(const std::filesystem::path& file);

enum class Spacing { kReadable, kCompact };

/// JSON, with the fields' own names. Throws DiskError.
[[nodiscard]] std::string stored_text(const google::protobuf::Message& message, Spacing spacing);

/// `replace_file` with that.
void store(const std::filesystem::path& file, const google::protobuf::Message& message,
           Spacing spacing = Spacing::kReadable);

/// The present time, as `saved_at` holds it.
[[nodiscard]] std::string time_stamp();

/// Reads what `store` wrote into a message with a field `format_version`, which must be 1 to
/// `newest_version`. Throws Unreadable.
void load(const std::filesystem::path& file, google::protobuf::Message& message, unsigned newest_version);
/// The same for a file's content. `name` is for the error.
void parse_stored(std::string text, const std::string& name, google::protobuf::Message& message,
                  unsigned newest_version);

}  // namespace sectord::state
