#include "config/schema/list_edits.hpp"

#include <google/protobuf/reflection.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "config/schema/fields.hpp"
#include "config/schema/print.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

/// One list, in its three versions.
struct Edit {
  const Field* list;
  const Message& base;
  const Message& wanted;
  Message& result;  ///< It starts as the present one.
  const google::protobuf::Reflection& access = *base.GetReflection();

  [[nodiscard]] std::vector<std::string> texts(const Message& version) const {
    std::vector<std::string> items(access.FieldSize(version, list));
    for (int i = 0; i < std::ssize(items); ++i) items[i] = item_text(version, *list, i);
    return items;
  }

  template <typename Number>
  [[nodiscard]] std::vector<Number> numbers(const Message& version) const {
    const auto items = access.GetRepeatedFieldRef<Number>(version, list);
    return {items.begin(), items.end()};
  }

  template <typename Number>
  void store(const std::vector<Number>& items) const {
    access.GetMutableRepeatedFieldRef<Number>(&result, list).CopyFrom(items);
  }
};

/// Whole numbers name things, such as capsules, and have no order.
void edit_set(const Edit& edit) {
  const std::vector base = edit.numbers<int>(edit.base);
  const std::vector wanted = edit.numbers<int>(edit.wanted);
  std::vector result = edit.numbers<int>(edit.result);
  const auto holds = [](const std::vector<int>& items, int item) {
    return std::ranges::count(items, item) > 0;
  };
  std::erase_if(result, [&](int item) { return holds(base, item) && !holds(wanted, item); });
  for (const int item : wanted) {
    if (!holds(base, item) && !holds(result, item)) result.push_back(item);
  }
  edit.store(result);
}

/// Other numbers go by their place, and missing ones are 0.
void edit_places(const Edit& edit) {
  std::vector base = edit.numbers<double>(edit.base);
  std::vector wanted = edit.numbers<double>(edit.wanted);
  std::vector result = edit.numbers<double>(edit.result);
  base.resize(std::max(base.size(), wanted.size()));
  wanted.resize(base.size());
  for (std::size_t i = 0; i < base.size(); ++i) {
    if (wanted[i] == base[i]) continue;
    result.resize(std::max(result.size(), i + 1));
    result[i] = wanted[i];
  }
  edit.store(result);
}

void copy_changed_fields(const Message& base, const Message& wanted, Message& result) {
  const std::unique_ptr<Message> copy(wanted.New());
  copy->CopyFrom(wanted);
  for (const Field* field : fields_of(*base.GetDescriptor())) {
    if (value_text(base, *field) != value_text(wanted, *field))
      base.GetReflection()->SwapFields(&result, copy.get(), {field});
  }
}

/// An edit changes items in their places, or else removes and adds some.
void edit_items(const Edit& edit) {
  const std::vector base = edit.texts(edit.base);
  const std::vector wanted = edit.texts(edit.wanted);
  const std::vector present = edit.texts(edit.result);
  // By its content, or by its place if that has changed too. -1 if it has been removed.
  const auto find_now = [&](int index) -> int {
    if (index < std::ssize(present) && present[index] == base[index]) return index;
    for (int now = 0; now < std::ssize(present); ++now) {
      // A twin that has stayed in its own place is another item.
      if (present[now] == base[index] && (now >= std::ssize(base) || base[now] != base[index])) return now;
    }
    if (present.size() < base.size()) return -1;
    for (std::size_t other = 0; other < base.size(); ++other) {
      if (base[other] == present[index] && present[other] != base[other]) return -1;  // That has moved here.
    }
    return index;
  };
  const auto item = [&](const Message& version, int index) -> const Message& {
    return edit.access.GetRepeatedMessage(version, edit.list, index);
  };

  if (base.size() == wanted.size()) {
    for (int i = 0; i < std::ssize(base); ++i) {
      if (base[i] == wanted[i]) continue;
      const int now = find_now(i);
      if (now < 0) throw Conflict(item_key(edit.list->name(), i) + ": someone else has removed it");
      copy_changed_fields(item(edit.base, i), item(edit.wanted, i),
                          *edit.access.MutableRepeatedMessage(&edit.result, edit.list, now));
    }
    return;
  }
  std::vector<bool> removed(present.size());
  int kept = 0;
  for (int i = 0; i < std::ssize(base); ++i) {
    if (kept < std::ssize(wanted) && wanted[kept] == base[i]) {
      ++kept;
    } else if (const int now = find_now(i); now >= 0) {
      removed[now] = true;
    }
  }
  int size = 0;
  for (int i = 0; i < std::ssize(present); ++i) {
    if (!removed[i]) edit.access.SwapElements(&edit.result, edit.list, size++, i);
  }
  while (edit.access.FieldSize(edit.result, edit.list) > size)
    edit.access.RemoveLast(&edit.result, edit.list);
  for (int i = kept; i < std::ssize(wanted); ++i)
    edit.access.AddMessage(&edit.result, edit.list)->CopyFrom(item(edit.wanted, i));
}

}  // namespace

Update rebased(Update update, const v1::Settings& present) {
  const v1::Settings base = std::exchange(update.based_on, std::nullopt).value_or(present);
  const auto& access = *v1::Settings::GetReflection();
  v1::Settings result = present;
  for (const Field* list : fields_of(*v1::Settings::descriptor())) {
    if (!list->is_repeated() || key_field(*list) != nullptr) continue;
    const auto names_it = [list](const std::string& key) { return same_key(key, list->name()); };
    const bool named =
        access.FieldSize(update.settings, list) > 0 || std::ranges::any_of(update.reset, names_it);
    if (!named || value_text(base, *list) == value_text(present, *list)) continue;
    const Edit edit{list, base, update.settings, result};
    if (list->cpp_type() == Field::CPPTYPE_INT32) {
      edit_set(edit);
    } else if (list->cpp_type() == Field::CPPTYPE_DOUBLE) {
      edit_places(edit);
    } else {
      edit_items(edit);
    }
    access.SwapFields(&update.settings, &result, {list});
    update.reset.push_back(list->name());
  }
  return update;
}

}  // namespace sectord::config
