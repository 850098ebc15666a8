#include "host/device/probe_lock.hpp"

#include <sys/file.h>

#include <cerrno>
#include <cstring>

#include "host/base/errors.hpp"

namespace kitrig::device {

ProbeLock::ProbeLock(const AttachedProbe& probe)
    : folder_(opendir(probe.sysfs_folder.c_str()), closedir) {
    if (folder_ && flock(dirfd(folder_.get()), LOCK_EX | LOCK_NB) == 0) {
        return;
    }
    const int cause = errno;
    if (cause == EWOULDBLOCK) {
        throw RigError("probe " + probe.serial +
                       " is in use by another program. Let that one finish, or stop it.");
    }
    throw RigError("cannot lock probe " + probe.serial + ": " + std::strerror(cause) +
                   ". Plug it in again.");
}

}  // namespace kitrig::device
