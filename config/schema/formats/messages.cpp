#include "config/schema/formats/messages.hpp"

#include <algorithm>

#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

constexpr std::string_view kBlanks = " \t\\";
constexpr std::string_view kPunctuation = " \t\\\n\",;[]{}";

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

class MessageScanner {
 public:
  explicit MessageScanner(std::string_view text) : rest_(text) {}

  std::vector<Value> find(bool (*wanted)(std::string_view)) {
    std::vector<Value> messages;
    while (!rest_.empty()) {
      if (at_line_start_) begin_line();
      skip(kBlanks);
      const std::string_view word = take_word();
      if (word.empty()) {
        pop();
        at_message_start_ = true;
      } else if (at_message_start_ && wanted(word)) {
        messages.push_back(take_message(word));
      } else {
        // Objects take their first messages as an attribute, and RTF puts its own words before the text.
        at_message_start_ =
            word == "@initwith" || (at_message_start_ && (word.starts_with("cf") || word.starts_with("fs")));
      }
    }
    return messages;
  }

 private:
  void pop() {
    if (rest_.empty()) return;
    if (rest_[0] == '\n') {
      ++line_;
      at_line_start_ = true;
    }
    rest_.remove_prefix(1);
  }

  void skip(std::string_view letters) {
    while (!rest_.empty() && letters.find(rest_[0]) != std::string_view::npos) pop();
  }

  void skip_to(char letter) {
    while (!rest_.empty() && rest_[0] != letter) pop();
  }

  /// Passes over a comment, or over the kind and place of a box in a Pd patch.
  void begin_line() {
    skip(" \t");
    if (rest_.starts_with("#X msg ") || rest_.starts_with("#X obj ")) {
      for (int i = 0; i < 4; ++i) {
        take_word();
        skip(" ");
      }
    } else if (rest_.starts_with("#X text ")) {
      skip_to(';');
    } else if (rest_.starts_with('#') || rest_.starts_with("//")) {
      skip_to('\n');
    }
    at_line_start_ = false;
  }

  /// Outside brackets, a comma between digits is a decimal one, and stays for the check of numbers to refuse.
  std::string_view take_word(bool in_brackets = false) {
    std::size_t end = 0;
    for (; end < rest_.size(); ++end) {
      const bool decimal = !in_brackets && rest_[end] == ',' && end > 0 && is_digit(rest_[end - 1]) &&
                           end + 1 < rest_.size() && is_digit(rest_[end + 1]);
      if (!decimal && kPunctuation.find(rest_[end]) != std::string_view::npos) break;
    }
    const std::string_view word = rest_.substr(0, end);
    rest_.remove_prefix(end);
    return word;
  }

  /// A long list goes on in the next line.
  [[nodiscard]] bool number_follows() const {
    const std::size_t next = rest_.find_first_not_of(" \t\\\n,");
    return next != std::string_view::npos &&
           (is_digit(rest_[next]) || rest_[next] == '-' || rest_[next] == '+' || rest_[next] == '.');
  }

  Value take_message(std::string_view selector) {
    Value message{.kind = Value::Kind::kList, .line = line_, .key = std::string(selector)};
    if (rest_.starts_with('"') && trimmed(rest_.substr(1, 8)).starts_with(':'))
      skip("\": ");  // A key in JSON.
    skip(kBlanks);
    const bool in_brackets = rest_.starts_with('[');
    if (in_brackets) pop();
    while (true) {
      skip(in_brackets ? " \t\n," : kBlanks);
      if (number_follows()) skip(" \t\\\n,");
      if (rest_.starts_with('/') || rest_.starts_with('@') || rest_.starts_with('#')) break;
      const bool quoted = message.children.empty() && rest_.starts_with('"');
      const std::string_view word = quoted ? take_quoted() : take_word(in_brackets);
      if (word.empty()) break;
      Value& argument = message.add_text(message.key, std::string(word));
      argument.line = line_;
      budget_.spend(argument, 0, line_);
      if (quoted) break;
    }
    at_line_start_ = false;
    return message;
  }

  std::string_view take_quoted() {
    const std::size_t end = rest_.find_first_of("\"\n", 1);
    if (end == std::string_view::npos || rest_[end] == '\n') return {};
    const std::string_view text = rest_.substr(1, end - 1);
    rest_.remove_prefix(end + 1);
    return text.substr(0, text.find_last_not_of('\\') + 1);
  }

  std::string_view rest_;
  int line_ = 1;
  bool at_line_start_ = true;
  bool at_message_start_ = true;
  Budget budget_;
};

}  // namespace

std::vector<Value> find_messages(std::string_view text, bool (*wanted)(std::string_view selector)) {
  return MessageScanner(text).find(wanted);
}

bool starts_with_number(const Value& message) {
  return !message.children.empty() &&
         message.children[0].text.find_first_of("0123456789") != std::string::npos &&
         !message.children[0].text.starts_with('$');
}

bool same_arguments(const Value& first, const Value& second) {
  const auto number = [](const Value& argument) { return to_number(argument.text); };
  return std::ranges::equal(first.children, second.children, {}, number, number);
}

}  // namespace sectord::config
