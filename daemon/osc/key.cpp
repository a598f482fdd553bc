#include "daemon/osc/key.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "config/schema/error.hpp"
#include "config/schema/text.hpp"
#include "sectord/v1/settings.pb.h"

namespace sectord::osc {
namespace {

using config::Field;

const Field* field_named(const config::Descriptor& type, std::string_view name, const Field* item_key) {
  std::vector<std::string> names;
  for (const Field* field : config::fields_of(type)) {
    if (field != item_key && field->name() == name) return field;
    if (field != item_key && why_out_of_reach(*field) == nullptr) names.push_back(field->name());
  }
  throw config::Error("unknown address" + config::suggestion(name, names));
}

int item_number(const Field& list, std::string_view text) {
  const Field* item_key = config::key_field(list);
  if (list.cpp_type() == Field::CPPTYPE_INT32) throw config::Error(list.name() + " is set as a whole");
  const int most =
      item_key != nullptr ? static_cast<int>(config::rule_of(*item_key).max()) : config::kMaxListItems;
  int number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ptr != text.data() + text.size() ||
      number < 1 || number > most)
    throw config::Error(fmt::format("unknown address; a number from 1 to {} follows {}", most, list.name()));
  return number;
}

}  // namespace

const char* why_out_of_reach(const Field& field) {
  const v1::Rule& rule = config::rule_of(field);
  if (rule.part() == "protection") return "OSC cannot reach protection";
  if (rule.path() || rule.whole()) return "OSC cannot reach files or their content";
  if (field.message_type() == v1::Patch::descriptor()) return "OSC cannot reach the patch";
  return nullptr;
}

Key Key::at(std::string_view address) {
  if (!address.starts_with(kRoot) || (address.size() > kRoot.size() && address[kRoot.size()] != '/'))
    throw config::Error(fmt::format("unknown address; all begin with {}/", kRoot));
  Key key;
  for (address.remove_prefix(kRoot.size()); address.size() > 1;) {
    const std::string_view word = address.substr(1, address.find('/', 1) - 1);
    address.remove_prefix(word.size() + 1);
    Part* last = key.parts.empty() ? nullptr : &key.parts.back();
    if (last != nullptr && last->field->is_repeated() && last->item == 0) {
      last->item = item_number(*last->field, word);
      continue;
    }
    const config::Descriptor* type =
        last == nullptr ? v1::Settings::descriptor() : last->field->message_type();
    if (type == nullptr) throw config::Error("unknown address; nothing follows " + key.address());
    key.parts.push_back(
        {field_named(*type, word, last == nullptr ? nullptr : config::key_field(*last->field))});
    if (const char* why = why_out_of_reach(key.field())) throw config::Error(why);
  }
  return key;
}

Key Key::child(const Field* field, int item) const {
  Key key = *this;
  key.parts.push_back({field, item});
  return key;
}

std::string Key::address() const {
  std::string text(kRoot);
  for (const Part& part : parts) {
    text.append("/").append(part.field->name());
    if (part.item > 0) text.append("/").append(std::to_string(part.item));
  }
  return text;
}

std::string Key::dotted() const {
  std::string text;
  for (const Part& part : parts) {
    text = config::child_key(text, part.field->name());
    if (part.item == 0) continue;
    text = part.is_place() ? config::item_key(text, part.item - 1)
                           : config::child_key(text, std::to_string(part.item));
  }
  return text;
}

bool Key::has_place() const { return std::ranges::any_of(parts, &Part::is_place); }

bool Key::covers(const Key& other) const {
  if (parts.size() > other.parts.size()) return false;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].field != other.parts[i].field ||
        (parts[i].item != 0 && parts[i].item != other.parts[i].item))
      return false;
  }
  return true;
}

}  // namespace sectord::osc
