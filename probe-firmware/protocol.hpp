#pragma once

// The wire protocol of docs/protocol.md, for the firmware and the host alike.
// C++14 without the standard library.

#include <stdint.h>

// 1209:0001 is pid.codes' id for private testing. CMake's options of the same names replace it.
#ifndef KITRIG_USB_VENDOR_ID
#define KITRIG_USB_VENDOR_ID 0x1209
#endif
#ifndef KITRIG_USB_PRODUCT_ID
#define KITRIG_USB_PRODUCT_ID 0x0001
#endif

namespace kitrig {
namespace protocol {

constexpr uint16_t usb_vendor_id = KITRIG_USB_VENDOR_ID;
constexpr uint16_t usb_product_id = KITRIG_USB_PRODUCT_ID;
constexpr char usb_manufacturer[] = "kitrig";
constexpr char usb_product[] = "kitrig probe";
constexpr uint8_t usb_control_interface = 0;
constexpr uint8_t usb_data_interface = 1;
constexpr uint8_t usb_notify_endpoint = 0x81;
constexpr uint8_t usb_out_endpoint = 0x02;
constexpr uint8_t usb_in_endpoint = 0x83;
constexpr uint8_t usb_packet_size = 64;  // of the control and both bulk endpoints

// The serial number is the chip's own, as 20 hex digits. A simulated chip has no signature row,
// and the firmware then gives this instead.
constexpr char virtual_serial[] = "VIRTUAL";
constexpr uint8_t serial_length = 20;

constexpr uint8_t version = 1;

// A frame: two sync bytes, payload size, type, sequence number (2), payload, CRC (2).
constexpr uint8_t first_sync = 0xA5;
constexpr uint8_t second_sync = 0xC3;
constexpr uint8_t header_size = 6;
constexpr uint8_t frame_overhead = header_size + 2;
constexpr uint8_t largest_frame = usb_packet_size;
constexpr uint8_t largest_payload = largest_frame - frame_overhead;

enum class FrameType : uint8_t {
    hello = 0x01,
    start = 0x02,
    play = 0x03,
    keep_alive = 0x04,
    stop = 0x05,
    welcome = 0x81,
    records = 0x82,
    fault = 0x83,
};

// The probe samples once a tick, and switches contacts only on ticks.
constexpr uint16_t tick_nanoseconds = 6250;
// From the sampling instant of a tick to the switching of a contact in it.
constexpr uint16_t switch_delay_nanoseconds = 1250;
constexpr uint8_t shortest_symbol_ticks = 4;
// Closures are timed in epochs of 65,536 ticks.
constexpr uint32_t epoch_ticks = 0x10000;
constexpr uint32_t silence_ticks = 160000;

// Payloads are these structures, byte for byte. Numbers are little-endian.

// This payload, and the first two fields of Welcome, are the same in every version.
struct __attribute__((packed)) Hello {
    uint32_t nonce;
    uint8_t version;
};

struct __attribute__((packed)) Welcome {
    uint32_t nonce;
    uint8_t version;
    uint8_t firmware_version[3];
    uint16_t jitter_nanoseconds;
    uint8_t play_slots;
    uint8_t has_board_power;
    char serial[serial_length];  // padded with zeros
};

struct __attribute__((packed)) Start {
    uint32_t nonce;
    uint8_t senses_aux;
    uint16_t longest_key_epochs;  // also for RESET
    uint16_t longest_spare_epochs;
};

// Symbol n is played at tick + (phase + n * symbol) / 256. A single change is a play of one symbol.
constexpr uint8_t most_symbols = 128;
struct __attribute__((packed)) Play {
    uint32_t tick;
    uint8_t contact;
    uint8_t keeps_spacing;  // be as late as the play before was
    uint8_t phase;
    uint16_t symbol;
    uint8_t count;
    uint8_t closed[most_symbols / 8];  // lowest bit first; unused bytes are not sent
};

constexpr uint8_t play_size(uint8_t count) {
    return static_cast<uint8_t>(sizeof(Play) - most_symbols / 8 + (count + 7) / 8);
}

// Made on each tick where a line has changed, a play begins, or the low byte of the tick is 0.
struct Record {
    uint8_t tick;
    uint8_t segments;  // the chip's port D, with play_began in place of bit 5
    uint8_t scan_lines;
    uint8_t aux;
};
constexpr uint8_t play_began = 0x20;
constexpr uint8_t records_per_frame = largest_payload / sizeof(Record);

// The payload of a fault frame. The probe has opened all contacts and stopped sampling.
enum class Fault : uint8_t {
    none = 0,
    overrun = 1,
    host_silent = 2,
    frame_lost = 3,
    bad_command = 4,
    no_board_power = 5,
    closed_too_long = 6,
    symbol_missed = 7,
    port_closed = 8,
};

}  // namespace protocol
}  // namespace kitrig
