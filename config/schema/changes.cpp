#include "config/schema/changes.hpp"

#include <fmt/core.h>

#include <functional>
#include <map>
#include <memory>

#include "config/schema/fields.hpp"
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
    if (changes.size() == first && !is_group(*field))
      changes.push_back(fmt::format("{}: {} -> {}", key, from, to));
    if (const std::size_t count = changes.size() - first; prefix.empty() && count > kMostEntries) {
      changes.resize(first + kMostEntries);
      changes.push_back(fmt::format("{}: {} more changes", key, count - kMostEntries));
    }
  }
}

/// The items of a keyed list by their keys.
std::map<int, const Message*> keyed_items(const Message& owner, const Field* list) {
  std::map<int, const Message*> items;
  for (int i = 0; i < owner.GetReflection()->FieldSize(owner, list); ++i) {
    const Message& item = owner.GetReflection()->GetRepeatedMessage(owner, list, i);
    items[item.GetReflection()->GetInt32(item, key_field(*list))] = &item;
  }
  return items;
}

using ItemVisitor = std::function<void(const Message& before, const Message& after, const std::string& key)>;

/// Visits the items that either has in any keyed list. One that the other lacks is there with its defaults.
void compare_keyed_items(const Message& before, const Message& after, const std::string& prefix,
                         const ItemVisitor& visit) {
  const auto& access = *before.GetReflection();
  for (const Field* field : fields_of(*before.GetDescriptor())) {
    const std::string key = child_key(prefix, field->name());
    if (is_group(*field))
      compare_keyed_items(access.GetMessage(before, field), access.GetMessage(after, field), key, visit);
    if (key_field(*field) == nullptr) continue;
    std::map<int, std::pair<const Message*, const Message*>> pairs;
    for (const auto& [number, item] : keyed_items(before, field)) pairs[number].first = item;
    for (const auto& [number, item] : keyed_items(after, field)) pairs[number].second = item;
    for (const auto& [number, pair] : pairs) {
      const auto [from, to] = pair;
      std::unique_ptr<Message> blank;
      if (from == nullptr || to == nullptr) {
        blank.reset((from != nullptr ? from : to)->New());
        blank->GetReflection()->SetInt32(blank.get(), key_field(*field), number);
        complete_fields(*blank, "");
      }
      visit(from != nullptr ? *from : *blank, to != nullptr ? *to : *blank,
            child_key(key, std::to_string(number)));
    }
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
  compare_keyed_items(before, after, "", [&](const Message& from, const Message& to, const std::string& key) {
    list_changes(from, to, key, changes);
  });
  return changes;
}

bool only_cuts(const v1::Settings& before, const v1::Settings& after) {
  bool cuts = fields_only_cut(before, after);
  compare_keyed_items(before, after, "",
                      [&](const Message& from, const Message& to, const std::string& /*key*/) {
                        cuts = cuts && fields_only_cut(from, to);
                      });
  return cuts;
}

}  // namespace sectord::config
