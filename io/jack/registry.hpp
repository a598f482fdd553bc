#pragma once

#include <string>

/// All users' JACK 2 programs find each other through one file and one semaphore, which belong to whoever ran
/// a server first. When that user logs out, logind deletes both, and no client can join any server.
namespace sectord {

inline constexpr const char* kJackRegistry = "/dev/shm/jack-shm-registry";

/// Gives both to `user`, as far as they exist. logind leaves a system user's alone. It takes root. Throws
/// std::runtime_error.
void adopt_jack_registry(const std::string& user);

}  // namespace sectord
