// sectord-jack: what the daemon and its units do to a JACK server from a process of their own.

#include <unistd.h>

#include <iostream>

#include "io/jack/handle.hpp"
#include "io/jack/registry.hpp"
#include "io/jack/server_watch.hpp"

namespace {

constexpr unsigned kProbeSeconds = 3;

int run(const std::vector<std::string>& words) {
  if (words.size() == 1 && words[0] == "probe") {
    alarm(kProbeSeconds);
    sectord::prepare_for_pipewire();
    return sectord::server_runs_a_new_client() ? 0 : 1;
  }
  if (words.size() > 1 && words[0] == "watch")
    return sectord::run_and_watch_server({words.begin() + 1, words.end()});
  if (words.size() == 2 && words[0] == "adopt") {
    sectord::adopt_jack_registry(words[1]);
    return 0;
  }
  std::cerr << "Usage: sectord-jack probe             Succeed if the server runs a new client\n"
               "       sectord-jack watch jackd ...   Run a server, and end it if it stops running cycles\n"
               "       sectord-jack adopt USER        Give JACK's registry to a system user\n";
  return 2;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    _exit(run({argv + 1, argv + argc}));  // A thread may still be inside libjack.
  } catch (const std::exception& failure) {
    std::cerr << "sectord-jack: " << failure.what() << '\n';
    return 1;
  }
}
