#include "daemon/state/state_file.hpp"

#include <algorithm>

#include "config/schema/settings.hpp"
#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/state/files.hpp"

namespace sectord::state {
namespace {

namespace fs = std::filesystem;

constexpr unsigned kFormatVersion = 1;
constexpr std::uint64_t kHighestRevision = 1ULL << 53;  // JavaScript counts no further.
constexpr const char* kAsidePrefix = "state.set-aside-";

/// A broken link counts, and so does a file in a folder that cannot be searched.
bool may_exist(const fs::path& file) {
  std::error_code ignored;
  return fs::symlink_status(file, ignored).type() != fs::file_type::not_found;
}

bool holds_files_set_aside(const fs::path& folder) {
  std::error_code ignored;
  return std::any_of(fs::directory_iterator(folder, ignored), {}, [](const fs::directory_entry& entry) {
    return entry.path().filename().string().starts_with(kAsidePrefix);
  });
}

}  // namespace

StateFile::StateFile(const fs::path& folder)
    : file_(folder / "state.json"), lock_(folder), foreign_(!lock_.held()) {}

std::optional<v1::StoredState> StateFile::read() const {
  const std::string name = config::escaped(file_.string());
  if (!may_exist(file_)) {
    // The last daemon may have ended between moving one file and writing the next.
    if (holds_files_set_aside(file_.parent_path()))
      throw Unreadable(name + " is missing, and an earlier one was set aside");
    return std::nullopt;
  }
  v1::StoredState stored;
  load(file_, stored, kFormatVersion);
  try {
    if (stored.revision() == 0 || stored.revision() > kHighestRevision)
      throw config::Error("it has no valid revision");
    // Saved settings are complete, so a default must not stand in for a lost mute.
    if (!stored.settings().has_mute()) throw config::Error("it has no settings.mute");
    if (!stored.has_configured()) throw config::Error("it has no configured settings");
    *stored.mutable_settings() = config::updated(stored.settings(), {});
    *stored.mutable_configured() = config::updated(stored.configured(), {});
  } catch (const config::Error& failure) {
    throw Unreadable(name + " is damaged: " + failure.what());
  }
  return stored;
}

std::string StateFile::set_aside() {
  const std::lock_guard disk(disk_mutex_);
  foreign_ = true;
  return may_exist(file_) ? aside_name(file_).filename() : "";
}

void StateFile::edit(const std::function<void(v1::StoredState&)>& change) {
  const std::lock_guard lock(mutex_);
  change(state_);
  state_.set_format_version(kFormatVersion);
  ++edits_;
}

v1::StoredState StateFile::newest() const {
  const std::lock_guard lock(mutex_);
  return state_;
}

std::optional<std::string> StateFile::warning() const {
  const std::lock_guard lock(mutex_);
  return warning_;
}

void StateFile::write(const v1::StoredState& state) {
  lock_.take();
  if (foreign_ && may_exist(file_)) {
    const fs::path aside = aside_name(file_);
    move_file(file_, aside);
    log::warning("Set the state file aside as " + config::escaped(aside.string()));
  }
  foreign_ = false;
  store(file_, state);
}

std::optional<std::string> StateFile::save() {
  const std::lock_guard disk(disk_mutex_);
  std::unique_lock lock(mutex_);
  if (saved_edits_ == edits_) return std::nullopt;
  const v1::StoredState state = state_;
  const std::uint64_t edits = edits_;
  lock.unlock();

  std::optional<std::string> problem;
  try {
    write(state);
    saved_edits_ = edits;
  } catch (const std::runtime_error& failure) {
    problem = std::string("The settings are not saved, and a restart would lose changes: ") + failure.what();
  }
  if (problem != warning()) problem ? log::error(*problem) : log::info("The settings are saved again");
  lock.lock();
  warning_ = problem;
  return problem;
}

}  // namespace sectord::state
