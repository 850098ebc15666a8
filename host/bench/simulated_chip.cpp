#include "host/bench/simulated_chip.hpp"

#include <avr_usb.h>
#include <sim_avr.h>
#include <sim_io.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <utility>

#include "host/base/builtin.hpp"
#include "host/base/errors.hpp"
#include "hw/probe/pins.hpp"
#include "probe-firmware/protocol.hpp"

namespace kitrig::bench {
namespace {

using AvrCycles = std::chrono::duration<std::int64_t, std::ratio<1, pins::cpu_hertz>>;

constexpr Time settling_time = std::chrono::milliseconds(1);

constexpr std::uint16_t input_register(pins::Pin pin) {
    return 0x23 + 3 * (pin.port - 'B');
}

constexpr std::uint16_t output_register(pins::Pin pin) {
    return input_register(pin) + 2;
}

// Resistors pull down the pins that are not outputs.
std::uint8_t driven_port(const avr_t& avr, pins::Pin pin) {
    return avr.data[output_register(pin)] & avr.data[input_register(pin) + 1];
}

bool is_driven_high(const avr_t& avr, pins::Pin pin) {
    return (driven_port(avr, pin) & pins::mask(pin)) != 0;
}

constexpr auto segment_port_levels = [] {
    std::array<std::uint8_t, 1U << std::size(pins::segment_inputs)> levels{};
    for (std::size_t lines = 0; lines < levels.size(); ++lines) {
        for (std::size_t line = 0; line < std::size(pins::segment_inputs); ++line) {
            levels[lines] |= ((lines >> line) & 1) << pins::segment_inputs[line].bit;
        }
    }
    return levels;
}();

// simavr prints a warning for an endpoint that is disabled, and aborts for one that it lacks.
bool is_endpoint_enabled(avr_t& avr, std::uint8_t address) {
    constexpr std::uint8_t simavr_endpoints = 5;
    constexpr std::uint16_t uenum = 0xE9;
    constexpr std::uint16_t ueconx = 0xEB;
    const std::uint8_t endpoint = address & 0x7F;
    if (endpoint >= simavr_endpoints) {
        return false;
    }
    const std::uint8_t selected = std::exchange(avr.data[uenum], endpoint);
    const auto& reader = avr.io[AVR_DATA_TO_IO(ueconx)].r;
    const bool is_enabled = (reader.c(&avr, ueconx, reader.param) & 1) != 0;
    avr.data[uenum] = selected;
    return is_enabled;
}

avr_cycle_count_t end_of_run(avr_t* /*avr*/, avr_cycle_count_t /*when*/, void* /*unused*/) {
    return 0;
}

// simavr counts down to its next timer apart from the clock.
void spend_cycles(avr_t& avr, avr_cycle_count_t cycles) {
    avr.cycle += cycles;
    avr.run_cycle_count -= std::min(avr.run_cycle_count, cycles);
}

avr_t* make_avr() {
    // The logger is all that simavr's chips share.
    static std::once_flag silenced;
    std::call_once(silenced, avr_global_logger_set, [](avr_t*, int, const char*, va_list) {});

    avr_t* avr = avr_make_mcu_by_name("atmega32u4");
    if (avr == nullptr || avr_init(avr) != 0) {
        throw RigError("this simavr cannot simulate an ATmega32U4; use --probe virtual-fast");
    }
    avr->frequency = pins::cpu_hertz;
    avr->run_cycle_limit = 500;
    avr->sleep = [](avr_t*, avr_cycle_count_t) {};  // the default waits in real time
    return avr;
}

}  // namespace

void SimulatedChip::AvrDeleter::operator()(avr_t* avr) const {
    // avr_terminate leaves behind the signals of interrupts and of registers.
    for (avr_irq_t* signal : std::span(avr->irq_pool.irq, avr->irq_pool.count)) {
        if (signal != nullptr && (signal->flags & IRQ_FLAG_ALLOC) == 0) {
            avr_free_irq(signal, 1);
        }
    }
    avr_terminate(avr);
    for (auto& io : avr->io) {
        avr_free_irq(io.irq, AVR_IOMEM_IRQ_ALL + 1);
    }
    std::free(avr->irq_pool.irq);
    std::free(avr);
}

SimulatedChip::SimulatedChip(std::shared_ptr<ChipWiring> wiring, InterruptTiming timing,
                             std::span<const std::uint8_t> firmware)
    : wiring_(std::move(wiring)), avr_(make_avr()) {
    if (firmware.size() > avr_->flashend + 1) {
        throw RigError("the firmware does not fit into the chip's flash");
    }
    if (firmware.empty()) {
        std::ranges::copy(builtin_file("probe/firmware.bin").value(), avr_->flash);
    }
    std::ranges::copy(firmware, avr_->flash);
    connect_pins();
    if (timing == InterruptTiming::real_chip) {
        charge_for_interrupts();
    }
    run_for(settling_time);
    reset_bus();
}

// Replaces simavr's own ports, which pass every pin through a slow signal of its own.
void SimulatedChip::connect_pins() {
    const auto on_read = [&](pins::Pin pin, avr_io_read_t read) {
        avr_->io[AVR_DATA_TO_IO(input_register(pin))].r = {this, read};
    };
    const auto on_write = [&](pins::Pin pin, avr_io_write_t write) {
        avr_->io[AVR_DATA_TO_IO(output_register(pin))].w = {this, write};
    };
    on_read(pins::segment_inputs[0], [](avr_t*, avr_io_addr_t, void* chip) {
        return static_cast<SimulatedChip*>(chip)->read_segment_port();
    });
    on_read(pins::banked_inputs[0], [](avr_t*, avr_io_addr_t, void* chip) {
        return static_cast<SimulatedChip*>(chip)->read_banked_port();
    });
    on_read(pins::board_power, [](avr_t*, avr_io_addr_t, void* chip) -> std::uint8_t {
        const bool is_powered = static_cast<SimulatedChip*>(chip)->wiring_->is_powered();
        return is_powered ? pins::mask(pins::board_power) : 0;
    });
    on_write(pins::data, [](avr_t* avr, avr_io_addr_t address, std::uint8_t value, void* chip) {
        avr->data[address] = value;
        static_cast<SimulatedChip*>(chip)->update_switch();
    });
    on_write(pins::bank_select, nullptr);
}

// The data sheets give 5 cycles to enter an interrupt, 5 more from sleep, and 5 for RETI, for which
// simavr charges 4.
void SimulatedChip::charge_for_interrupts() {
    constexpr std::uint8_t timer_vector = 21;  // TIMER0_COMPA, the firmware's only interrupt
    avr_irq_t* signals = avr_get_interrupt_irq(avr_.get(), timer_vector);
    const auto on_pending = [](avr_irq_t*, std::uint32_t is_pending, void* self) {
        auto& chip = *static_cast<SimulatedChip*>(self);
        if (is_pending != 0) {
            chip.was_asleep_ = chip.avr_->state == cpu_Sleeping;
        }
    };
    const auto on_running = [](avr_irq_t*, std::uint32_t is_entering, void* self) {
        constexpr avr_cycle_count_t entry = 5;
        constexpr avr_cycle_count_t waking = 5;
        constexpr avr_cycle_count_t rest_of_return = 1;
        auto& chip = *static_cast<SimulatedChip*>(self);
        // simavr itself notices a timer one cycle late while it sleeps.
        const avr_cycle_count_t to_enter = entry + (chip.was_asleep_ ? waking - 1 : 0);
        spend_cycles(*chip.avr_, is_entering != 0 ? to_enter : rest_of_return);
    };
    avr_irq_register_notify(signals + AVR_INT_IRQ_PENDING, on_pending, this);
    avr_irq_register_notify(signals + AVR_INT_IRQ_RUNNING, on_running, this);
}

std::uint8_t SimulatedChip::ram(std::uint16_t address) const {
    return avr_->data[address];
}

Time SimulatedChip::now() const {
    return std::chrono::duration_cast<Time>(AvrCycles(avr_->cycle));
}

void SimulatedChip::run_for(Time span) {
    const avr_cycle_count_t cycles = std::chrono::ceil<AvrCycles>(std::max(span, Time{0})).count();
    const avr_cycle_count_t end = avr_->cycle + cycles;
    // Each WDR renews simavr's run_cycle_limit, so only a timer is sure to end a run.
    avr_cycle_timer_register(avr_.get(), cycles, end_of_run, nullptr);
    while (avr_->cycle < end) {
        avr_->run(avr_.get());
        if (avr_->state != cpu_Running && avr_->state != cpu_Sleeping) {
            throw RigError("the simulated probe's firmware crashed; use --probe virtual-fast");
        }
    }
    wiring_->check();
}

Time SimulatedChip::wiring_time() const {
    return first_sample_ ? now() - *first_sample_ : Time{0};
}

emu::Lines SimulatedChip::sample_lines() {
    if (!first_sample_) {
        first_sample_ = now();
    }
    return wiring_->lines_at(wiring_time());
}

std::uint8_t SimulatedChip::read_segment_port() {
    return segment_port_levels[sample_lines() % segment_port_levels.size()];
}

std::uint8_t SimulatedChip::read_banked_port() {
    if (!is_driven_high(*avr_, pins::enable)) {
        return 0;
    }
    const bool is_aux = is_driven_high(*avr_, pins::bank_select);
    return sample_lines() >> (is_aux ? emu::first_aux_line : emu::first_scan_line);
}

void SimulatedChip::update_switch() {
    const emu::Contacts before = switch_.closed();
    switch_.set_control_port(driven_port(*avr_, pins::data));
    if (switch_.closed() != before) {
        wiring_->drive_contacts(wiring_time(), switch_.closed());
    }
}

void SimulatedChip::reset_bus() {
    constexpr UsbSetup set_address{0x00, 5, 7, 0, 0};
    constexpr UsbSetup set_configuration{0x00, 9, 1, 0, 0};
    avr_ioctl(avr_.get(), AVR_IOCTL_USB_RESET, nullptr);
    run_for(settling_time);
    if (!control(set_address, {}) || !control(set_configuration, {})) {
        throw RigError("the simulated probe does not enumerate; use --probe virtual-fast");
    }
}

// One packet on endpoint 0, tried until it is not refused with a NAK.
std::optional<std::size_t> SimulatedChip::transact(std::uint32_t request,
                                                   std::span<std::uint8_t> bytes) {
    for (int attempt = 0; attempt < 200 && is_endpoint_enabled(*avr_, 0); ++attempt) {
        avr_io_usb packet{0, static_cast<std::uint32_t>(bytes.size()), bytes.data()};
        const int result = avr_ioctl(avr_.get(), request, &packet);
        // simavr lets the host read an endpoint 0 that the firmware has not yet looked at.
        run_for(settling_time);
        if (result != AVR_IOCTL_USB_NAK) {
            return result == 0 ? std::optional<std::size_t>(packet.sz) : std::nullopt;
        }
    }
    return std::nullopt;
}

std::optional<std::vector<std::uint8_t>> SimulatedChip::control(
    const UsbSetup& setup, std::span<const std::uint8_t> data) {
    std::array<std::uint8_t, protocol::usb_packet_size> packet{};
    if (data.size() > packet.size()) {
        return std::nullopt;
    }
    std::memcpy(packet.data(), &setup, sizeof setup);
    transact(AVR_IOCTL_USB_SETUP, std::span(packet).first(sizeof setup));
    std::vector<std::uint8_t> bytes;
    if ((setup.request_type & 0x80) == 0) {
        std::copy(data.begin(), data.end(), packet.begin());
        const bool is_taken =
            (data.empty() || transact(AVR_IOCTL_USB_WRITE, std::span(packet).first(data.size()))) &&
            transact(AVR_IOCTL_USB_READ, packet);
        return is_taken ? std::optional(bytes) : std::nullopt;
    }
    for (std::size_t size = packet.size(); size == packet.size() && bytes.size() < setup.length;) {
        const auto received = transact(AVR_IOCTL_USB_READ, packet);
        if (!received) {
            return std::nullopt;
        }
        size = *received;
        bytes.insert(bytes.end(), packet.begin(), packet.begin() + size);
    }
    transact(AVR_IOCTL_USB_WRITE, std::span(packet).first(0));
    return bytes;
}

// simavr copies a whole packet, however little room it is given.
std::size_t SimulatedChip::read_packet(std::uint8_t endpoint, std::span<std::uint8_t> packet) {
    std::array<std::uint8_t, protocol::usb_packet_size> bytes;
    avr_io_usb transfer{endpoint, protocol::usb_packet_size, bytes.data()};
    if (!is_endpoint_enabled(*avr_, endpoint) ||
        avr_ioctl(avr_.get(), AVR_IOCTL_USB_READ, &transfer) != 0) {
        return 0;
    }
    const std::size_t size = std::min<std::size_t>(transfer.sz, packet.size());
    std::copy_n(bytes.begin(), size, packet.begin());
    return size;
}

bool SimulatedChip::write_packet(std::uint8_t endpoint, std::span<const std::uint8_t> packet) {
    std::array<std::uint8_t, protocol::usb_packet_size> bytes;
    if (!is_endpoint_enabled(*avr_, endpoint) || packet.size() > bytes.size()) {
        return false;
    }
    std::copy(packet.begin(), packet.end(), bytes.begin());
    avr_io_usb transfer{endpoint, static_cast<std::uint32_t>(packet.size()), bytes.data()};
    return avr_ioctl(avr_.get(), AVR_IOCTL_USB_WRITE, &transfer) == 0;
}

}  // namespace kitrig::bench
