#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sectord::tool {

struct Range {
  double min = 0;
  double max = 0;
  bool whole = false;
};

/// Throws std::invalid_argument, saying what `name` allows.
[[nodiscard]] double parse_number(std::string_view name, std::string_view text, Range range);

[[nodiscard]] std::vector<std::string> split(const std::string& text, char separator);

struct Option {
  std::string name;        ///< `--name`, or `NAME` for a positional argument.
  std::string value_name;  ///< For the help.
  std::string help;
  std::function<void(const std::string&)> store;
  enum class Kind { kOptional, kRequired, kRepeated, kSeveral, kFlag } kind = Kind::kOptional;
};

/// What a subcommand takes. Only main.cpp sees the parser, which is slow to compile.
class Options {
 public:
  void required(const std::string& name, std::string& target, const std::string& help);
  void text(const std::string& name, const std::string& value_name, std::string& target,
            const std::string& help);
  void list(const std::string& name, const std::string& value_name, std::vector<std::string>& target,
            const std::string& help);
  /// A positional argument that takes all the words that are left.
  void several(const std::string& name, std::vector<std::string>& target, const std::string& help);
  void number(const std::string& name, const std::string& value_name, std::optional<double>& target,
              Range range, const std::string& help);
  void flag(const std::string& name, bool& target, const std::string& help);

  [[nodiscard]] const std::vector<Option>& declared() const { return declared_; }

 private:
  std::vector<Option> declared_;
};

}  // namespace sectord::tool
