#pragma once

#include <memory>

#include "host/bench/contact_switch.hpp"
#include "host/bench/usb_device.hpp"

struct avr_t;

namespace kitrig::bench {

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

// The built-in firmware in simavr, with the probe's switch and multiplexers around it.
class SimulatedChip : public UsbDevice {
public:
    // simavr enters an interrupt, and wakes from sleep, in no time.
    enum class InterruptTiming { simavr, real_chip };

    explicit SimulatedChip(std::shared_ptr<ChipWiring> wiring,
                           InterruptTiming timing = InterruptTiming::simavr);
    SimulatedChip(const SimulatedChip&) = delete;
    SimulatedChip& operator=(const SimulatedChip&) = delete;

    emu::Contacts contacts() const { return switch_.closed(); }
    std::uint8_t ram(std::uint16_t address) const;

    // Resets the USB, then addresses and configures the device again.
    void reset_bus();

    Time now() const final;
    void run_for(Time span) final;
    std::optional<std::vector<std::uint8_t>> control(const UsbSetup& setup,
                                                     std::span<const std::uint8_t> data) final;
    std::size_t read_packet(std::uint8_t endpoint, std::span<std::uint8_t> packet) final;
    bool write_packet(std::uint8_t endpoint, std::span<const std::uint8_t> packet) final;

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
