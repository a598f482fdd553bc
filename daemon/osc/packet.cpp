#include "daemon/osc/packet.hpp"

#include <fmt/core.h>
#include <lo/lo.h>

#include <cstring>
#include <memory>

#include "config/schema/error.hpp"
#include "config/schema/fields.hpp"
#include "config/schema/text.hpp"

namespace sectord::osc {
namespace {

using Handle = std::unique_ptr<void, decltype(&lo_message_free)>;

constexpr std::string_view kBundleMark{"#bundle\0", 8};
constexpr std::size_t kTimeTagBytes = 8;
constexpr std::size_t kWordBytes = 4;
constexpr int kDeepestBundle = 8;

[[noreturn]] void refuse(const std::string& why) {
  throw config::Error("the packet is not valid OSC: " + why);
}

/// Takes a string and its padding off the front.
std::string_view take_string(std::string_view& bytes) {
  const std::size_t length = bytes.find('\0');
  if (length == std::string_view::npos) refuse("a string has no end");
  const std::string_view text = bytes.substr(0, length);
  bytes.remove_prefix((length / kWordBytes + 1) * kWordBytes);
  return text;
}

/// liblo aligns its values to four bytes only.
template <typename Number>
Number number_at(const void* value) {
  Number number{};
  std::memcpy(&number, value, sizeof number);
  return number;
}

Argument argument_of(char type, const void* value) {
  switch (type) {
    case LO_INT32:
      return std::int64_t{number_at<std::int32_t>(value)};
    case LO_INT64:
      return number_at<std::int64_t>(value);
    case LO_FLOAT:
      return number_at<float>(value);
    case LO_DOUBLE:
      return number_at<double>(value);
    case LO_STRING:
    case LO_SYMBOL:
      return std::string(static_cast<const char*>(value));
    default:
      return type == LO_TRUE;
  }
}

Message read_message(std::string_view bytes) {
  std::string_view rest = bytes;
  Message message{std::string(take_string(rest))};
  if (rest.empty()) return message;  // Older programs send no type tags without arguments.
  const std::string_view tags = take_string(rest);
  if (!tags.starts_with(',')) refuse("it has no type tags");
  const std::string_view types = tags.substr(1);
  if (const std::size_t at = types.find_first_not_of("ihfdsSTF"); at != std::string_view::npos) {
    throw config::Error(fmt::format("{}: the type {} is not allowed; give i, h, f, d, s, T or F",
                                    config::excerpt(message.address), config::escaped(types.substr(at, 1))));
  }
  if (types.size() > config::kMaxListItems)
    refuse(fmt::format("it has more than {} arguments", config::kMaxListItems));
  std::string copy(bytes);
  const Handle parsed(lo_message_deserialise(copy.data(), copy.size(), nullptr), lo_message_free);
  if (!parsed) refuse("its arguments do not match their type tags");
  lo_arg* const* values = lo_message_get_argv(parsed.get());
  for (std::size_t i = 0; i < types.size(); ++i)
    message.arguments.push_back(argument_of(types[i], values[i]));
  return message;
}

// liblo opens bundles only inside a server of its own, which would hold them back for their time tags.
void read_element(std::string_view bytes, int depth, std::vector<Message>& messages) {
  if (!bytes.starts_with('/') && !bytes.starts_with(kBundleMark))
    refuse("it begins with neither / nor #bundle");
  if (bytes.size() % kWordBytes != 0) refuse("its length is no multiple of four");
  if (bytes.starts_with('/')) return messages.push_back(read_message(bytes));
  if (depth == kDeepestBundle) refuse(fmt::format("bundles are nested more than {} deep", kDeepestBundle));
  if (bytes.size() < kBundleMark.size() + kTimeTagBytes) refuse("a bundle has no time tag");
  bytes.remove_prefix(kBundleMark.size() + kTimeTagBytes);
  while (!bytes.empty()) {
    std::size_t size = 0;
    for (const unsigned char byte : bytes.substr(0, kWordBytes)) size = size << 8U | byte;
    bytes.remove_prefix(kWordBytes);
    if (size > bytes.size()) refuse("a bundle is cut short");
    read_element(bytes.substr(0, size), depth + 1, messages);
    bytes.remove_prefix(size);
  }
}

}  // namespace

std::vector<Message> read_packet(std::string_view bytes) {
  std::vector<Message> messages;
  read_element(bytes, 0, messages);
  return messages;
}

std::string write_packet(const Message& message) {
  const Handle built(lo_message_new(), lo_message_free);
  const auto add = [&built]<typename Type>(const Type& value) {
    if constexpr (std::is_same_v<Type, std::string>) {
      lo_message_add_string(built.get(), value.c_str());
    } else if constexpr (std::is_floating_point_v<Type>) {
      lo_message_add_float(built.get(), static_cast<float>(value));
    } else {
      lo_message_add_int32(built.get(), static_cast<std::int32_t>(value));
    }
  };
  for (const Argument& argument : message.arguments) std::visit(add, argument);
  std::string bytes(lo_message_length(built.get(), message.address.c_str()), '\0');
  lo_message_serialise(built.get(), message.address.c_str(), bytes.data(), nullptr);
  return bytes;
}

std::string text_of(const Argument& argument) {
  return std::visit([](const auto& value) { return fmt::format("{}", value); }, argument);
}

}  // namespace sectord::osc
