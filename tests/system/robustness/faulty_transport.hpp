#pragma once

#include <functional>
#include <random>

#include "host/bench/simulated_transport.hpp"

namespace kitrig::test {

enum class Mishap {
    dropped_byte,
    doubled_byte,
    corrupted_byte,
    dropped_transfer,
    doubled_transfer,
    stall,       // the program stands still while the kernel goes on reading
    hard_stall,  // and here nothing reads
    unplug,
};

// The USB to a simulated probe, with mishaps at chosen moments.
class FaultyTransport final : public device::Transport {
public:
    struct Event {
        Mishap mishap;
        bool is_towards_probe = false;
        Time at{0};  // it strikes the first transfer from then on
        Time length{0};
    };
    // It outlives the transport, and may be changed at any time.
    struct Schedule {
        std::optional<Event> next;
        std::function<void()> after_strike;
        int strikes = 0;
    };

    FaultyTransport(const std::shared_ptr<bench::SimulatedChip>& device, Schedule& schedule,
                    unsigned seed)
        : device_(device), usb_(device, seed), schedule_(schedule), random_(seed) {}

    std::string name() const override { return usb_.name(); }
    Time now() const override { return usb_.now(); }
    std::size_t read(std::span<std::uint8_t> buffer, Time timeout) override;
    std::size_t write(std::span<const std::uint8_t> bytes, Time timeout) override;

private:
    std::vector<std::uint8_t> receive(Time timeout);
    void strike(bool is_towards_probe, std::vector<std::uint8_t>& bytes);
    void throw_if_unplugged() const;

    std::shared_ptr<bench::SimulatedChip> device_;
    bench::SimulatedTransport usb_;
    Schedule& schedule_;
    std::mt19937 random_;
    std::vector<std::uint8_t> unread_;
    bool is_unplugged_ = false;
};

}  // namespace kitrig::test
