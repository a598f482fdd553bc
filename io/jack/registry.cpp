#include "io/jack/registry.hpp"

#include <fcntl.h>
#include <pwd.h>
#include <sys/sem.h>
#include <sys/stat.h>
#include <unistd.h>

#include <system_error>

namespace sectord {
namespace {

constexpr key_t kSemaphoreKey = 0x282929;

void check(int result, const char* what) {
  if (result != 0)
    throw std::system_error(errno, std::generic_category(), std::string("cannot take over ") + what);
}

}  // namespace

void adopt_jack_registry(const std::string& user) {
  const passwd* owner = getpwnam(user.c_str());  // NOLINT(concurrency-mt-unsafe): there is one thread
  if (owner == nullptr) throw std::runtime_error("there is no user " + user);

  // Anyone can put a link there, to a file that is not JACK's.
  if (const int file = open(kJackRegistry, O_PATH | O_NOFOLLOW | O_CLOEXEC); file >= 0) {
    struct stat status {};
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode) && status.st_nlink == 1)
      check(fchownat(file, "", owner->pw_uid, owner->pw_gid, AT_EMPTY_PATH), kJackRegistry);
    close(file);
  }
  if (const int semaphore = semget(kSemaphoreKey, 0, 0); semaphore >= 0) {
    semid_ds status{};
    check(semctl(semaphore, 0, IPC_STAT, &status), "JACK's semaphore");
    status.sem_perm.uid = owner->pw_uid;
    status.sem_perm.gid = owner->pw_gid;
    check(semctl(semaphore, 0, IPC_SET, &status), "JACK's semaphore");
  }
}

}  // namespace sectord
