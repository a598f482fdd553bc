#include "daemon/web/json.hpp"

#include <fmt/core.h>
#include <google/protobuf/util/json_util.h>
#include <google/protobuf/util/type_resolver.h>
#include <google/protobuf/util/type_resolver_util.h>

#include <algorithm>

#include "config/schema/document.hpp"
#include "config/schema/fields.hpp"
#include "config/schema/text.hpp"

namespace sectord::web {
namespace {

namespace util = google::protobuf::util;

util::TypeResolver* resolver() {
  static const std::unique_ptr<util::TypeResolver> kResolver(
      util::NewTypeResolverForDescriptorPool("", google::protobuf::DescriptorPool::generated_pool()));
  return kResolver.get();
}

/// Bounds the time and memory that the parser will take, which has no such limits of its own.
void check_size(std::string_view json) {
  std::vector<int> commas;  // For each open bracket.
  int values = 0;
  char quote = 0;  // The parser takes single quotes too.
  for (std::size_t at = 0; at < json.size(); ++at) {
    const char letter = json[at];
    if (quote != 0) {
      if (letter == '\\') ++at;
      if (letter == quote) quote = 0;
    } else if (letter == '"' || letter == '\'') {
      quote = letter;
    } else if (letter == '[' || letter == '{') {
      commas.push_back(0);
      ++values;
    } else if ((letter == ']' || letter == '}') && !commas.empty()) {
      commas.pop_back();
    } else if (letter == ',' && !commas.empty()) {
      ++values;
      if (++commas.back() >= config::kMaxListItems)
        throw config::Error(
            fmt::format("a list or object in the JSON has more than {} items", config::kMaxListItems));
    }
    if (std::ssize(commas) > config::kMaxNesting)
      throw config::Error(fmt::format("the JSON is nested more than {} levels deep", config::kMaxNesting));
    if (values > config::kMaxValues)
      throw config::Error(fmt::format("the JSON has more than {} values", config::kMaxValues));
  }
}

/// The parser's complaint has several lines, and may quote any amount of the text.
std::string one_line(std::string complaint) {
  constexpr std::size_t kLongest = 300;
  if (complaint.ends_with('^')) complaint.resize(std::min(complaint.rfind('\n'), complaint.size()));
  if (const std::size_t end = complaint.find('\n'); end != std::string::npos)
    complaint.replace(end, 1, " Near: ");
  std::ranges::replace_if(
      complaint, [](unsigned char byte) { return byte < ' ' || byte > '~'; }, ' ');
  if (complaint.size() > kLongest) complaint.replace(kLongest, std::string::npos, "...");
  return std::string(config::trimmed(complaint));
}

}  // namespace

std::string message_from_json(const std::string& json, const google::protobuf::Descriptor& type) {
  const std::size_t start = json.find_first_not_of(" \t\r\n", json.starts_with("\xEF\xBB\xBF") ? 3 : 0);
  if (start == std::string::npos) return "";
  const std::string_view text = std::string_view(json).substr(start);
  if (!text.starts_with('{')) throw config::Error("the body is not a JSON object: " + config::excerpt(text));
  if (!config::is_utf8(text)) throw config::Error("the JSON is not UTF-8");
  check_size(text);
  std::string message;
  const google::protobuf::LogSilencer quiet;
  const util::Status status =
      util::JsonToBinaryString(resolver(), "/" + type.full_name(), {text.data(), text.size()}, &message);
  if (!status.ok())
    throw config::Error("the JSON is not a valid " + type.name() + ": " +
                        one_line(std::string(status.message())));
  return message;
}

std::string json_from_message(const std::string& message, const google::protobuf::Descriptor& type) {
  util::JsonPrintOptions options;
  options.always_print_primitive_fields = true;
  std::string json;
  const util::Status status =
      util::BinaryToJsonString(resolver(), "/" + type.full_name(), message, &json, options);
  if (!status.ok()) throw std::runtime_error("the response cannot be put as JSON: " + status.ToString());
  return json;
}

}  // namespace sectord::web
