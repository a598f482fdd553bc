// sectord-sofa FILE: unpacks a SOFA file (AES69) for read_sofa(). It is a program of its own because HDF5 can
// crash or hang on a damaged file, and because netCDF brings dozens of libraries with it.

#include <sys/resource.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <tuple>

#include "io/sofa/unpacker/responses.hpp"

namespace sectord::io {
namespace {

template <typename Item>
bool send(const Item* items, std::size_t count) {
  return std::fwrite(items, sizeof(Item), count, stdout) == count;
}

bool unpack(const std::string& path) {
  const auto [header, directions, samples] = unpacker::read_responses(unpacker::File(path));
  return send(&header, 1) && send(directions.data(), directions.size()) &&
         send(samples.data(), samples.size());
}

void limit_resources() {
  constexpr unsigned kLongestSeconds = 60;
  constexpr rlimit kMemory{.rlim_cur = rlim_t{4} << 30, .rlim_max = rlim_t{4} << 30};
  constexpr rlimit kNoCoreFile{};
  alarm(kLongestSeconds);
  setrlimit(RLIMIT_AS, &kMemory);
  setrlimit(RLIMIT_CORE, &kNoCoreFile);
}

}  // namespace
}  // namespace sectord::io

int main(int argc, char** argv) {
  if (argc != 2 || isatty(STDOUT_FILENO) != 0) {
    std::ignore = std::fputs("sectord and sectortool run this program to read SOFA files.\n", stderr);
    return 2;
  }
  sectord::io::limit_resources();
  try {
    // netCDF would fetch a name that looks like a URL, which a canonical path never does.
    return sectord::io::unpack(std::filesystem::canonical(argv[1])) ? 0 : 1;
  } catch (const std::bad_alloc&) {
    std::ignore = std::fputs("is too large for the memory", stdout);
  } catch (const std::exception& failure) {
    std::ignore = std::fputs(failure.what(), stdout);
  }
  return sectord::io::wire::kRefused;
}
