#include "io/sofa/unpacker/file.hpp"

#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "io/sofa/wire.hpp"

namespace sectord::io::unpacker {
namespace {

constexpr double kUnwrittenAbove = 1e30;  // netCDF fills what was never written with 1e37.

void check(int status) { require(status == NC_NOERR, std::string("is damaged: ") + nc_strerror(status)); }

/// The library has one error for every fault, but HDF5's superblock says how long the file should be.
void check_length(const std::string& path) {
  std::array<char, 64> start{};
  std::ifstream file(path, std::ios::binary);
  require(file.is_open(), "cannot be opened for reading");
  file.read(start.data(), start.size());
  require(std::memcmp(start.data(), "\x89HDF\r\n\x1a\n", 8) == 0, "is not a SOFA file, which is netCDF-4");
  require(file.good(), "is cut short");
  const int version = static_cast<unsigned char>(start[8]);
  if (start[version < 2 ? 13 : 9] != sizeof(std::uint64_t)) return;
  std::uint64_t whole = 0;
  std::memcpy(&whole, &start[version < 2 ? 40 + 4 * version : 28], sizeof whole);
  const std::uint64_t size = std::filesystem::file_size(path);
  require(size >= whole,
          "is cut short: it has " + std::to_string(size) + " of " + std::to_string(whole) + " bytes");
}

}  // namespace

void require(bool condition, const std::string& problem) {
  if (!condition) throw std::runtime_error(problem);
}

File::File(const std::string& path) {
  check_length(path);
  check(nc_open(path.c_str(), NC_NOWRITE, &id_));
}

bool File::has(const std::string& name) const {
  int variable = 0;
  return nc_inq_varid(id_, name.c_str(), &variable) == NC_NOERR;
}

std::vector<std::size_t> File::shape(const std::string& name) const {
  std::vector<std::size_t> lengths;
  for (const int dimension : dimensions(name)) check(nc_inq_dimlen(id_, dimension, &lengths.emplace_back()));
  return lengths;
}

std::string File::dimension_letters(const std::string& name) const {
  std::string letters;
  for (const int dimension : dimensions(name)) {
    std::array<char, NC_MAX_NAME + 1> label{};
    check(nc_inq_dimname(id_, dimension, label.data()));
    letters += label[1] == '\0' ? label[0] : '?';
  }
  return letters;
}

template <typename Real>
std::vector<Real> File::values(const std::string& name) const {
  double count = 1;
  for (const std::size_t length : shape(name)) count *= static_cast<double>(length);
  require(count > 0, "has an empty " + name);
  require(count <= wire::kMostSamples, "is too large");
  std::vector<Real> numbers(static_cast<std::size_t>(count));
  if constexpr (std::is_same_v<Real, float>) {
    check(nc_get_var_float(id_, find(name), numbers.data()));
  } else {
    check(nc_get_var_double(id_, find(name), numbers.data()));
  }
  require(std::ranges::all_of(numbers, [](Real number) { return std::abs(number) < kUnwrittenAbove; }),
          "has values in " + name + " that are missing, NaN or infinite");
  return numbers;
}

template std::vector<float> File::values(const std::string&) const;
template std::vector<double> File::values(const std::string&) const;

std::string File::attribute(const std::string& name, const char* key) const {
  const int variable = name.empty() ? NC_GLOBAL : find(name);
  nc_type type = NC_NAT;
  std::size_t length = 0;
  if (nc_inq_att(id_, variable, key, &type, &length) != NC_NOERR) return "";
  std::string text;
  if (type == NC_STRING && length == 1) {
    char* stored = nullptr;
    check(nc_get_att_string(id_, variable, key, &stored));
    text = stored != nullptr ? stored : "";
    nc_free_string(1, &stored);
  } else if (type == NC_CHAR && length > 0) {
    text.resize(length);
    check(nc_get_att_text(id_, variable, key, text.data()));
  }
  const std::string padding{' ', '\0'};
  text.erase(0, text.find_first_not_of(padding));
  text.erase(text.find_last_not_of(padding) + 1);
  for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

int File::find(const std::string& name) const {
  int variable = 0;
  require(nc_inq_varid(id_, name.c_str(), &variable) == NC_NOERR,
          "is not a whole SOFA file: it has no " + name);
  return variable;
}

std::vector<int> File::dimensions(const std::string& name) const {
  int rank = 0;
  check(nc_inq_varndims(id_, find(name), &rank));
  std::vector<int> ids(rank);
  check(nc_inq_vardimid(id_, find(name), ids.data()));
  return ids;
}

}  // namespace sectord::io::unpacker
