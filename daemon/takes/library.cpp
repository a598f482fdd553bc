#include "daemon/takes/library.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>
#include <set>

#include "config/schema/text.hpp"
#include "daemon/state/files.hpp"
#include "daemon/state/named_files.hpp"
#include "io/text/natural_order.hpp"

namespace sectord::takes {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostTickets = 32;

bool is_code(std::string_view text) {
  return text.starts_with("2F") || text.starts_with("2E") || text.starts_with("25");
}

/// As it reads, but for what would make it a path, hide it, or be taken for the code of such a character.
std::string stem_of(std::string_view name) {
  std::string stem;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const char letter = name[at];
    const bool is_coded =
        letter == '/' || (letter == '.' && at == 0) || (letter == '%' && is_code(name.substr(at + 1)));
    stem += is_coded ? fmt::format("%{:02X}", static_cast<int>(letter)) : std::string(1, letter);
  }
  return stem;
}

std::string decoded(std::string_view stem) {
  std::string name;
  for (std::size_t at = 0; at < stem.size(); ++at) {
    if (stem[at] == '%' && is_code(stem.substr(at + 1))) {
      name += static_cast<char>(std::stoi(std::string(stem.substr(at + 1, 2)), nullptr, 16));
      at += 2;
    } else {
      name += stem[at];
    }
  }
  return name;
}

/// Other files than WAV keep their ending.
std::optional<std::string> name_of(const fs::path& file) {
  static const std::set<std::string> kEndings{".wav", ".rf64", ".bw64", ".w64", ".caf", ".flac",
                                              ".amb", ".aif",  ".aiff", ".ogg", ".opus"};
  const std::string whole = file.filename();
  if (whole.starts_with('.') || !config::is_utf8(whole) ||
      !kEndings.contains(config::lower_case(file.extension().string())))
    return std::nullopt;
  return decoded(file.extension() == ".wav" ? file.stem().string() : whole);
}

void add_files(std::vector<Library::File>& files, const fs::path& folder, bool read_only) {
  std::map<std::string, fs::path> found;
  std::vector<std::string> names;
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder, ignored)) {
    const std::optional<std::string> name = name_of(entry.path());
    // A link in a folder that clients may read must not lead out of it.
    const bool is_file =
        read_only ? fs::is_regular_file(entry.symlink_status(ignored)) : entry.is_regular_file(ignored);
    if (name && is_file && std::ranges::count(files, *name, &Library::File::name) == 0 &&
        found.emplace(*name, entry.path()).second)
      names.push_back(*name);
  }
  io::sort_naturally(names);
  for (const std::string& name : names) files.push_back({name, found.at(name), read_only});
}

}  // namespace

std::vector<Library::File> Library::files() const {
  std::vector<File> files;
  add_files(files, folder_, false);
  for (const auto& folder : data_dirs_) add_files(files, folder, true);
  return files;
}

Library::File Library::find(const std::string& name) const {
  const std::vector<File> all = files();
  auto found = std::ranges::find(all, name, &File::name);
  if (found == all.end()) {
    found = std::ranges::find_if(all, [&](const File& file) {
      return file.path.filename().string() == name || file.path.stem().string() == name;
    });
  }
  if (found != all.end()) return *found;
  std::vector<std::string> names(all.size());
  std::ranges::transform(all, names.begin(), &File::name);
  throw state::NoSuchName("there is no take " + config::excerpt(name) + " in recordings_dir or data_dirs" +
                          config::suggestion(name, names));
}

bool Library::has(const std::string& name) const {
  return std::ranges::count(files(), name, &File::name) > 0;
}

Library::File Library::find_own(const std::string& name) const {
  File file = find(name);
  // A second try to delete "x.wav" must not take "x".
  if (file.name != name)
    throw state::NoSuchName("there is no take " + config::excerpt(name) + "; did you mean " +
                            config::excerpt(file.name) + "?");
  if (file.read_only)
    throw std::invalid_argument(config::excerpt(name) + " lies in data_dirs, which sectord does not change");
  return file;
}

fs::path Library::place_for(const std::string& name) {
  try {
    state::make_folder(folder_);
  } catch (const std::system_error& failure) {
    throw state::DiskError("cannot make recordings_dir, " + config::escaped(folder_.string()) + ": " +
                           failure.code().message());
  }
  return folder_ / (stem_of(name) + ".wav");
}

double Library::free_bytes() const {
  std::error_code failure;
  const fs::space_info space =
      fs::space(fs::exists(folder_, failure) ? folder_ : folder_.parent_path(), failure);
  return failure ? 0 : static_cast<double>(space.available);
}

void Library::rename(const std::string& name, const std::string& new_name) {
  state::check_name(new_name);
  const File file = find_own(name);
  fs::path place = place_for(new_name);
  if (const std::string ending = file.path.extension(); ending != ".wav")
    place.replace_extension(new_name.ends_with(ending) ? "" : ending);
  if (std::error_code ignored; has(new_name) || fs::exists(place, ignored))
    throw state::NameTaken("there is a take " + config::excerpt(new_name) + " already; give another name");
  state::move_file(file.path, place);
  note_edit();
}

void Library::remove(const std::string& name) {
  state::remove_file(find_own(name).path);
  note_edit();
}

std::string Library::make_ticket(const fs::path& path) {
  std::random_device random("/dev/urandom");
  std::string ticket = fmt::format("{:08x}{:08x}{:08x}{:08x}", random(), random(), random(), random());
  const std::lock_guard lock(tickets_mutex_);
  if (tickets_.size() == kMostTickets)
    tickets_.erase(
        std::ranges::min_element(tickets_, {}, [](const auto& entry) { return entry.second.second; }));
  tickets_[ticket] = {path, std::chrono::steady_clock::now() + std::chrono::minutes(1)};
  return ticket;
}

std::optional<fs::path> Library::redeem(const std::string& ticket) {
  const std::lock_guard lock(tickets_mutex_);
  const auto entry = tickets_.extract(ticket);
  if (entry.empty() || entry.mapped().second < std::chrono::steady_clock::now()) return std::nullopt;
  return entry.mapped().first;
}

}  // namespace sectord::takes
