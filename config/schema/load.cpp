#include "config/schema/load.hpp"

#include <algorithm>
#include <cctype>
#include <cstdio>

#include "config/schema/arrays.hpp"
#include "config/schema/layout_files.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/reader.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

/// A name that is neither built in nor a file's is left for the list of names to answer.
bool names_file(const std::string& text, const std::filesystem::path& folder) {
  const std::string extension = std::filesystem::path(text).extension();
  std::error_code ignored;
  return text.find('/') != std::string::npos || std::filesystem::is_regular_file(folder / text, ignored) ||
         std::ranges::any_of(extension, [](unsigned char letter) { return std::isalpha(letter) != 0; });
}

bool take_array_file(v1::Settings& settings, const Slot& slot, const std::string& text,
                     const std::filesystem::path& folder) {
  if (std::ranges::count(rule_of(*slot.field).choices(), lower_case(trimmed(text))) > 0) return false;
  if (!names_file(text, folder)) {
    std::vector<std::string> names(rule_of(*slot.field).choices().begin(),
                                   rule_of(*slot.field).choices().end());
    const std::string hint = suggestion(text, names);
    std::ranges::replace(names, std::string(kCustomArray), "an array file");
    throw KeyError("input", excerpt(text) + " is not allowed" + hint + "; give " + alternatives(names));
  }
  try {
    *settings.mutable_custom_array() = read_array_file(folder / text);
  } catch (const Error& failure) {
    throw KeyError("input", failure.what());
  }
  settings.set_input(std::string(kCustomArray));
  return true;
}

bool take_layout_file(v1::Settings& settings, const std::string& text, const std::filesystem::path& folder,
                      std::vector<std::string>& warnings) {
  if (find_builtin_layout(trimmed(text)) != nullptr || lower_case(text) == kCustomLayout) return false;
  if (!names_file(text, folder)) return false;
  try {
    ImportedLayout imported = import_layout_file(folder / text);
    *settings.mutable_custom_layout() = std::move(imported.layout);
    warnings = std::move(imported.warnings);
  } catch (const Error& failure) {
    throw KeyError("layout", failure.what());
  }
  settings.set_layout(std::string(kCustomLayout));
  return true;
}

/// Stores system:capture_{1..32} as 32 names.
bool take_port_range(const Slot& slot, const std::string& text) {
  const std::size_t open = text.find('{');
  if (open == std::string::npos || text.find("..", open) == std::string::npos) return false;
  int first = 0, last = 0, length = 0;
  if (std::sscanf(&text[open], "{%3d..%3d}%n", &first, &last, &length) != 2 || length == 0 || first < 0 ||
      last < first) {
    throw KeyError(slot.key,
                   excerpt(text) + " is not allowed; give a rising range, as in system:capture_{1..32}");
  }
  for (int number = first; number <= last; ++number) {
    store_text(slot, std::string(text).replace(open, length, std::to_string(number)));
  }
  return true;
}

Reader::Hook shorthands(v1::Settings& settings, std::vector<std::string>& warnings) {
  return [&settings, &warnings](const Slot& slot, const std::string& text,
                                const std::filesystem::path& folder) {
    if (slot.key == "input") return take_array_file(settings, slot, text, folder);
    if (slot.key == "layout") return take_layout_file(settings, text, folder, warnings);
    const Descriptor* owner = slot.field->containing_type();
    const bool holds_ports = owner == v1::JackConfig::descriptor() || owner == v1::PatchPoint::descriptor();
    return holds_ports && slot.field->is_repeated() && take_port_range(slot, text);
  };
}

}  // namespace

bool is_daemon_key(const std::string& key) {
  return v1::DaemonConfig::descriptor()->FindFieldByName(key.substr(0, key.find_first_of(".="))) != nullptr;
}

Config load_config(const std::filesystem::path& file, const std::vector<std::string>& assignments) {
  Config config;
  v1::Settings layer;
  Reader reader({&layer, &config.daemon}, shorthands(layer, config.warnings));
  // Layers are checked together, so that an assignment can mend a conflict in the file.
  const auto merge_layer = [&] {
    Update update{std::exchange(layer, {}), reader.take_resets()};
    std::erase_if(update.reset, is_daemon_key);
    config.settings = merged(config.settings, update);
    return update;
  };
  if (!file.empty()) reader.read_document(read_text_file(file), file);
  config.from_file = merge_layer();
  for (const std::string& assignment : assignments) reader.read_assignment(assignment);
  merge_layer();
  try {
    config.settings = updated(config.settings, {});
    complete_fields(config.daemon, "");
  } catch (const KeyError& failure) {
    throw reader.located(failure);
  }
  return config;
}

Update parse_update(const std::vector<std::string>& assignments) {
  Update update;
  Reader reader({&update.settings}, shorthands(update.settings, update.warnings));
  for (const std::string& assignment : assignments) {
    if (is_daemon_key(assignment)) {
      throw Error(excerpt(assignment) +
                  ": the daemon reads this key only at its start; change it in the config file");
    }
    reader.read_assignment(assignment);
  }
  update.reset = reader.take_resets();
  return update;
}

}  // namespace sectord::config
