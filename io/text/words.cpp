#include "io/text/words.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>

namespace sectord::io {

bool is_utf8(std::string_view text) {
  // By length: a character may not take more bytes than it needs.
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  for (std::size_t i = 0; i < text.size();) {
    const auto first = static_cast<unsigned char>(text[i++]);
    const int length = std::countl_one(first);
    if (length == 0) continue;
    if (length == 1 || length > 4) return false;
    char32_t code = first & (0x7FU >> length);
    for (int rest = 1; rest < length; ++rest) {
      if (i == text.size() || (text[i] & 0xC0) != 0x80) return false;
      code = code << 6U | (text[i++] & 0x3F);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (code < kLeast[length] || code > 0x10FFFF || surrogate) return false;
  }
  return true;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::string escaped(std::string_view text) {
  const bool valid = is_utf8(text);
  std::string result = "\"";
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if (byte == '"' || byte == '\\') {
      result += {'\\', text[i]};
    } else if (byte < 0x20 || byte == 0x7F || (byte > 0x7F && !valid)) {
      result += fmt::format("\\u{:04x}", byte);
    } else if (byte == 0xC2 && static_cast<unsigned char>(text[i + 1]) <= 0xA0) {
      // U+0080 to U+009F are control characters too, and terminals obey them. A raw U+00A0 reads as a space.
      result += fmt::format("\\u{:04x}", static_cast<unsigned char>(text[++i]));
    } else {
      result += text[i];
    }
  }
  return result + '"';
}

std::string excerpt(std::string_view text) {
  std::size_t length = 80;
  if (text.size() <= length) return escaped(text);
  while (length > 0 && (text[length] & 0xC0) == 0x80) --length;  // Between characters.
  return escaped(text.substr(0, length)) + "...";
}

std::string alternatives(const std::vector<std::string>& words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 == words.size() ? " or " : ", ";
    text += words[i];
  }
  return text;
}

}  // namespace sectord::io
