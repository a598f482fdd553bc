#include "daemon/state/named_files.hpp"

#include <algorithm>
#include <charconv>

#include "config/schema/text.hpp"
#include "daemon/state/files.hpp"
#include "io/text/natural_order.hpp"

namespace sectord::state {
namespace {

constexpr std::size_t kLongestNameBytes = 80;  // Escaped, that still fits a file name.

bool is_allowed(const std::string& name) {
  const auto is_control = [](unsigned char byte) { return byte < ' ' || byte == 127; };
  return !name.empty() && name.size() <= kLongestNameBytes && config::is_utf8(name) &&
         std::ranges::none_of(name, is_control) && config::trimmed(name) == name;
}

/// Percent-encoded, so that no name can be a path.
std::string file_name_of(const std::string& name) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string encoded;
  for (const unsigned char byte : name) {
    const bool plain = byte < 128 && (std::isalnum(byte) != 0 || byte == '-' || byte == '_');
    encoded += plain ? std::string(1, static_cast<char>(byte))
                     : std::string{'%', kDigits[byte / 16], kDigits[byte % 16]};
  }
  return encoded + ".json";
}

std::string name_of(const std::string& stem) {
  std::string name;
  for (std::size_t i = 0; i < stem.size(); ++i) {
    unsigned char byte = stem[i];
    if (byte == '%' && i + 2 < stem.size()) {
      std::from_chars(&stem[i + 1], &stem[i + 3], byte, 16);
      i += 2;
    }
    name += static_cast<char>(byte);
  }
  return name;
}

}  // namespace

void check_name(const std::string& name) {
  if (!is_allowed(name)) {
    throw std::invalid_argument(
        "name: " + config::excerpt(name) +
        " is not allowed; give 1 to 80 bytes of text, without control characters or spaces at its ends");
  }
}

std::filesystem::path NamedFiles::file_of(const std::string& name) const {
  check_name(name);
  return folder_ / file_name_of(name);
}

bool NamedFiles::has(const std::string& name) const {
  std::error_code ignored;
  return std::filesystem::exists(file_of(name), ignored);
}

std::filesystem::path NamedFiles::existing_file_of(const std::string& name) const {
  if (!has(name))
    throw NoSuchName("there is no " + kind_ + " " + config::excerpt(name) +
                     config::suggestion(name, names()));
  return file_of(name);
}

void NamedFiles::require_free(const std::string& name, const std::string& advice) const {
  if (has(name)) throw NameTaken("there is a " + kind_ + " " + config::excerpt(name) + " already; " + advice);
}

std::vector<std::string> NamedFiles::names() const {
  std::vector<std::string> found;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, ignored)) {
    std::string name = name_of(entry.path().stem());
    if (is_allowed(name) && file_name_of(name) == entry.path().filename()) found.push_back(std::move(name));
  }
  io::sort_naturally(found);
  return found;
}

std::string NamedFiles::free_name(const std::string& stem, const std::string& remark) const {
  for (int number = 1;; ++number) {
    const std::string end = " (" + remark + (number > 1 ? " " + std::to_string(number) : "") + ")";
    std::string start = stem;
    while (!start.empty() && !is_allowed(start + end)) start.pop_back();
    std::string name = (start.empty() ? kind_ : start) + end;
    if (!has(name)) return name;
  }
}

void NamedFiles::write(const std::string& name, const google::protobuf::Message& content, bool overwrite) {
  const std::lock_guard lock(mutex_);
  if (!overwrite) require_free(name, "overwrite it, or give another name");
  if (!has(name) && names().size() >= most_)
    throw DiskError("there are " + std::to_string(most_) + " " + kind_ + "s already; delete one first");
  store(file_of(name), content);
  ++edits_;
}

void NamedFiles::rename(const std::string& name, const std::string& new_name) {
  const std::lock_guard lock(mutex_);
  require_free(new_name, "give another name");
  move_file(existing_file_of(name), file_of(new_name));
  ++edits_;
}

void NamedFiles::remove(const std::string& name) {
  const std::lock_guard lock(mutex_);
  remove_file(existing_file_of(name));
  ++edits_;
}

}  // namespace sectord::state
