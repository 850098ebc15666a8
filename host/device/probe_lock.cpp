#include "host/device/probe_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "host/base/errors.hpp"

namespace kitrig::device {

ProbeLock::ProbeLock(const AttachedProbe& probe)
    : folder_(open(probe.sysfs_folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
    if (folder_ >= 0 && flock(folder_, LOCK_EX | LOCK_NB) == 0) {
        return;
    }
    const int cause = errno;
    if (folder_ >= 0) {
        close(folder_);
    }
    if (cause == EWOULDBLOCK) {
        throw RigError("probe " + probe.serial +
                       " is in use by another program. Let that one finish, or stop it.");
    }
    throw RigError("cannot lock probe " + probe.serial + ": " + std::strerror(cause) +
                   ". Plug it in again.");
}

ProbeLock::~ProbeLock() {
    close(folder_);
}

}  // namespace kitrig::device
