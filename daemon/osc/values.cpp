#include "daemon/osc/values.hpp"

#include <algorithm>
#include <map>
#include <memory>

namespace sectord::osc {
namespace {

using config::Field;
using Owner = config::Message;

/// `index` is -1 for a field that is no list.
Argument argument_of(const Owner& owner, const Field* field, int index) {
  using Access = google::protobuf::Reflection;
  const Access& access = *owner.GetReflection();
  const auto get = [&](auto single, auto item) {
    return index < 0 ? (access.*single)(owner, field) : (access.*item)(owner, field, index);
  };
  switch (field->cpp_type()) {
    case Field::CPPTYPE_DOUBLE:
      return get(&Access::GetDouble, &Access::GetRepeatedDouble);
    case Field::CPPTYPE_INT32:
      return std::int64_t{get(&Access::GetInt32, &Access::GetRepeatedInt32)};
    case Field::CPPTYPE_BOOL:
      return get(&Access::GetBool, &Access::GetRepeatedBool);
    default:
      return get(&Access::GetString, &Access::GetRepeatedString);
  }
}

/// Gathers the messages for all that `wanted` covers.
class Gathering {
 public:
  explicit Gathering(const Key& wanted) : wanted_(wanted) {}

  void add_fields(const Owner& owner, const Key& key) {
    const Field* item_key = key.parts.empty() ? nullptr : config::key_field(key.field());
    const Key::Part* chosen =
        key.parts.size() < wanted_.parts.size() ? &wanted_.parts[key.parts.size()] : nullptr;
    for (const Field* field : config::fields_of(*owner.GetDescriptor())) {
      if (field == item_key || why_out_of_reach(*field) != nullptr) continue;
      if (chosen != nullptr && chosen->field != field) continue;
      if (chosen != nullptr && chosen->item > 0) {
        add_item(owner, key.child(field, chosen->item));
      } else {
        add_field(owner, key.child(field));
      }
    }
  }

  [[nodiscard]] std::vector<Message> take() { return std::move(messages_); }

 private:
  void add_field(const Owner& owner, Key key) {
    const auto& access = *owner.GetReflection();
    const Field* field = &key.field();
    if (config::is_group(*field)) return add_fields(access.GetMessage(owner, field), key);
    if (field->is_repeated() ? access.FieldSize(owner, field) == 0 : !access.HasField(owner, field))
      return add_default(key);
    if (!field->is_repeated()) return messages_.push_back({key.address(), {argument_of(owner, field, -1)}});
    if (field->message_type() == nullptr) messages_.push_back({key.address()});
    for (int i = 0; i < access.FieldSize(owner, field); ++i) {
      if (field->message_type() == nullptr) {
        messages_.back().arguments.push_back(argument_of(owner, field, i));
        continue;
      }
      const Owner& item = access.GetRepeatedMessage(owner, field, i);
      const Field* item_key = config::key_field(*field);
      key.parts.back().item = item_key == nullptr ? i + 1 : item.GetReflection()->GetInt32(item, item_key);
      add_fields(item, key);
    }
  }

  void add_item(const Owner& owner, const Key& key) {
    const auto& access = *owner.GetReflection();
    const auto [list, number] = key.parts.back();
    const bool exists = number <= access.FieldSize(owner, list);
    if (config::key_field(*list) != nullptr) {
      const std::unique_ptr<Owner> copy(owner.New());
      copy->CopyFrom(owner);
      Owner& item = *config::keyed_item({copy.get(), list, ""}, std::to_string(number)).item;
      config::complete_fields(item, "");  // A channel without an entry has the defaults.
      add_fields(item, key);
    } else if (list->message_type() == nullptr) {
      messages_.push_back({key.address(), {exists ? argument_of(owner, list, number - 1) : Argument(0.0)}});
    } else if (exists) {
      add_fields(access.GetRepeatedMessage(owner, list, number - 1), key);
    } else {
      add_default(key);
    }
  }

  void add_default(const Key& key) { messages_.push_back({key.address(), {std::string(kDefaultWord)}}); }

  const Key& wanted_;
  std::vector<Message> messages_;
};

}  // namespace

std::vector<Message> values_at(const Key& key, const v1::Settings& settings) {
  Gathering gathering(key);
  gathering.add_fields(settings, {});
  return gathering.take();
}

std::vector<Message> changed_values(const v1::Settings& before, const v1::Settings& after) {
  std::map<std::string, std::vector<Argument>> known;
  for (Message& message : values_at({}, before)) known[message.address] = std::move(message.arguments);
  std::vector<Message> changed;
  for (Message& message : values_at({}, after)) {
    const auto earlier = known.extract(message.address);
    if (earlier.empty() || earlier.mapped() != message.arguments) changed.push_back(std::move(message));
  }
  // What is left belongs to items that have gone, or to lists that are no longer empty.
  for (const auto& [address, arguments] : known) {
    const Key key = Key::at(address);
    if (key.field().message_type() != nullptr) continue;
    for (Message& now : values_at(key, after)) {
      if (now.arguments != arguments && std::ranges::count(changed, now) == 0)
        changed.push_back(std::move(now));
    }
  }
  return changed;
}

}  // namespace sectord::osc
