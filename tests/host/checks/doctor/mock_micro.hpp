#pragma once

#include <atomic>
#include <mutex>
#include <string>
#include <thread>

#include "host/device/discovery.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig::test {

// An Arduino Micro on a pseudo-terminal. At 1200 baud it becomes a bootloader that speaks AVR109,
// and when that is left, a probe.
class MockMicro {
public:
    enum class State { sketch, deaf_sketch, bootloader, probe };

    explicit MockMicro(State state);
    ~MockMicro();
    MockMicro(const MockMicro&) = delete;
    MockMicro& operator=(const MockMicro&) = delete;

    device::AttachedProbe device() const;
    State state() const { return state_; }
    std::string flash() const;

private:
    std::string take(std::size_t count);
    std::string answer(char command);
    void serve();

    ScratchFolder sysfs_folder_;
    int master_;
    std::string port_;
    int slave_;  // kept open, so that the master sees no hang-up
    std::atomic<State> state_;
    std::atomic<bool> is_unplugged_ = false;
    mutable std::mutex mutex_;
    std::string flash_ = std::string(0x8000, '\xFF');
    std::size_t address_ = 0;
    std::thread thread_;
};

}  // namespace kitrig::test
