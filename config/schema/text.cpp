#include "config/schema/text.hpp"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <memory>
#include <numeric>
#include <optional>
#include <system_error>

#include "config/schema/error.hpp"

namespace sectord::config {
namespace {

const char* encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, YAML tells UTF-16 by the zero half of its first character.
  if (bytes.size() >= 2 && bytes[1] == '\0') return "UTF-16LE";
  if (bytes.size() >= 2 && bytes[0] == '\0') return "UTF-16BE";
  return is_utf8(bytes) ? "UTF-8" : "WINDOWS-1252";
}

std::optional<std::string> decoded(std::string bytes) {
  iconv_t converter = iconv_open("UTF-8", encoding_of(bytes));
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left > 0 || text.find('\0') != std::string::npos) return std::nullopt;
  return text;
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = row[i];
      row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file, std::size_t most_bytes) {
  const auto failure = [&file] {
    return Error(file.string() + ": cannot be read: " + std::generic_category().message(errno));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rb"), std::fclose);
  if (!stream) throw failure();
  std::string bytes(most_bytes + 1, '\0');
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), stream.get()));
  if (std::ferror(stream.get()) != 0) throw failure();
  return bytes;
}

std::string decoded_text(std::string bytes, const std::filesystem::path& file) {
  if (bytes.size() > kMaxFileBytes) throw Error(file.string() + ": is too large; the limit is 1 MiB");
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw Error(file.string() + ": is not text; if it is a spreadsheet, save it as CSV");
  const std::optional<std::string> text = decoded(std::move(bytes));
  if (!text) throw Error(file.string() + ": is not text in UTF-8, UTF-16 or Windows-1252");
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  std::string_view rest = *text;
  while (rest.starts_with(kByteOrderMark)) rest.remove_prefix(kByteOrderMark.size());
  std::string lines;
  for (; !rest.empty(); rest.remove_prefix(1)) {
    if (rest.starts_with("\u00A0")) {  // Text copied from a web page has no-break spaces.
      rest.remove_prefix(1);
      lines += ' ';
    } else if (rest.starts_with("```") && (lines.empty() || lines.back() == '\n')) {  // Or Markdown's fences.
      rest.remove_prefix(std::min(rest.find_first_of("\r\n"), rest.size()) - 1);
    } else if (!rest.starts_with("\r\n")) {
      lines += rest[0] == '\r' ? '\n' : rest[0];
    }
  }
  return lines;
}

std::string read_text_file(const std::filesystem::path& file) { return decoded_text(read_bytes(file), file); }

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
}

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  while (!(text = trimmed(text)).empty()) {
    words.emplace_back(text.substr(0, text.find_first_of(" \t\r\n")));
    text.remove_prefix(words.back().size());
  }
  return words;
}

bool same_key(std::string_view first, std::string_view second) {
  const auto bare = [](std::string_view key) {
    std::string letters = lower_case(key);
    std::erase_if(letters, [](char letter) { return letter == '_' || letter == '-' || letter == ' '; });
    return letters;
  };
  return bare(first) == bare(second);
}

std::optional<double> to_number(std::string_view text) {
  std::string digits(trimmed(text));
  for (const std::string_view minus : {"\u2212", "\u2013"}) {  // As word processors set it.
    if (digits.starts_with(minus)) digits.replace(0, minus.size(), 1, '-');
  }
  const char* begin = digits.data() + (digits.starts_with('+') && !digits.starts_with("+-") ? 1 : 0);
  const char* end = digits.data() + digits.size();
  double number = 0;
  const auto [stop, failure] = std::from_chars(begin, end, number);
  if (failure != std::errc() || stop != end || !std::isfinite(number)) return std::nullopt;
  return number;
}

std::optional<bool> to_switch(std::string_view text) {
  const std::string word = lower_case(trimmed(text));
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  return std::nullopt;
}

double rounded(double value) { return std::round(value * 1e6) / 1e6 + 0.0; }  // No minus zero.

std::string suggestion(std::string_view typed, const std::vector<std::string>& words) {
  const std::string lower = lower_case(typed.substr(0, 64));
  std::size_t best_distance = std::max<std::size_t>(lower.size() / 3, lower.size() > 3 ? 2 : 1) + 1;
  std::string best;
  for (const std::string& word : words) {
    // A name without its unit is as close as one slip.
    const std::size_t distance = lower.size() > 1 && word.starts_with(lower) ? 1 : edit_distance(lower, word);
    if (distance < best_distance) {
      best_distance = distance;
      best = word;
    }
  }
  return best.empty() ? "" : " (did you mean " + best + "?)";
}

}  // namespace sectord::config
