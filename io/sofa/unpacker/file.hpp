#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace sectord::io::unpacker {

/// `problem` goes on from the file's name, as in "is cut short".
void require(bool condition, const std::string& problem);

/// A netCDF-4 file. Throws std::runtime_error for what is missing or damaged.
class File {
 public:
  explicit File(const std::string& path);

  [[nodiscard]] bool has(const std::string& name) const;

  [[nodiscard]] std::vector<std::size_t> shape(const std::string& name) const;

  /// A letter for each dimension, as in "MRN". One with a longer name gets a question mark.
  [[nodiscard]] std::string dimension_letters(const std::string& name) const;

  template <typename Real>
  [[nodiscard]] std::vector<Real> values(const std::string& name) const;

  /// In lower case and without padding; empty if there is none. Without a name, it is the file's own.
  [[nodiscard]] std::string attribute(const std::string& name, const char* key) const;

 private:
  [[nodiscard]] int find(const std::string& name) const;
  [[nodiscard]] std::vector<int> dimensions(const std::string& name) const;

  int id_ = 0;
};

}  // namespace sectord::io::unpacker
