#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace sectord::io {

/// A file or a pipe, read from front to back with a look ahead. Its functions throw std::invalid_argument.
class ByteSource {
 public:
  /// The path `-` is standard input.
  explicit ByteSource(const std::string& path);
  ~ByteSource();
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;

  /// The next `count` bytes, or fewer at the end. Valid until the next call.
  [[nodiscard]] std::string_view peek(std::size_t count);
  /// Passes bytes that `peek` has given.
  void pass(std::size_t count) { used_ += count; }
  /// Passes any number. Not for a pipe.
  void skip(std::int64_t count);

  /// Empty for a pipe.
  [[nodiscard]] std::optional<std::int64_t> size() const { return size_; }
  /// Any bytes of a file, or fewer at its end. Not for a pipe.
  [[nodiscard]] std::string at(std::int64_t offset, std::size_t count) const;
  /// For a library that must seek. A pipe, of which nothing may have been passed, becomes a temporary file.
  void make_seekable();

  /// The path, quoted for a message.
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  [[noreturn]] void refuse() const;
  void release_cache(std::int64_t bytes_read);

  std::int64_t cached_bytes_ = 0;
  std::string name_;
  int descriptor_;
  std::optional<std::int64_t> size_;
  std::string buffer_;
  std::size_t used_ = 0, filled_ = 0;
};

/// Takes up to eight bytes.
[[nodiscard]] std::uint64_t little_endian(std::string_view bytes);
[[nodiscard]] std::uint64_t big_endian(std::string_view bytes);

}  // namespace sectord::io
