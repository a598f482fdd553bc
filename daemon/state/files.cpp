#include "daemon/state/files.hpp"

#include <fcntl.h>
#include <google/protobuf/util/json_util.h>
#include <google/protobuf/util/time_util.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "config/schema/text.hpp"

namespace sectord::state {
namespace {

namespace fs = std::filesystem;
namespace json = google::protobuf::util;

constexpr std::uintmax_t kLargestFileBytes = 16 << 20;

void require_done(bool done) {
  if (!done) throw std::system_error(errno, std::generic_category());
}

class OpenFile {
 public:
  OpenFile(const fs::path& path, int flags)
      : number_(open(path.c_str(), flags | O_CLOEXEC | O_NOFOLLOW, 0600)) {
    require_done(number_ >= 0);
  }
  ~OpenFile() { close(number_); }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  void write_all(std::string_view content) const {
    while (!content.empty()) {
      const ssize_t written = write(number_, content.data(), content.size());
      require_done(written >= 0 || errno == EINTR);
      content.remove_prefix(std::max<ssize_t>(written, 0));
    }
  }

  void sync() const { require_done(fsync(number_) == 0); }

 private:
  int number_;
};

void sync_folder_of(const fs::path& file) {
  OpenFile(file.parent_path() / ".", O_RDONLY | O_DIRECTORY).sync();
}

}  // namespace

fs::path default_state_dir() {
  for (const auto& [variable, below] :
       {std::pair("STATE_DIRECTORY", "."), {"XDG_STATE_HOME", "sectord"}, {"HOME", ".local/state/sectord"}}) {
    const char* folder = secure_getenv(variable);
    if (folder != nullptr && folder[0] == '/') return (fs::path(folder) / below).lexically_normal();
  }
  return "/var/lib/sectord";
}

void make_folder(const fs::path& folder) {
  if (fs::create_directories(folder)) sync_folder_of(fs::canonical(folder));
}

void replace_file(const fs::path& file, std::string_view content) {
  const fs::path pending = fs::path(file) += ".new";
  try {
    make_folder(file.parent_path());
    const OpenFile output(pending, O_WRONLY | O_CREAT | O_TRUNC);
    output.write_all(content);
    output.sync();
    fs::rename(pending, file);
    sync_folder_of(file);
  } catch (const std::system_error& failure) {
    unlink(pending.c_str());
    throw DiskError("cannot write " + config::escaped(file.string()) + ": " + failure.code().message());
  }
}

void remove_file(const fs::path& file) {
  try {
    if (fs::remove(file)) sync_folder_of(file);
  } catch (const std::system_error& failure) {
    throw DiskError("cannot remove " + config::escaped(file.string()) + ": " + failure.code().message());
  }
}

void move_file(const fs::path& from, const fs::path& to) {
  try {
    if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) != 0) {
      if (errno != EINVAL) throw std::system_error(errno, std::generic_category());
      fs::rename(from, to);  // NFS and some others lack the flag.
    }
    sync_folder_of(to);
  } catch (const std::system_error& failure) {
    throw DiskError("cannot rename " + config::escaped(from.string()) + ": " + failure.code().message());
  }
}

fs::path aside_name(const fs::path& file) {
  for (int number = 1;; ++number) {
    fs::path name = fs::path(file).replace_extension(".set-aside-" + std::to_string(number) + ".json");
    if (std::error_code ignored; !fs::exists(fs::symlink_status(name, ignored))) return name;
  }
}

void set_aside(const fs::path& file) {
  if (std::error_code ignored; fs::exists(fs::symlink_status(file, ignored)))
    move_file(file, aside_name(file));
}

std::string stored_text(const google::protobuf::Message& message, Spacing spacing) {
  json::JsonPrintOptions options;
  options.add_whitespace = spacing == Spacing::kReadable;
  options.preserve_proto_field_names = true;
  std::string text;
  if (!json::MessageToJsonString(message, &text, options).ok())
    throw DiskError("cannot encode " + message.GetTypeName());
  return text;
}

void store(const fs::path& file, const google::protobuf::Message& message, Spacing spacing) {
  replace_file(file, stored_text(message, spacing));
}

std::string time_stamp() {
  return json::TimeUtil::ToString(json::TimeUtil::TimeTToTimestamp(std::time(nullptr)));
}

void load(const fs::path& file, google::protobuf::Message& message, unsigned newest_version) {
  const std::string name = config::escaped(file.string());
  std::error_code failure;
  const std::uintmax_t size = fs::file_size(file, failure);
  if (failure) throw Unreadable("cannot read " + name + ": " + failure.message());
  if (size > kLargestFileBytes) throw Unreadable(name + " is damaged: it is far too large");
  std::string text(size, '\0');
  if (!std::ifstream(file, std::ios::binary).read(text.data(), std::ssize(text)))
    throw Unreadable("cannot read " + name);
  parse_stored(std::move(text), name, message, newest_version);
}

void parse_stored(std::string text, const std::string& name, google::protobuf::Message& message,
                  unsigned newest_version) {
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);  // An editor's byte-order mark.

  const auto parse = [&](bool lenient) {
    json::JsonParseOptions options;
    options.ignore_unknown_fields = lenient;
    message.Clear();
    const auto status = json::JsonStringToMessage(text, &message, options);
    if (!status.ok())
      throw Unreadable(
          name + " is damaged, or from a later release: " + config::excerpt(status.message().as_string()));
  };
  parse(true);
  const unsigned version =
      message.GetReflection()->GetUInt32(message, message.GetDescriptor()->FindFieldByName("format_version"));
  if (version == 0) throw Unreadable(name + " is damaged: it has no format_version");
  if (version > newest_version)
    throw Unreadable(name + " has format version " + std::to_string(version) + ", from a later release");
  // A key that would be dropped is an error, as the next save would lose it.
  parse(false);
}

}  // namespace sectord::state
