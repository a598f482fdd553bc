#include "config/schema/reader.hpp"

#include <fmt/core.h>

#include <set>

#include "config/schema/formats/yaml.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

bool is_default_word(const Value& node) { return node.is_text() && !node.quoted && node.text == "default"; }

}  // namespace

/// One pass over a file, or over an assignment if `file` is empty.
class Reader::Walk {
 public:
  Walk(Reader& reader, std::filesystem::path file) : reader_(reader), file_(std::move(file)) {}

  /// Where the walk is, as the start of a message.
  [[nodiscard]] std::string origin() const { return place(file_, line_); }

  void move_to(const Value& node) { line_ = node.line; }

  /// `own_keys` is false inside lists and content, whose parts cannot be reset one by one.
  void read_map(const std::vector<Message*>& messages, const Value& map, const std::string& prefix,
                bool own_keys) {
    std::set<std::string> seen;
    for (const Value& entry : map.children) {
      move_to(entry);
      const Slot slot = find_slot(messages, entry.key, prefix);
      if (!seen.insert(slot.key).second) throw KeyError(slot.key, "is given twice");
      read_field(slot, entry, own_keys);
    }
  }

  void read_field(const Slot& slot, const Value& node, bool own_key) {
    reader_.origins_[slot.key] = origin();
    const bool list = slot.field->is_repeated() && slot.item == nullptr;
    if (is_default_word(node) || (list && !node.is_text() && node.children.empty())) {
      clear(slot);
      if (own_key) reader_.resets_.push_back(slot.key);
      return;
    }
    if (!is_group(*slot.field) && key_field(*slot.field) == nullptr) clear(slot);
    if (list && node.is_list()) {
      read_items(slot, node);
    } else if (key_field(*slot.field) != nullptr) {
      read_keyed_item(slot, node);
    } else if (list) {
      read_value({slot.message, slot.field, item_key(slot.key, 0)}, node, false);
    } else if (!node.is_null() || !is_group(*slot.field)) {
      read_value(slot, node, own_key);
    }
  }

 private:
  void read_items(const Slot& slot, const Value& items) {
    if (items.children.size() > kMaxListItems)
      throw KeyError(slot.key, fmt::format("has more than {} items", kMaxListItems));
    int index = 0;
    std::set<std::string> seen;
    for (const Value& item : items.children) {
      move_to(item);
      if (key_field(*slot.field) != nullptr) {
        const std::string key = read_keyed_item(slot, item);
        if (!seen.insert(key).second) throw KeyError(key, "is given twice");
        continue;
      }
      const Slot item_slot{slot.message, slot.field, item_key(slot.key, index++)};
      reader_.origins_[item_slot.key] = origin();
      read_value(item_slot, item, false);
    }
  }

  /// Its fields are keys of their own, such as outputs.5.mute. Returns the key of the whole item.
  std::string read_keyed_item(Slot slot, const Value& node) {
    if (!node.is_map()) throw KeyError(slot.key, "needs keys; give " + allowed_values(*slot.field));
    const Field& key = *key_field(*slot.field);
    const Slot list{slot.message, slot.field,
                    slot.item == nullptr ? slot.key : slot.key.substr(0, slot.key.rfind('.'))};
    for (const Value& entry : node.children) {
      if (!same_key(key.name(), trimmed(entry.key))) continue;
      Slot named = keyed_item(list, entry.text);
      if (slot.item != nullptr && slot.item != named.item)
        throw KeyError(child_key(slot.key, key.name()), "names the entry, and cannot change");
      slot = std::move(named);
    }
    if (slot.item == nullptr)
      throw KeyError(child_key(slot.key, key.name()), "is missing; give " + allowed_values(key));
    reader_.origins_[slot.key] = origin();
    read_map({slot.item}, node, slot.key, true);
    return slot.key;
  }

  void read_value(const Slot& slot, const Value& node, bool own_key) {
    if (node.is_map() && slot.field->message_type() != nullptr) {
      const auto& access = *slot.message->GetReflection();
      Message* child = slot.field->is_repeated() ? access.AddMessage(slot.message, slot.field)
                                                 : access.MutableMessage(slot.message, slot.field);
      read_map({child}, node, slot.key, own_key && is_group(*slot.field));
      return;
    }
    // Content may stand in place of a name: `layout: {...}` means `custom_layout: {...}`.
    const Field* content = slot.field->containing_type()->FindFieldByName(rule_of(*slot.field).content());
    if (node.is_map() && content != nullptr) {
      const std::string prefix = slot.key.substr(0, slot.key.size() - slot.field->name().size());
      read_field({slot.message, content, prefix + content->name()}, node, own_key);
      return;
    }
    if (!node.is_text()) {
      const char* found = node.is_map() ? "takes no keys" : "takes no list here";
      throw KeyError(slot.key, fmt::format("{}; give {}", node.is_null() ? "has no value" : found,
                                           allowed_values(*slot.field)));
    }
    const std::string& text = node.text;
    if (reader_.hook_ && reader_.hook_(slot, text, file_.parent_path())) return;
    store_text(slot,
               rule_of(*slot.field).path() && !text.empty() ? (file_.parent_path() / text).string() : text);
  }

  Reader& reader_;
  std::filesystem::path file_;
  int line_ = 0;
};

void Reader::read_document(const std::string& text, const std::filesystem::path& file) {
  read_document(in_file(file, [&] { return parse_yaml(text); }), file);
}

void Reader::read_document(const Value& document, const std::filesystem::path& file) {
  Walk walk(*this, file);
  origins_[""] = walk.origin();
  if (document.is_null()) return;
  walk.move_to(document);
  try {
    if (!document.is_map())
      throw Error("expected lines of the form \"key: value\", with a space after the colon");
    walk.read_map(roots_, document, "", true);
  } catch (const Error& failure) {
    throw Error(walk.origin() + failure.what());
  }
}

void Reader::read_assignment(const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) throw Error(excerpt(assignment) + " is not of the form KEY=VALUE");
  const Slot slot = find_slot(roots_, assignment.substr(0, equals), "");
  const std::string value(trimmed(std::string_view(assignment).substr(equals + 1)));
  if (value.empty())
    throw KeyError(slot.key, "has no value; give default, or " + allowed_values(*slot.field));
  try {
    // Only brackets and quotes make it YAML, so that a path may hold a colon or a hash.
    const bool yaml = value.find_first_of("[{\"'") == 0;
    Walk(*this, {}).read_field(
        slot, yaml ? parse_yaml(value) : Value{.kind = Value::Kind::kText, .text = value}, true);
  } catch (const LineError& failure) {
    throw KeyError(slot.key, failure.what());
  }
}

Error Reader::located(const KeyError& error) const {
  // A key that is missing has no line of its own, but what should hold it has.
  std::string key = error.key();
  while (!key.empty() && !origins_.contains(key)) {
    const std::size_t last_part = key.find_last_of(".[");
    key.resize(last_part == std::string::npos ? 0 : last_part);
  }
  const auto origin = origins_.find(key);
  return Error((origin == origins_.end() ? "" : origin->second) + error.what());
}

}  // namespace sectord::config
