#include "io/sound/take_files.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include "io/text/fail.hpp"
#include "io/text/natural_order.hpp"
#include "io/text/words.hpp"

namespace sectord::io {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> sound_files_in(const std::string& folder) {
  constexpr std::array kEndings{".wav", ".bwf",  ".rf64", ".bw64", ".w64", ".caf",
                                ".aif", ".aiff", ".aifc", ".flac", ".amb"};
  std::vector<std::string> files;
  std::error_code failure;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, failure)) {
    // macOS leaves a hidden twin of each file on a memory card.
    const bool hidden = entry.path().filename().string().starts_with('.');
    if (!hidden && !entry.is_directory() &&
        std::ranges::count(kEndings, lower_case(entry.path().extension().string())) > 0)
      files.push_back(entry.path());
  }
  if (failure) fail("cannot read {}: {}", escaped(folder), failure.message());
  if (files.empty()) fail("the folder {} holds no WAV, W64, CAF, AIFF or FLAC files", escaped(folder));
  return files;
}

void warn_of_gaps(const std::vector<std::string>& files, const Observer& observer) {
  for (std::size_t i = 1; i < files.size(); ++i) {
    const NameParts before = name_parts(files[i - 1]);
    const NameParts now = name_parts(files[i]);
    const auto [from, to] = std::ranges::mismatch(before, now);
    if (!is_same_series(files[i - 1], files[i]) || (from != before.end() && to->second == from->second + 1))
      continue;
    return observer.warn(fmt::format("{} follows {}, so the files' numbers may not be their channels",
                                     escaped(files[i]), escaped(files[i - 1])));
  }
}

}  // namespace

bool is_same_series(const std::string& first, const std::string& second) {
  return std::ranges::equal(name_parts(first), name_parts(second), {}, &NameParts::value_type::first,
                            &NameParts::value_type::first);
}

std::vector<std::string> take_files(std::vector<std::string> paths, const Observer& observer) {
  std::error_code ignored;
  const bool is_folder = paths.size() == 1 && fs::is_directory(paths[0], ignored);
  if (is_folder) paths = sound_files_in(paths[0]);
  if (is_folder ||
      std::ranges::all_of(paths, [&](const std::string& path) { return is_same_series(path, paths[0]); }))
    sort_naturally(paths);
  warn_of_gaps(paths, observer);
  return paths;
}

}  // namespace sectord::io
