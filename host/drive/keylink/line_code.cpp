#include "host/drive/keylink/line_code.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "probe-firmware/frame.hpp"

namespace kitrig::keylink {
namespace {

// A unit outlasts the board's work between two bits, and is six times the probe's tick. The
// crosspoint switch settles in under a microsecond.
constexpr double least_unit_cycles = 80;
constexpr double least_unit_seconds = 40e-6;
constexpr std::size_t short_units = 1;
constexpr std::size_t long_units = 3;
constexpr std::size_t break_units = 6;
constexpr double counting_loop_cycles = 12;

// Keeps a reply under 10,000 edges a second, a quarter of what the probe can take.
constexpr double least_nibble_seconds = 70e-6;
constexpr double quickest_delay_loop_cycles = 5;

constexpr std::uint8_t marker_mask = 0x60;
constexpr std::uint8_t marker = 0x20;
constexpr std::uint8_t high_nibble = 0x10;

int loop_count(double cycles, double cycles_in_round) {
    return std::clamp(static_cast<int>(std::lround(cycles / cycles_in_round)), 1, 255);
}

}  // namespace

LinkTiming::LinkTiming(double clock_hz)
    : unit(from_seconds(std::max(least_unit_cycles / clock_hz, least_unit_seconds))) {
    const double unit_cycles = to_seconds(unit) * clock_hz;
    long_count = loop_count(unit_cycles * (short_units + long_units) / 2, counting_loop_cycles);
    break_count = loop_count(unit_cycles * (long_units + break_units) / 2, counting_loop_cycles);
    hold_count = loop_count(least_nibble_seconds * clock_hz, quickest_delay_loop_cycles);
    nibble = from_seconds(hold_count * quickest_delay_loop_cycles / clock_hz);
}

void PulseTrain::add_break() {
    add(true, break_units);
    add(false, 2);
}

void PulseTrain::add_bytes(std::span<const std::uint8_t> bytes) {
    for (const std::uint8_t byte : bytes) {
        for (int bit = 7; bit >= 0; --bit) {
            add(true, (byte >> bit & 1) != 0 ? short_units : long_units);
            add(false, 1);
        }
        add(false, 1);
    }
}

std::uint16_t link_crc(std::uint16_t seed, std::span<const std::uint8_t> bytes) {
    for (const std::uint8_t byte : bytes) {
        seed = protocol::crc_update(seed, byte);
    }
    return seed;
}

ReplyReader::ReplyReader(const LinkTiming& timing, std::uint16_t crc_seed, const Sample& latest)
    : crc_seed_(crc_seed),
      levels_(timing.nibble * 2 / 5, latest.time, latest.lines & emu::port_lines),
      contacts_(latest.contacts) {}

void ReplyReader::feed(const Sample& sample) {
    if (const auto level = levels_.feed(sample.time, sample.lines & emu::port_lines);
        level && level->is_new) {
        take_level(*level);
    }
    if (std::exchange(contacts_, sample.contacts) != sample.contacts) {
        reply_.contact_changes.push_back(sample);
    }
}

void ReplyReader::take_level(const Level& level) {
    reply_.levels.push_back(level.lines);
    const auto symbol = static_cast<std::uint8_t>(level.lines);
    const std::uint8_t before = std::exchange(symbol_, symbol);
    if (symbol == before) {
        return;
    }
    if ((symbol & marker_mask) != marker) {
        if (reply_.bytes.size() >= 2 && link_crc(crc_seed_, reply_.bytes) == 0) {
            reply_.bytes.resize(reply_.bytes.size() - 2);
            finished_ = std::exchange(reply_, {});
        }
        reply_.bytes.clear();
        reply_.byte_times.clear();
    } else if ((symbol & high_nibble) == 0 && (before & 0xF0) == (marker | high_nibble)) {
        reply_.bytes.push_back(static_cast<std::uint8_t>(before << 4 | (symbol & 0x0F)));
        reply_.byte_times.push_back(level.start);
    }
}

}  // namespace kitrig::keylink
