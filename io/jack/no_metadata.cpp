// Keeps libjack out of the Berkeley DB in /dev/shm that all of a user's JACK 2 programs share for metadata.
//
// libjack opens it at each attempt to connect, also when there is no server. A process that is killed just
// then leaves a mutex held, and from then on every JACK program of that user hangs at its start, jackd too.
// sectord uses no metadata, and libjack goes on without the database when this call fails.

#include <cerrno>
#include <cstdint>

extern "C" int db_env_create(void** /*environment*/, std::uint32_t /*flags*/) { return ENOTSUP; }
