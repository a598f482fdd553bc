#include "config/schema/changes.hpp"

#include <fmt/core.h>

#include <functional>
#include <set>

#include "config/schema/fields.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/print.hpp"

namespace sectord::config {
namespace {

constexpr std::size_t kLongestWholeList = 200;
/// For one layout, array or list, so that a new one does not fill the log.
constexpr std::size_t kMostEntries = 40;

using Changes = std::vector<std::string>;

void list_changes(const Message& before, const Message& after, const std::string& prefix, Changes& changes);

void list_item_changes(const Message& before, const Message& after, const Field* list, const std::string& key,
                       Changes& changes) {
  const auto& access = *before.GetReflection();
  const int old_size = access.FieldSize(before, list);
  const int new_size = access.FieldSize(after, list);
  for (int i = 0; i < std::max(old_size, new_size); ++i) {
    const std::string from = i < old_size ? item_text(before, *list, i) : "none";
    const std::string to = i < new_size ? item_text(after, *list, i) : "none";
    if (from == to) continue;
    if (list->message_type() != nullptr && i < std::min(old_size, new_size)) {
      list_changes(access.GetRepeatedMessage(before, list, i), access.GetRepeatedMessage(after, list, i),
                   item_key(key, i), changes);
    } else {
      changes.push_back(fmt::format("{}: {} -> {}", item_key(key, i), from, to));
    }
  }
}

void list_changes(const Message& before, const Message& after, const std::string& prefix, Changes& changes) {
  const auto& access = *before.GetReflection();
  for (const Field* field : fields_of(*before.GetDescriptor())) {
    if (key_field(*field) != nullptr) continue;
    const std::string key = child_key(prefix, field->name());
    const std::string from = value_text(before, *field);
    const std::string to = value_text(after, *field);
    if (from == to) continue;
    const std::size_t first = changes.size();
    if (field->is_repeated() && from.size() + to.size() > kLongestWholeList) {
      list_item_changes(before, after, field, key, changes);
    } else if (!field->is_repeated() && field->message_type() != nullptr) {
      list_changes(access.GetMessage(before, field), access.GetMessage(after, field), key, changes);
    }
    if (changes.size() == first) changes.push_back(fmt::format("{}: {} -> {}", key, from, to));
    if (const std::size_t count = changes.size() - first; prefix.empty() && count > kMostEntries) {
      changes.resize(first + kMostEntries);
      changes.push_back(fmt::format("{}: {} more changes", key, count - kMostEntries));
    }
  }
}

/// Visits the channels that have an entry in either, with the defaults filled in.
void compare_outputs(const v1::Settings& before, const v1::Settings& after,
                     const std::function<void(const v1::Output&, const v1::Output&)>& visit) {
  std::set<int> channels;
  for (const v1::Settings* settings : {&before, &after}) {
    for (const v1::Output& output : settings->outputs()) channels.insert(output.channel());
  }
  for (const int channel : channels) {
    const auto entry = [channel](const v1::Settings& settings) {
      v1::Output output = output_of(settings, channel);
      output.set_channel(channel);
      complete_fields(output, "");
      return output;
    };
    visit(entry(before), entry(after));
  }
}

bool fields_only_cut(const Message& before, const Message& after);

bool is_cut(const Message& before, const Message& after, const Field* field) {
  const auto& access = *before.GetReflection();
  if (rule_of(*field).cuts()) {
    return field->cpp_type() == Field::CPPTYPE_BOOL
               ? access.GetBool(after, field)
               : access.GetDouble(after, field) < access.GetDouble(before, field);
  }
  if (field->message_type() == nullptr) return false;
  if (!field->is_repeated())
    return fields_only_cut(access.GetMessage(before, field), access.GetMessage(after, field));
  if (access.FieldSize(before, field) != access.FieldSize(after, field)) return false;
  for (int i = 0; i < access.FieldSize(before, field); ++i) {
    if (!fields_only_cut(access.GetRepeatedMessage(before, field, i),
                         access.GetRepeatedMessage(after, field, i)))
      return false;
  }
  return true;
}

bool fields_only_cut(const Message& before, const Message& after) {
  return std::ranges::all_of(fields_of(*before.GetDescriptor()), [&](const Field* field) {
    return key_field(*field) != nullptr || value_text(before, *field) == value_text(after, *field) ||
           is_cut(before, after, field);
  });
}

}  // namespace

std::vector<std::string> describe_changes(const v1::Settings& before, const v1::Settings& after) {
  Changes changes;
  list_changes(before, after, "", changes);
  compare_outputs(before, after, [&](const v1::Output& from, const v1::Output& to) {
    list_changes(from, to, fmt::format("outputs.{}", to.channel()), changes);
  });
  return changes;
}

bool only_cuts(const v1::Settings& before, const v1::Settings& after) {
  bool cuts = fields_only_cut(before, after);
  compare_outputs(before, after, [&](const v1::Output& from, const v1::Output& to) {
    cuts = cuts && fields_only_cut(from, to);
  });
  return cuts;
}

}  // namespace sectord::config
