#pragma once

#include <string>
#include <string_view>

#include "host/device/discovery.hpp"
#include "host/device/inbox.hpp"
#include "host/device/probe_lock.hpp"
#include "host/device/transport.hpp"

namespace kitrig::device {

// What the transports to an attached device share: the lock, the clock, the inbox and the errors.
class DeviceTransport : public Transport {
public:
    std::string name() const final { return name_; }
    Time now() const final;
    bool is_real_time() const final { return true; }
    std::size_t read(std::span<std::uint8_t> buffer, Time timeout) final;

protected:
    DeviceTransport(const AttachedProbe& probe, std::string name);

    Inbox& inbox() { return inbox_; }

    std::string lost_message(std::string_view cause) const;
    std::string no_permission_message(std::string_view device_file) const;

    // Never 0, which both libraries take as no limit.
    static unsigned bounded_milliseconds(Time timeout);

private:
    ProbeLock lock_;
    std::string name_;
    Inbox inbox_;
};

}  // namespace kitrig::device
