#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "emu/base/address_range.hpp"
#include "emu/base/signals.hpp"
#include "emu/circuit/lab_setup.hpp"
#include "emu/circuit/pins.hpp"
#include "emu/cpu/cpu_type.hpp"

namespace kitrig::emu::inline circuit {

struct Key {
    std::string name;
    std::vector<std::string> aliases;
    Contact contact = 0;
};

struct DisplayWiring {
    std::array<int, 7> segment_lines{};  // the bit of Lines for each of the segments a to g
    std::vector<int> digit_lines;        // the same for each digit, left to right
    bool segment_lit_high = true;
    bool digit_selected_high = false;
};

// The longest that the CPU's reset pin may lag behind the RESET contact.
struct ResetTiming {
    std::chrono::microseconds press_delay{0};
    std::chrono::microseconds release_delay{0};
};

enum class Device { ram, monitor, empty_socket, system_pia, user_pia, acia, adc, dac };

// Where one device answers.
struct Region {
    std::string name;
    Device device = Device::ram;
    AddressRange range;
    std::uint16_t ignored_bits = 0;  // address lines that the decoder leaves out, making mirrors
    bool is_optional = false;        // a sound board may lack the chip

    std::optional<std::uint32_t> offset_of(std::uint16_t address) const;
    std::vector<std::uint16_t> mirror_starts() const;  // range.first among them
};

// Drive line n is PBn of the system PIA. A multiplexer passes one return line to the sense pin.
struct KeypadWiring {
    bool drive_selected_high = false;
    bool open_collector = false;  // of drivers between port and matrix: drive lines cannot fight
    std::array<Pin, 2> select_pins{};  // the number of the return line, low bit first
    Pin sense_pin = 0;
    bool sense_pressed_high = false;
    Pin any_key_pin = 0;
    bool any_key_pressed_high = true;
};

// The output falls `cycles` after the hold pin goes low.
struct TraceWiring {
    Cycle cycles = 0;  // 0: there is no counter
    bool free_running = true;
    Pin hold_pin = ca2_pin;
    Pin output_pin = cb2_pin;
};

// The CPU pin that each interrupt output pulls low, as a set: empty where it is not connected.
struct InterruptWiring {
    Pins system_pia_a = 0;
    Pins system_pia_b = 0;
    Pins user_pia_a = 0;
    Pins user_pia_b = 0;
    Pins acia = 0;
};

struct SerialWiring {
    double baud_clock_hz = 0;  // 0: no clock, so nothing is sent or received
    bool cts_high = false;
    bool dcd_high = false;
    bool loopback = false;  // a plug joins TxD to RxD, and RTS to CTS and DCD
};

struct AuxWiring {
    std::optional<Pin> sensed_port;   // the first pin of the user PIA port on the auxiliary lines
    std::vector<Pin> spare_contacts;  // the pin that each spare contact pulls to ground
    bool loopback = false;            // a plug joins the two ports, CA2 to CB1 and CB2 to CA1
    Pins pulled_up = 0;               // port B inputs that would otherwise float
    // In place of a port, the auxiliary lines can be on single pins, or on the bus DAC's register.
    std::vector<Pin> sensed_pins;
    bool senses_dac = false;

    Lines wired_lines() const;
};

// The hardware of one kind of board.
struct BoardSpec {
    std::string name;
    double clock_hz = 0;
    AddressRange monitor_rom;
    std::vector<Key> keys;  // RESET included
    DisplayWiring display;
    ResetTiming reset_timing;
    std::string description;
    CpuType cpu = CpuType::m6809;
    std::vector<Region> regions;  // no two overlap; Board::ram() holds the RAM ones in this order
    KeypadWiring keypad;
    TraceWiring trace;
    InterruptWiring interrupts;
    SerialWiring serial;
    AuxWiring aux;
    LabSetup lab;

    const Region* find_region(Device device) const;  // the first, or null
    const Region* region_at(std::uint16_t address) const;
    const Key* find_key(std::string_view name_or_alias) const;  // in either case

    const Control* find_control(std::string_view control_name) const;  // in either case

    std::string contact_name(Contact contact) const;
    Contacts wired_spare_contacts() const;

    std::size_t ram_size() const;
    std::optional<std::size_t> ram_offset(std::uint16_t address) const;
    std::uint16_t ram_address(std::size_t offset) const;
};

}  // namespace kitrig::emu::inline circuit
