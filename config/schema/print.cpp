#include "config/schema/print.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "config/schema/fields.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

enum class Syntax { kJson, kYaml };

bool is_unset(const Message& message, const Field& field) {
  return field.has_presence() && !message.GetReflection()->HasField(message, &field);
}

/// Whether every YAML reader takes `text` for this string without quotes.
bool is_plain_word(const std::string& text) {
  constexpr std::string_view kReserved[] = {"default", "null", "true", "false", "yes",
                                            "no",      "on",   "off",  "y",     "n"};
  const auto plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '+' || letter == '-';
  };
  return std::isalpha(static_cast<unsigned char>(text[0])) != 0 && std::ranges::all_of(text, plain) &&
         std::ranges::count(kReserved, lower_case(text)) == 0;
}

/// Writes values on one line.
class LineWriter {
 public:
  explicit LineWriter(Syntax syntax) : json_(syntax == Syntax::kJson), comma_(json_ ? "," : ", ") {}

  [[nodiscard]] std::string object(const Message& message) const {
    std::string text;
    for (const Field* field : fields_of(*message.GetDescriptor())) {
      if (is_unset(message, *field)) continue;
      if (!text.empty()) text += comma_;
      text += json_ ? '"' + field->name() + "\":" : field->name() + ": ";
      text += whole_field(message, *field);
    }
    return '{' + text + '}';
  }

  [[nodiscard]] std::string whole_field(const Message& message, const Field& field) const {
    if (!field.is_repeated()) return value(message, &field, -1);
    std::string text;
    for (int i = 0; i < message.GetReflection()->FieldSize(message, &field); ++i) {
      if (i > 0) text += comma_;
      text += value(message, &field, i);
    }
    return '[' + text + ']';
  }

  /// `index` is -1 for a field that is no list.
  [[nodiscard]] std::string value(const Message& message, const Field* field, int index) const {
    using Access = google::protobuf::Reflection;
    const Access& access = *message.GetReflection();
    const auto get = [&](auto single, auto item) {
      return index < 0 ? (access.*single)(message, field) : (access.*item)(message, field, index);
    };
    switch (field->cpp_type()) {
      case Field::CPPTYPE_DOUBLE:
        return real(get(&Access::GetDouble, &Access::GetRepeatedDouble));
      case Field::CPPTYPE_FLOAT:
        return real(get(&Access::GetFloat, &Access::GetRepeatedFloat));
      case Field::CPPTYPE_INT32:
        return std::to_string(get(&Access::GetInt32, &Access::GetRepeatedInt32));
      case Field::CPPTYPE_INT64:
        return std::to_string(get(&Access::GetInt64, &Access::GetRepeatedInt64));
      case Field::CPPTYPE_UINT32:
        return std::to_string(get(&Access::GetUInt32, &Access::GetRepeatedUInt32));
      case Field::CPPTYPE_UINT64:
        return std::to_string(get(&Access::GetUInt64, &Access::GetRepeatedUInt64));
      case Field::CPPTYPE_BOOL:
        return get(&Access::GetBool, &Access::GetRepeatedBool) ? "true" : "false";
      case Field::CPPTYPE_ENUM:
        return word(get(&Access::GetEnum, &Access::GetRepeatedEnum)->name());
      case Field::CPPTYPE_STRING:
        return word(get(&Access::GetString, &Access::GetRepeatedString));
      default:
        return object(index < 0 ? access.GetMessage(message, field)
                                : access.GetRepeatedMessage(message, field, index));
    }
  }

 private:
  template <typename Real>
  static std::string real(Real number) {
    return std::isfinite(number) ? fmt::format("{}", number) : "null";
  }

  [[nodiscard]] std::string word(const std::string& text) const {
    return !json_ && is_plain_word(text) ? text : escaped(text);
  }

  bool json_;
  const char* comma_;
};

std::string yaml_block(const Message& message, const std::string& indent) {
  const auto& access = *message.GetReflection();
  std::string text;
  for (const Field* field : fields_of(*message.GetDescriptor())) {
    const std::string label = indent + field->name();
    if (is_unset(message, *field)) {
      const std::string& meaning = rule_of(*field).when_unset();
      if (!meaning.empty()) text += fmt::format("{}: default  # {}\n", label, meaning);
    } else if (field->is_repeated() && access.FieldSize(message, field) > 0) {
      text += label + ":\n";
      for (int i = 0; i < access.FieldSize(message, field); ++i) {
        text += fmt::format("{}  - {}\n", indent, LineWriter(Syntax::kYaml).value(message, field, i));
      }
    } else if (!field->is_repeated() && field->message_type() != nullptr) {
      text += fmt::format("{}:\n{}", label, yaml_block(access.GetMessage(message, field), indent + "  "));
    } else {
      text += fmt::format("{}: {}\n", label, value_text(message, *field));
    }
  }
  return text;
}

}  // namespace

std::string to_json(const Message& message) { return LineWriter(Syntax::kJson).object(message); }

std::string to_yaml(const Message& message) { return yaml_block(message, ""); }

std::string value_text(const Message& message, const Field& field) {
  return is_unset(message, field) ? "default" : LineWriter(Syntax::kYaml).whole_field(message, field);
}

std::string item_text(const Message& message, const Field& list, int index) {
  return LineWriter(Syntax::kYaml).value(message, &list, index);
}

std::string value_json(const Message& message, const Field& field) {
  return is_unset(message, field) ? "null" : LineWriter(Syntax::kJson).whole_field(message, field);
}

}  // namespace sectord::config
