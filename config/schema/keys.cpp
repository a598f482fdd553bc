#include "config/schema/keys.hpp"

#include <algorithm>
#include <map>

#include "config/schema/list_mutes.hpp"
#include "config/schema/print.hpp"

namespace sectord::config {
namespace {

using Values = std::map<std::string, std::string>;

enum class Defaults { kListed, kLeftOut };

void list_values(const Message& message, const std::string& prefix, Defaults defaults, Values& values) {
  const auto& access = *message.GetReflection();
  std::vector<const Field*> present;
  access.ListFields(message, &present);
  for (const Field* field : present) {
    const std::string key = child_key(prefix, field->name());
    if (is_group(*field)) {
      list_values(access.GetMessage(message, field), key, defaults, values);
    } else if (const Field* item_key = key_field(*field)) {
      for (int i = 0; i < access.FieldSize(message, field); ++i) {
        const Message& item = access.GetRepeatedMessage(message, field, i);
        const std::string item_prefix = child_key(key, value_text(item, *item_key));
        list_values(item, item_prefix, defaults, values);
        values.erase(child_key(item_prefix, item_key->name()));
      }
    } else if (std::string text = value_text(message, *field);
               defaults == Defaults::kListed || text != rule_of(*field).default_value()) {
      values[key] = std::move(text);
    }
  }
}

Values values_of(const Message& message, Defaults defaults) {
  Values values;
  list_values(message, "", defaults, values);
  return values;
}

void list_part(const Descriptor& type, const std::string& prefix, std::string_view part, Keys& keys) {
  for (const Field* field : fields_of(type)) {
    const std::string key = child_key(prefix, field->name());
    if (rule_of(*field).part() == part) {
      keys.insert(key);
    } else if (is_group(*field)) {
      list_part(*field->message_type(), key, part, keys);
    }
  }
}

}  // namespace

Keys differing_keys(const Message& one, const Message& other) {
  Values changed;
  std::ranges::set_symmetric_difference(values_of(one, Defaults::kLeftOut),
                                        values_of(other, Defaults::kLeftOut),
                                        std::inserter(changed, changed.end()));
  Keys keys;
  for (const auto& entry : changed) keys.insert(entry.first);
  return keys;
}

Keys named_keys(const Update& update) {
  Keys keys;
  v1::Settings scratch;
  for (const std::string& key : update.reset) keys.insert(find_slot({&scratch}, key, "").key);
  for (const auto& entry : values_of(update.settings, Defaults::kListed)) keys.insert(entry.first);
  return keys;
}

Keys keys_of_part(std::string_view part) {
  Keys keys;
  list_part(*v1::Settings::descriptor(), "", part, keys);
  return keys;
}

bool covers(const Keys& keys, const std::string& key) {
  const std::size_t dot = key.rfind('.');
  return keys.contains(key) || (dot != std::string::npos && covers(keys, key.substr(0, dot)));
}

const Field& field_of(const std::string& key) {
  v1::Settings scratch;
  return *find_slot({&scratch}, key, "").field;
}

bool is_moving_key(const std::string& key) { return rule_of(field_of(key)).moves(); }

v1::Settings with_keys(v1::Settings settings, v1::Settings source, const Keys& keys) {
  for (const std::string& key : keys) {
    const std::size_t dot = key.rfind('.');
    if (dot != std::string::npos && covers(keys, key.substr(0, dot)))
      continue;  // It has come with its group.
    const Slot from = find_slot({&source}, key, "");
    const Slot to = find_slot({&settings}, key, "");
    if (to.item != nullptr) {
      to.item->CopyFrom(*from.item);
    } else {
      to.message->GetReflection()->SwapFields(to.message, from.message, {to.field});
    }
  }
  return settings;
}

bool is_mute_key(const std::string& key) {
  return key == "mute" || key.ends_with(".mute") || key.ends_with(".solo");
}

v1::Settings with_mutes_of(v1::Settings settings, const v1::Settings& present) {
  Keys keys = differing_keys(settings, present);
  std::erase_if(keys, [](const std::string& key) { return !is_mute_key(key); });
  const v1::Settings next = with_keys(std::move(settings), present, keys);
  return with_list_mutes_kept(next, next, present);
}

}  // namespace sectord::config
