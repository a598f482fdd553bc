#include "daemon/state/backup.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/net/address.hpp"

namespace sectord::state {
namespace {

constexpr unsigned kFormatVersion = 1;
constexpr const char* kFileName = "the show's file";

template <typename Stored>
using ByName = google::protobuf::Map<std::string, Stored>;
using Warnings = std::vector<std::string>;

std::vector<const config::Field*> path_fields() {
  std::vector<const config::Field*> fields = config::fields_of(*v1::Settings::descriptor());
  std::erase_if(fields, [](const config::Field* field) { return !config::rule_of(*field).path(); });
  return fields;
}

std::string path_in(const v1::Settings& settings, const config::Field* field) {
  return v1::Settings::GetReflection()->GetString(settings, field);
}

template <typename Stored>
void collect(const Shelf<Stored>& shelf, ByName<Stored>& into, v1::BackUpShowResponse& response) {
  for (const std::string& name : shelf.names()) {
    try {
      into.insert({name, shelf.read(name)});
    } catch (const std::runtime_error& failure) {
      response.add_warnings(
          fmt::format("the {} {} is left out: {}", shelf.kind(), config::excerpt(name), failure.what()));
    }
  }
}

template <typename Stored>
void complete_all(ByName<Stored>& all, const std::string& kind) {
  for (auto& [name, stored] : all) {
    try {
      check_name(name);
      if (stored.format_version() == 0 || stored.format_version() > Shelf<Stored>::kFormatVersion)
        throw config::Error("its format_version is missing, or from a later release");
      if (!stored.has_settings()) throw config::Error("it has no settings");
      complete(stored);
    } catch (const std::invalid_argument& failure) {
      throw config::Error(
          fmt::format("{} is damaged: {} {}: {}", kFileName, kind, config::excerpt(name), failure.what()));
    }
  }
}

/// A client chose these paths, and the daemon trusts those that it finds in a preset.
void find_files(v1::Settings& settings, const v1::Settings& present, const config::DataDirs& dirs,
                Warnings& warnings) {
  for (const config::Field* field : path_fields()) {
    const std::string path = path_in(settings, field);
    const auto find = [&](const std::string& name) -> std::string {
      config::Update update;
      v1::Settings::GetReflection()->SetString(&update.settings, field, name);
      try {
        return path_in(config::confined(update, present, dirs).settings, field);
      } catch (const config::Error&) {
        return "";
      }
    };
    if (path.empty()) continue;
    const std::string found = find(path).empty() ? find(std::filesystem::path(path).filename()) : find(path);
    config::Update update{.settings = config::with_keys({}, settings, {"encoder"})};
    if (found.empty()) {
      update = {.settings = {}, .reset = {field->name()}};
      if (field->name() == "responses_file" && settings.encoder() == "measured")
        update.reset.emplace_back("encoder");
      const std::string warning = fmt::format("{} is left out, as {} is not in this server's data_dirs",
                                              field->name(), config::excerpt(path));
      if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
    } else {
      v1::Settings::GetReflection()->SetString(&update.settings, field, found);
    }
    settings = config::updated(settings, update);
  }
}

template <typename Stored>
bool holds_same(const Shelf<Stored>& shelf, const std::string& name, Stored wanted) {
  try {
    const Stored held = shelf.read(name);
    wanted.set_saved_at(held.saved_at());
    return held.SerializeAsString() == wanted.SerializeAsString();
  } catch (const Unreadable&) {
    return false;
  }
}

template <typename Stored>
void add_all(const ByName<Stored>& all, Shelf<Stored>& shelf, bool dry_run, Warnings& warnings) {
  for (const auto& [name, stored] : all) {
    if (shelf.has(name)) {
      if (holds_same(shelf, name, stored)) continue;
      const std::string other = shelf.free_name(name, "replaced");
      warnings.push_back(fmt::format("the {} {} that was here is kept as {}", shelf.kind(),
                                     config::excerpt(name), config::escaped(other)));
      if (!dry_run) shelf.rename(name, other);
    }
    if (!dry_run) shelf.write(name, stored, false);
  }
}

}  // namespace

v1::BackUpShowResponse back_up(Show& show, const v1::Settings& present) {
  v1::BackUpShowResponse response;
  v1::StoredShow stored;
  stored.set_format_version(kFormatVersion);
  stored.set_saved_at(time_stamp());
  *stored.mutable_settings() = present;
  for (const std::string& name : show.scenes.order()) stored.add_scene_order(name);
  collect(show.scenes, *stored.mutable_scenes(), response);
  collect(show.rooms, *stored.mutable_rooms(), response);
  collect(show.presets, *stored.mutable_presets(), response);
  std::set<std::string> paths;
  for (const config::Field* field : path_fields()) {
    paths.insert(path_in(present, field));
    for (const auto& entry : stored.presets()) paths.insert(path_in(entry.second.settings(), field));
  }
  paths.erase("");
  for (const std::string& path : paths)
    response.add_warnings(config::escaped(path) + " is not in it; copy that to the other server's data_dirs");
  response.set_text(stored_text(stored, Spacing::kCompact) + '\n');
  if (response.text().size() + 64 > net::kMaxMessageBytes)
    response.add_warnings(
        "it is over 2 MiB, and too large to restore; delete old presets and rooms, or copy the "
        "state folder");
  return response;
}

Backup::Backup(std::string content, const v1::Settings& present, const config::DataDirs& dirs) {
  // Decoding would change the no-break spaces in names, so UTF-8 is taken as it is.
  if (!config::is_utf8(content)) content = config::decoded_text(std::move(content), kFileName);
  try {
    parse_stored(std::move(content), kFileName, show_, kFormatVersion);
  } catch (const Unreadable& failure) {
    throw config::Error(failure.what());
  }
  try {
    if (!show_.settings().has_layout()) throw config::Error("it has no settings");
    *show_.mutable_settings() = config::updated(show_.settings(), {});
  } catch (const config::Error& failure) {
    throw config::Error(fmt::format("{} is damaged: {}", kFileName, failure.what()));
  }
  complete_all(*show_.mutable_scenes(), "scene");
  complete_all(*show_.mutable_rooms(), "room");
  complete_all(*show_.mutable_presets(), "preset");
  find_files(*show_.mutable_settings(), present, dirs, warnings_);
  for (auto& entry : *show_.mutable_presets())
    find_files(*entry.second.mutable_settings(), present, dirs, warnings_);
}

std::vector<std::string> Backup::add_to(Show& show, bool dry_run) const {
  Warnings warnings;
  add_all(show_.scenes(), show.scenes, dry_run, warnings);
  add_all(show_.rooms(), show.rooms, dry_run, warnings);
  add_all(show_.presets(), show.presets, dry_run, warnings);
  std::ranges::sort(warnings);
  if (dry_run) return warnings;
  show.scenes.lead_with({show_.scene_order().begin(), show_.scene_order().end()});
  std::ignore = show.rooms.list(show_.settings());
  return warnings;
}

}  // namespace sectord::state
