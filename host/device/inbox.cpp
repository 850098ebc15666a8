#include "host/device/inbox.hpp"

#include <algorithm>

#include "host/base/errors.hpp"

namespace kitrig::device {

void Inbox::put(std::span<const std::uint8_t> bytes) {
    const std::lock_guard lock(mutex_);
    if (!closed_because_.empty()) {
        return;
    }
    if (bytes_.size() + bytes.size() > capacity_) {
        closed_because_ =
            "this computer fell too far behind the probe and samples were lost. Stop other "
            "programs and try again.";
    } else {
        bytes_.insert(bytes_.end(), bytes.begin(), bytes.end());
    }
    changed_.notify_one();
}

void Inbox::close(const std::string& reason) {
    const std::lock_guard lock(mutex_);
    if (closed_because_.empty()) {
        closed_because_ = reason;
    }
    changed_.notify_one();
}

bool Inbox::is_closed() const {
    const std::lock_guard lock(mutex_);
    return !closed_because_.empty();
}

std::size_t Inbox::take(std::span<std::uint8_t> buffer, Time timeout) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, timeout, [&] { return !bytes_.empty() || !closed_because_.empty(); });
    if (bytes_.empty() && !closed_because_.empty()) {
        throw RigError(closed_because_);
    }
    const std::size_t count = std::min(buffer.size(), bytes_.size());
    const auto end = bytes_.begin() + static_cast<std::ptrdiff_t>(count);
    std::copy(bytes_.begin(), end, buffer.begin());
    bytes_.erase(bytes_.begin(), end);
    return count;
}

}  // namespace kitrig::device
