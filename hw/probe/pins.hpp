#pragma once

// The probe's wiring: the one source for the firmware, the virtual bench and the docs.
// C++14 without the standard library, so that avr-g++ reads it too.

#include <stdint.h>

namespace kitrig {
namespace pins {

// A pin of the ATmega32U4, with its label on the Arduino Micro.
struct Pin {
    char port;
    uint8_t bit;
    const char* label;
};

constexpr uint8_t mask(Pin pin) {
    return static_cast<uint8_t>(1U << pin.bit);
}

constexpr uint32_t cpu_hertz = 16000000;

// The board's PA0-PA6, each through a series resistor.
constexpr Pin segment_inputs[7] = {{'D', 0, "D3"}, {'D', 1, "D2"},  {'D', 2, "RX"}, {'D', 3, "TX"},
                                   {'D', 4, "D4"}, {'D', 6, "D12"}, {'D', 7, "D6"}};

// The outputs of two 74HCT257 multiplexers. Input n shows the board's PBn while bank_select is
// low, and auxiliary line n while it is high. With the auxiliary bank in use the firmware raises
// bank_select for 5 cycles in every sample, and reads the port 2 cycles after raising it.
constexpr Pin banked_inputs[8] = {{'B', 0, "SS"},   {'B', 1, "SCK"}, {'B', 2, "MOSI"},
                                  {'B', 3, "MISO"}, {'B', 4, "D8"},  {'B', 5, "D9"},
                                  {'B', 6, "D10"},  {'B', 7, "D11"}};
constexpr Pin bank_select = {'C', 6, "D5"};

// High while the board has power: its 5 V through a series resistor, with a pull-down.
constexpr Pin board_power = {'E', 6, "D7"};

// Active high, with a pull-down. While it is low or undriven, resistors hold the MT8816 in reset,
// which opens every crosspoint at once and ignores the strobe, and turn the multiplexers' outputs
// off, because the bootloader drives the LED on PB0. A transistor releases each of the two.
constexpr Pin enable = {'F', 7, "A0"};

// Goes to both the 74HC595's serial input and the MT8816's DATA input (high closes).
constexpr Pin data = {'F', 0, "A5"};

// A rising edge shifts `data` into the 74HC595. Eight bits are sent, the highest first, so that
// bit 0 ends at QA.
constexpr Pin shift_clock = {'F', 1, "A4"};

// A rising edge moves the shifted byte to the 74HC595's outputs: QA-QD are the MT8816's AX0-AX3,
// QE-QG its AY0-AY2, and QH is unused.
constexpr Pin shift_latch = {'F', 4, "A3"};

// The MT8816's STROBE, with a pull-down; its CS is tied high. While the strobe is high the
// addressed crosspoint follows `data`, so a contact switches at the rising edge. Address and data
// are steady from before that edge until after the fall, 2 cycles later. One address serves for
// any number of strobes.
constexpr Pin strobe = {'F', 5, "A2"};

// High lights the PhotoMOS that closes the board's RESET contact. It has a pull-down and does not
// depend on `enable`. The probe reports the time at which this pin changes.
constexpr Pin reset_relay = {'F', 6, "A1"};

// The Micro's own LEDs. The first is lit while the probe samples; the second is held low.
constexpr Pin status_led = {'C', 7, "D13"};
constexpr Pin transmit_led = {'D', 5, "TX LED"};

// Contacts are numbered as in emu/base/signals.hpp. Drive lines 0-5 are on the MT8816's Y0-Y5 and
// return lines 0-3 on X0-X3. Spare contacts 0-11 are on X4-X15, and close to Y7, which is ground.
constexpr uint8_t drive_lines = 6;
constexpr uint8_t return_lines = 4;
constexpr uint8_t reset_contact = drive_lines * return_lines;
constexpr uint8_t first_spare_contact = reset_contact + 1;
constexpr uint8_t contact_count = first_spare_contact + 12;
constexpr uint8_t ground_y = 7;

// The MT8816 does not number its X pins in order: addresses 6 and 7 select X12 and X13, and
// addresses 8 to 13 select X6 to X11.
constexpr uint8_t x_address(uint8_t x) {
    if (x < 6 || x > 13) {
        return x;
    }
    return static_cast<uint8_t>(x < 12 ? x + 2 : x - 6);
}

// The byte in the 74HC595 that addresses a contact other than RESET.
constexpr uint8_t crosspoint_address(uint8_t contact) {
    if (contact < reset_contact) {
        return static_cast<uint8_t>((contact / return_lines) << 4 | contact % return_lines);
    }
    const auto x = static_cast<uint8_t>(contact - first_spare_contact + return_lines);
    return static_cast<uint8_t>(ground_y << 4 | x_address(x));
}

}  // namespace pins
}  // namespace kitrig
