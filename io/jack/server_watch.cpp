#include "io/jack/server_watch.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <iostream>
#include <memory>
#include <thread>
#include <utility>

#include "io/jack/handle.hpp"
#include "io/jack/registry.hpp"

namespace sectord {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr auto kPause = 100ms;
constexpr auto kStartPatience = 30s;  // FireWire is slow to come up.
constexpr auto kStallPatience = 3s;
constexpr auto kStopPatience = 5s;
constexpr auto kStalledStopPatience = 1s;

std::string own_name(const std::string& job) { return "sectord-" + job + "-" + std::to_string(getpid()); }

/// Empty unless it comes before the driver, whose own -n is something else.
std::string server_name_in(const std::vector<std::string>& command) {
  for (std::size_t i = 1; i < command.size(); ++i) {
    const std::string& word = command[i];
    if (word.starts_with("-d") || word.starts_with("--driver")) break;
    if ((word == "-n" || word == "--name") && i + 1 < command.size()) return command[i + 1];
    if (word.starts_with("--name=")) return word.substr(word.find('=') + 1);
    if (word.starts_with("-n")) return word.substr(2);
  }
  return "";
}

/// What a client sees of the server. It has a thread of its own, as libjack may never return.
struct Signs {
  std::atomic<Clock::time_point> due = Clock::now() + kStartPatience;  ///< For the next cycle.
  std::atomic<bool> freewheeling = false;
  std::atomic<bool> unreachable = false;
};

bool has_other_clients(jack_client_t* client) {
  const std::unique_ptr<const char*, decltype(&jack_free)> names(jack_get_ports(client, nullptr, nullptr, 0),
                                                                 jack_free);
  for (const char* const* name = names.get(); name != nullptr && *name != nullptr; ++name) {
    const jack_port_t* port = jack_port_by_name(client, *name);
    if (port != nullptr && (jack_port_flags(port) & JackPortIsPhysical) == 0) return true;
  }
  return false;
}

[[noreturn]] void follow_cycles(Signs& signs) {
  jack_client_t* client = nullptr;
  while ((client = try_jack_client(own_name("watch"))) == nullptr) std::this_thread::sleep_for(kPause);
  // Without a process callback it stays out of the graph, and cannot cause an xrun.
  const auto on_freewheel = [](int on, void* own) { static_cast<Signs*>(own)->freewheeling = on != 0; };
  jack_set_freewheel_callback(client, on_freewheel, &signs);
  signs.due = Clock::now() + 2 * kStallPatience;
  jack_activate(client);
  const bool has_registry = access(kJackRegistry, F_OK) == 0;
  for (jack_nframes_t last = 0;; std::this_thread::sleep_for(kPause)) {
    const jack_nframes_t now = jack_last_frame_time(client);
    if (std::exchange(last, now) != now || signs.freewheeling) signs.due = Clock::now() + kStallPatience;
    // Whoever is playing goes on without it.
    if (has_registry && access(kJackRegistry, F_OK) != 0 && !has_other_clients(client))
      signs.unreachable = true;
  }
}

pid_t start(std::vector<std::string>& command, const sigset_t& blocked) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  const pid_t id = fork();
  if (id != 0) return id;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  pthread_sigmask(SIG_UNBLOCK, &blocked, nullptr);
  execvp(words[0], words.data());
  std::cerr << "sectord-jack: cannot start " << command[0] << ": " << std::generic_category().message(errno)
            << '\n';
  _exit(127);
}

void stop(pid_t server, std::chrono::seconds patience) {
  kill(server, SIGTERM);
  for (const auto deadline = Clock::now() + patience; Clock::now() < deadline;
       std::this_thread::sleep_for(10ms)) {
    if (waitpid(server, nullptr, WNOHANG) != 0) return;
  }
  kill(server, SIGKILL);
  waitpid(server, nullptr, 0);
}

}  // namespace

bool server_runs_a_new_client() {
  static std::atomic<bool> called = false;
  const JackHandle client(try_jack_client(own_name("probe")));
  if (!client) return false;
  const auto on_process = [](jack_nframes_t /*frames*/, void* /*unused*/) {
    called = true;
    return 0;
  };
  jack_set_process_callback(client.get(), on_process, nullptr);
  if (jack_activate(client.get()) != 0) return false;
  while (!called && !client.server_lost()) std::this_thread::sleep_for(10ms);
  return called;
}

int run_and_watch_server(std::vector<std::string> command) {
  const std::string name = server_name_in(command);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread so far
  if (!name.empty()) setenv("JACK_DEFAULT_SERVER", name.c_str(), 1);
  sigset_t stops;
  sigemptyset(&stops);
  sigaddset(&stops, SIGTERM);
  sigaddset(&stops, SIGINT);
  pthread_sigmask(SIG_BLOCK, &stops, nullptr);
  const pid_t server = start(command, stops);
  if (server < 0) return 1;
  std::ignore = std::signal(SIGPIPE, SIG_IGN);

  static Signs signs;
  std::thread(follow_cycles, std::ref(signs)).detach();
  constexpr timespec kWait{.tv_sec = 0, .tv_nsec = std::chrono::nanoseconds(kPause).count()};
  while (sigtimedwait(&stops, nullptr, &kWait) < 0) {
    if (waitpid(server, nullptr, WNOHANG) != 0) return 1;
    if (Clock::now() < signs.due.load() && !signs.unreachable) continue;
    std::cerr << (signs.unreachable
                      ? "sectord-jack: JACK's registry has been deleted, so no client can join"
                      : "sectord-jack: the JACK server runs no cycles, as after an error of the sound card")
              << "; ending the server\n";
    stop(server, kStalledStopPatience);
    return 1;
  }
  stop(server, kStopPatience);
  return 0;
}

}  // namespace sectord
