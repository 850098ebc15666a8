#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "host/bench/contact_switch.hpp"
#include "host/model/sample.hpp"

struct avr_t;

namespace kitrig::bench {

struct UsbSetup {
    std::uint8_t request_type = 0;
    std::uint8_t request = 0;
    std::uint16_t value = 0;
    std::uint16_t index = 0;
    std::uint16_t length = 0;
};

// What the probe is connected to. Times count from the firmware's first sample, which is time 0 of
// its first run, and never go back.
class ChipWiring {
public:
    virtual ~ChipWiring() = default;

    // These three are called from within simavr, and must not throw.
    virtual emu::Lines lines_at(Time now) = 0;
    virtual void drive_contacts(Time now, emu::Contacts closed) = 0;
    virtual bool is_powered() const = 0;

    // Called after each stretch of simulation, to throw for anything that has gone wrong.
    virtual void check() const {}
};

// The built-in firmware in simavr, with the probe's switch and multiplexers around it. It starts
// addressed and configured. Time passes only inside its calls, which must all come from one thread.
class SimulatedChip {
public:
    // simavr enters an interrupt, and wakes from sleep, in no time.
    enum class InterruptTiming { simavr, real_chip };

    // `firmware` is the flash from address 0, in place of the built-in one.
    explicit SimulatedChip(std::shared_ptr<ChipWiring> wiring,
                           InterruptTiming timing = InterruptTiming::simavr,
                           std::span<const std::uint8_t> firmware = {});
    SimulatedChip(const SimulatedChip&) = delete;
    SimulatedChip& operator=(const SimulatedChip&) = delete;

    emu::Contacts contacts() const { return switch_.closed(); }
    std::uint8_t ram(std::uint16_t address) const;

    // Resets the USB, then addresses and configures the device again.
    void reset_bus();

    Time now() const;
    void run_for(Time span);

    // A whole control transfer. Gives the data stage of a read, or nothing on a stall.
    std::optional<std::vector<std::uint8_t>> control(const UsbSetup& setup,
                                                     std::span<const std::uint8_t> data);
    // One bulk packet of up to 64 bytes. A NAK gives 0 or false.
    std::size_t read_packet(std::uint8_t endpoint, std::span<std::uint8_t> packet);
    bool write_packet(std::uint8_t endpoint, std::span<const std::uint8_t> packet);

private:
    struct AvrDeleter {
        void operator()(avr_t* avr) const;
    };

    void connect_pins();
    void charge_for_interrupts();
    Time wiring_time() const;
    emu::Lines sample_lines();
    std::uint8_t read_segment_port();
    std::uint8_t read_banked_port();
    void update_switch();
    std::optional<std::size_t> transact(std::uint32_t request, std::span<std::uint8_t> bytes);

    std::shared_ptr<ChipWiring> wiring_;
    std::unique_ptr<avr_t, AvrDeleter> avr_;
    ContactSwitch switch_;
    std::optional<Time> first_sample_;
    bool was_asleep_ = false;  // when the interrupt became due
};

}  // namespace kitrig::bench
