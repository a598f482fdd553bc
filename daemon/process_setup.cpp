#include "daemon/process_setup.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <string>
#include <tuple>
#include <vector>

#include "daemon/audio/memory_lock.hpp"
#include "daemon/control/log.hpp"
#include "io/jack/handle.hpp"

namespace sectord {
namespace {

constexpr rlim_t kWantedDescriptors = 4096;

// Threads inherit the mask, so this comes before the first of them.
sigset_t block_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGHUP);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::ignore = std::signal(SIGPIPE, SIG_IGN);
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then acts as a full disk.
  return signals;
}

}  // namespace

sigset_t set_up_process() {
  // Designs run on many threads. With a heap for each, every one would keep a design's worth.
  mallopt(M_ARENA_MAX, 1);  // NOLINT(concurrency-mt-unsafe): there is one thread so far
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = std::max(files.rlim_cur, std::min(files.rlim_max, kWantedDescriptors));
  setrlimit(RLIMIT_NOFILE, &files);
  prepare_for_pipewire();
  if (const auto warning = audio::lock_memory()) log::warning(*warning);
  return block_signals();
}

void restart_process(char** arguments) {
  std::vector<char*> environment;
  std::string mark = "SECTORD_RESTARTED=1";
  for (char** each = environ; *each != nullptr; ++each) environment.push_back(*each);
  if (!has_restarted_itself()) environment.push_back(mark.data());
  environment.push_back(nullptr);
  // libjack's sockets must close, for the server to drop the old client.
  close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_CLOEXEC);
  // By its path, so that it keeps its name. After an upgrade, only its name still leads to a program.
  std::error_code ignored;
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", ignored);
  execve(program.c_str(), arguments, environment.data());
  execvpe(arguments[0], arguments, environment.data());
  log::error("Cannot restart: " + std::generic_category().message(errno));
  _exit(1);
}

bool has_restarted_itself() { return secure_getenv("SECTORD_RESTARTED") != nullptr; }

}  // namespace sectord
