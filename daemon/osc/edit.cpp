#include "daemon/osc/edit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <span>

#include "config/schema/print.hpp"
#include "config/schema/settings.hpp"
#include "config/schema/text.hpp"
#include "daemon/osc/values.hpp"

namespace sectord::osc {
namespace {

using config::Field;
using Owner = config::Message;

/// The argument as the field takes it, checked.
std::string checked_text(const Key& key, const Argument& argument) {
  std::string text = text_of(argument);
  const Owner* prototype =
      google::protobuf::MessageFactory::generated_factory()->GetPrototype(key.field().containing_type());
  const std::unique_ptr<Owner> scratch(prototype->New());
  config::store_text({scratch.get(), &key.field(), key.dotted()}, text);
  return text;
}

/// Builds an update from edits.
class Builder {
 public:
  explicit Builder(v1::Settings present) : result_(std::move(present)) {}

  void add(const Edit& edit) {
    if (!edit.key.has_place()) {
      if (edit.values.empty()) update_.reset.push_back(edit.key.dotted());
      store(update_.settings, edit);
      return store(result_, edit);
    }
    // A list that has no keys travels whole.
    store(result_, edit);
    Key list = edit.key;
    list.parts.erase(std::ranges::find_if(list.parts, &Key::Part::is_place) + 1, list.parts.end());
    list.parts.back().item = 0;
    v1::Settings source = result_;
    const config::Slot from = config::find_slot({&source}, list.dotted(), "");
    const config::Slot to = config::find_slot({&update_.settings}, list.dotted(), "");
    to.message->GetReflection()->SwapFields(to.message, from.message, {to.field});
    if (std::ranges::count(update_.reset, list.dotted()) == 0) update_.reset.push_back(list.dotted());
  }

  [[nodiscard]] const config::Update& update() const { return update_; }

 private:
  static void store(v1::Settings& settings, const Edit& edit) {
    Owner* owner = &settings;
    for (const Key::Part& part : std::span(edit.key.parts).first(edit.key.parts.size() - 1))
      owner = enter(*owner, part);
    const Key::Part& last = edit.key.parts.back();
    const config::Slot slot{owner, last.field, edit.key.dotted()};
    if (last.is_place()) return store_item(slot, last.item, edit.values);
    config::clear(last.item > 0 ? config::keyed_item(slot, std::to_string(last.item)) : slot);
    for (const std::string& value : edit.values) config::store_text(slot, value);
  }

  /// The place just past a list's end adds an item.
  static Owner* enter(Owner& owner, const Key::Part& part) {
    const auto& access = *owner.GetReflection();
    if (part.item == 0) return access.MutableMessage(&owner, part.field);
    if (!part.is_place()) return config::keyed_item({&owner, part.field, ""}, std::to_string(part.item)).item;
    const int size = access.FieldSize(owner, part.field);
    if (part.item <= size) return access.MutableRepeatedMessage(&owner, part.field, part.item - 1);
    if (part.item == size + 1) return access.AddMessage(&owner, part.field);
    throw config::Error(
        fmt::format("{} has no item {}; the next new one is {}", part.field->name(), part.item, size + 1));
  }

  static void store_item(const config::Slot& list, int place, const std::vector<std::string>& values) {
    const auto& access = *list.message->GetReflection();
    const auto size = [&] { return access.FieldSize(*list.message, list.field); };
    if (list.field->message_type() == nullptr) {
      while (size() < place) access.AddDouble(list.message, list.field, 0);
      const double number = values.empty() ? 0 : config::to_number(values.front()).value_or(0);
      return access.SetRepeatedDouble(list.message, list.field, place - 1, number);
    }
    if (place > size()) return;
    for (int i = place; i < size(); ++i) access.SwapElements(list.message, list.field, i - 1, i);
    access.RemoveLast(list.message, list.field);
  }

  config::Update update_;
  v1::Settings result_;
};

void refuse_side_effects(const Owner& before, const Owner& after) {
  for (const Field* field : config::fields_of(*before.GetDescriptor())) {
    if (const char* why = why_out_of_reach(*field)) {
      if (config::value_text(before, *field) != config::value_text(after, *field))
        throw config::Error(fmt::format("it would also change {}, and {}", field->name(), why));
    } else if (config::is_group(*field)) {
      refuse_side_effects(before.GetReflection()->GetMessage(before, field),
                          after.GetReflection()->GetMessage(after, field));
    }
  }
}

}  // namespace

bool Edit::mutes() const {
  return values.size() == 1 && config::rule_of(key.field()).cuts() &&
         key.field().cpp_type() == Field::CPPTYPE_BOOL && config::to_switch(values.front()) == true;
}

bool Edit::cuts(const v1::Settings& present) const {
  if (values.size() != 1 || !config::rule_of(key.field()).cuts()) return false;
  const std::vector<Message> now = values_at(key, present);
  const double* gain_db = std::get_if<double>(&now.front().arguments.front());
  return gain_db != nullptr && config::to_number(values.front()).value_or(*gain_db) < *gain_db;
}

bool Edit::is_plain() const { return !values.empty() && key.field().cpp_type() != Field::CPPTYPE_STRING; }

std::vector<Edit> edits_of(const Key& key, const std::vector<Argument>& arguments) {
  if (key.parts.empty()) throw config::Error("it takes no arguments; name a key");
  if (arguments == std::vector<Argument>{std::string(kDefaultWord)}) return {{key}};
  const Key::Part& last = key.parts.back();
  if (const config::Descriptor* type = last.field->message_type()) {
    if (!last.is_place()) throw config::Error("it takes only \"default\"; name a key below it");
    if (std::ssize(arguments) > type->field_count())
      throw config::Error("it has too many arguments; give " + config::allowed_values(*last.field));
    std::vector<Edit> edits;
    for (const Argument& argument : arguments) {
      const Key child = key.child(type->field(static_cast<int>(edits.size())));
      edits.push_back({child, {checked_text(child, argument)}});
    }
    return edits;
  }
  if (arguments.size() > 1 && (!last.field->is_repeated() || last.item > 0))
    throw config::Error("it has too many arguments; give one value, and a fade time if you like");
  Edit edit{key};
  for (const Argument& argument : arguments) edit.values.push_back(checked_text(key, argument));
  return {edit};
}

v1::UpdateSettingsRequest update_request(const std::vector<Edit>& edits, const v1::Settings& present) {
  Builder builder(present);
  for (const Edit& edit : edits) builder.add(edit);
  const config::Update& update = builder.update();
  if (!std::ranges::all_of(edits, &Edit::is_plain))
    refuse_side_effects(present, config::merged(present, update));

  v1::UpdateSettingsRequest request;
  *request.mutable_settings() = update.settings;
  request.mutable_reset()->Add(update.reset.begin(), update.reset.end());
  // A list that is set whole is meant so, but an edit of one item must undo nobody else's.
  const auto by_place = [](const Edit& edit) { return edit.key.has_place(); };
  if (std::ranges::any_of(edits, by_place)) *request.mutable_based_on() = present;
  return request;
}

}  // namespace sectord::osc
