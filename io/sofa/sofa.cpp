#include "io/sofa/sofa.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <map>
#include <mutex>
#include <span>
#include <system_error>
#include <tuple>
#include <utility>

#include "core/output/head_check.hpp"
#include "io/process/helper.hpp"
#include "io/sofa/wire.hpp"
#include "io/text/words.hpp"

namespace sectord::io {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& file, const std::string& problem) {
  throw std::invalid_argument(escaped(file.string()) + " " + problem);
}

/// A running sectord-sofa. It ends itself if it takes too long.
class Unpacker {
 public:
  explicit Unpacker(const std::string& file) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
    const std::shared_ptr<void> theirs(nullptr, [&](void*) { close(ends[1]); });
    output_ = ends[0];
    try {
      id_ = start_helper("sectord-sofa", {file}, ends[1]);
    } catch (const std::runtime_error&) {
      close(output_);
      throw;
    }
  }
  ~Unpacker() {
    if (output_ >= 0) std::ignore = finish();
  }
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;

  /// Returns the number of bytes, which falls short only at the end.
  [[nodiscard]] std::size_t read(std::span<std::byte> bytes) const {
    std::size_t done = 0;
    while (done < bytes.size()) {
      const ssize_t count = ::read(output_, &bytes[done], bytes.size() - done);
      if (count == 0 || (count < 0 && errno != EINTR)) break;
      if (count > 0) done += count;
    }
    return done;
  }

  template <typename Item>
  [[nodiscard]] bool fill(std::vector<Item>& items, std::size_t count) const {
    items.resize(count);
    return read(std::as_writable_bytes(std::span(items))) == count * sizeof(Item);
  }

  /// Returns the status that waitpid gives.
  [[nodiscard]] int finish() {
    close(std::exchange(output_, -1));
    int status = 0;
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
  }

 private:
  pid_t id_ = 0;
  int output_ = -1;
};

fs::path regular_file(const fs::path& file) {
  std::error_code failure;
  fs::path found = fs::canonical(file, failure);
  if (failure) refuse(file, "cannot be read: " + failure.message());
  if (!fs::is_regular_file(found, failure)) refuse(file, "is not a plain file");
  return found;
}

void exchange_ears(ImpulseResponses& head) {
  const std::ptrdiff_t taps = head.tap_count;
  for (auto first = head.samples.begin(); first != head.samples.end(); first += 2 * taps)
    std::swap_ranges(first, first + taps, first + taps);
}

}  // namespace

ImpulseResponses read_sofa(const fs::path& file) {
  Unpacker unpacker(regular_file(file));
  wire::Header header;
  const auto start = std::as_writable_bytes(std::span(&header, 1));
  const std::size_t start_size = unpacker.read(start);
  if (start_size == start.size() && header.mark == wire::kMark && header.fits()) {
    ImpulseResponses responses;
    responses.sample_rate = header.sample_rate;
    responses.capsule_count = static_cast<int>(header.receivers);
    responses.tap_count = static_cast<int>(header.taps);
    if (unpacker.fill(responses.directions, header.directions) &&
        unpacker.fill(responses.samples, header.samples())) {
      // Early versions of SOFAtoolbox gave the left ear a position on the right, so the sound must agree.
      if (header.right_ear_first != 0 && header.receivers == 2 && is_mirrored(responses))
        exchange_ears(responses);
      return responses;
    }
  }
  std::string reason(reinterpret_cast<const char*>(start.data()), start_size);
  std::array<char, 512> rest{};
  reason.append(rest.data(), unpacker.read(std::as_writable_bytes(std::span(rest))));
  const int status = unpacker.finish();
  if (WIFEXITED(status) && WEXITSTATUS(status) == wire::kRefused) refuse(file, reason);
  if (WIFEXITED(status))
    throw std::runtime_error("sectord-sofa failed with code " + std::to_string(WEXITSTATUS(status)));
  refuse(file, WTERMSIG(status) == SIGALRM
                   ? "is damaged, or takes over a minute to read"
                   : "is damaged: reading it ended with signal " + std::to_string(WTERMSIG(status)));
}

std::shared_ptr<const MeasuredResponses> shared_sofa(const fs::path& file) {
  using Version = std::tuple<fs::path, std::uintmax_t, fs::file_time_type>;
  static std::mutex mutex;  // Held while reading, so that many requests need the memory of one.
  static std::map<Version, std::weak_ptr<const MeasuredResponses>> cache;
  const std::lock_guard lock(mutex);
  std::erase_if(cache, [](const auto& entry) { return entry.second.expired(); });
  const fs::path found = regular_file(file);
  auto& entry = cache[{found, fs::file_size(found), fs::last_write_time(found)}];
  std::shared_ptr<const MeasuredResponses> responses = entry.lock();
  if (!responses) entry = responses = std::make_shared<const MeasuredResponses>(read_sofa(file));
  return responses;
}

void require_receivers(const ImpulseResponses& responses, int count, const fs::path& file) {
  if (responses.capsule_count == count) return;
  refuse(file, "has the wrong number of receivers: " + std::to_string(responses.capsule_count) + ", where " +
                   std::to_string(count) + " are needed");
}

}  // namespace sectord::io
