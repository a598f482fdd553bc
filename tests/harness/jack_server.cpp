#include "tests/harness/jack_server.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <iterator>
#include <mutex>
#include <sstream>

#include "tests/harness/eventually.hpp"

namespace sectord::harness {
namespace {

// One fixed name: JACK has room for eight, and frees that of a killed server only when it is used again.
constexpr const char* kServerName = "sectord-test";

}  // namespace

void claim_jack_server_name() {
  static std::once_flag once;
  std::call_once(once, [] {
    const std::string path =
        std::string("/dev/shm/") + kServerName + "-" + std::to_string(getuid()) + ".lock";
    const int lock = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (lock < 0 || flock(lock, LOCK_EX) != 0) throw std::runtime_error("cannot lock " + path);
    // NOLINTBEGIN(concurrency-mt-unsafe): before the test starts its threads
    setenv("JACK_DEFAULT_SERVER", kServerName, 1);
    setenv("JACK_NO_AUDIO_RESERVATION", "1", 1);
    // NOLINTEND(concurrency-mt-unsafe)
    prepare_for_pipewire();
    std::ignore = std::signal(SIGPIPE, SIG_IGN);
  });
}

Command jackd_command(const JackSetup& setup) {
  claim_jack_server_name();
  Command words{"jackd",     "--name", kServerName,  setup.keeps_time ? "--realtime" : "--no-realtime",
                "--timeout", "2000",   "--port-max", std::to_string(setup.port_max)};
  if (setup.synchronous) words.emplace_back("--sync");
  words.insert(words.end(), {"-d", "dummy", "--monitor", "--rate", std::to_string(setup.sample_rate),
                             "--period", std::to_string(setup.period_frames)});
  return words;
}

JackServer::JackServer(const JackSetup& setup) {
  Command environment{"env", "LD_PRELOAD=" + program("no_jack_metadata.so")};
  if (setup.keeps_time) {
    environment.back() += ":" SECTORD_STEADY_CLOCK;
    environment.push_back("SECTORD_PERIOD_NS=" +
                          std::to_string(1'000'000'000L * setup.period_frames / setup.sample_rate));
  }
  process_.emplace(joined(environment, jackd_command(setup)));
  const bool over =
      eventually([this] { return !process_->running() || JackHandle(try_jack_client("knock")); });
  if (!over || !process_->running()) throw std::runtime_error("jackd did not start:\n" + process_->output());
}

int JackServer::stalled_cycles() const {
  std::istringstream words(process_->output());
  return static_cast<int>(std::count(std::istream_iterator<std::string>(words), {}, "stalled"));
}

JackHandle open_jack_client(const std::string& name) {
  claim_jack_server_name();
  jack_client_t* client = nullptr;
  wait_for("JACK to take " + name, [&] { return (client = try_jack_client(name)) != nullptr; });
  return JackHandle(client);
}

void activate(const JackHandle& client) {
  wait_for("JACK to run a client", [&] {
    if (jack_activate(client.get()) == 0) return true;
    jack_deactivate(client.get());  // libjack counts it as active all the same.
    return false;
  });
}

}  // namespace sectord::harness
