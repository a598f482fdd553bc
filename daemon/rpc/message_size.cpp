#include "daemon/rpc/message_size.hpp"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format.h>

#include <algorithm>
#include <optional>

#include "config/schema/error.hpp"
#include "config/schema/fields.hpp"

namespace sectord::rpc {
namespace {

using Wire = google::protobuf::internal::WireFormatLite;

constexpr std::size_t kBytesPerField = 16;
constexpr std::size_t kBytesPerMessage = 160;
constexpr std::size_t kMostParsedBytes = 6 << 20;

int packed_items(std::string_view bytes, const config::Field& field) {
  const auto count = static_cast<int>(bytes.size());
  switch (google::protobuf::internal::WireFormat::WireTypeForFieldType(field.type())) {
    case Wire::WIRETYPE_FIXED64:
      return count / 8;
    case Wire::WIRETYPE_FIXED32:
      return count / 4;
    case Wire::WIRETYPE_VARINT:
      return static_cast<int>(std::ranges::count_if(bytes, [](unsigned char byte) { return byte < 0x80; }));
    default:
      return 1;
  }
}

void add_fields(std::string_view bytes, const config::Descriptor& type, const std::string& prefix,
                std::size_t& total) {
  const auto damaged = [&] { return config::Error("the request is not a valid " + type.name()); };
  google::protobuf::io::CodedInputStream wire(reinterpret_cast<const std::uint8_t*>(bytes.data()),
                                              static_cast<int>(bytes.size()));
  std::vector<int> items(type.field_count());
  while (wire.CurrentPosition() < std::ssize(bytes)) {
    const std::uint32_t tag = wire.ReadTag();
    const config::Field* field = type.FindFieldByNumber(Wire::GetTagFieldNumber(tag));
    std::optional<std::string_view> content;
    if (Wire::GetTagWireType(tag) == Wire::WIRETYPE_LENGTH_DELIMITED) {
      int size = 0;
      if (!wire.ReadVarintSizeAsInt(&size) || !wire.Skip(size)) throw damaged();
      content = bytes.substr(wire.CurrentPosition() - size, size);
    } else if (Wire::GetTagWireType(tag) == Wire::WIRETYPE_START_GROUP || !Wire::SkipField(&wire, tag)) {
      throw damaged();
    }
    const int count =
        field != nullptr && field->is_repeated() && content ? packed_items(*content, *field) : 1;
    if (field != nullptr && field->is_repeated() &&
        (items[field->index()] += count) > config::kMaxListItems) {
      throw config::KeyError(config::child_key(prefix, field->name()),
                             "has more than " + std::to_string(config::kMaxListItems) + " items");
    }
    total += count * kBytesPerField + (content ? kBytesPerMessage : 0);
    if (total > kMostParsedBytes) throw config::Error("the request holds too many fields");
    if (content && field != nullptr && field->message_type() != nullptr)
      add_fields(*content, *field->message_type(), config::child_key(prefix, field->name()), total);
  }
}

}  // namespace

std::size_t parsed_bytes(std::string_view message, const google::protobuf::Descriptor& type) {
  std::size_t total = message.size();
  add_fields(message, type, "", total);
  return total;
}

}  // namespace sectord::rpc
