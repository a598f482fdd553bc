#pragma once

#include <filesystem>
#include <string>

#include "sectord/v1/tokens.pb.h"

namespace sectord::access {

/// 32 hexadecimal digits from the kernel.
[[nodiscard]] std::string random_secret();

/// A token in a text file of its own.
struct SharedToken {
  std::string secret;  ///< Empty if there is a problem.
  std::string problem;
  bool unsaved = false;  ///< The disk has refused it.

  /// Makes a new one if the file is missing.
  void read(const std::filesystem::path& file);
};

/// None if the file is missing. Throws state::Unreadable.
[[nodiscard]] v1::StoredTokens read_named_tokens(const std::filesystem::path& state_dir);
/// Throws state::DiskError.
void write_named_tokens(const std::filesystem::path& state_dir, v1::StoredTokens tokens);

}  // namespace sectord::access
