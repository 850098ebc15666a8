#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "host/model/levels.hpp"
#include "host/model/probe.hpp"
#include "host/model/profile.hpp"

namespace kitrig::keylink {

// The only contact that carries data, so the link cannot tie two outputs together.
constexpr emu::Contact data_contact = emu::matrix_contact(0, 0);

// The link's pace on one board.
struct LinkTiming {
    explicit LinkTiming(double clock_hz);

    Time unit;        // of a closure
    Time nibble;      // the least for which the board shows one
    int long_count;   // rounds of the board's counting loop from which a closure is long
    int break_count;  // and from which it is a break
    int hold_count;   // rounds of its delay loop in a nibble
};

// Host to board: each bit is a closure, of one unit for a 1 and three for a 0.
class PulseTrain {
public:
    void add_break();
    void add_bytes(std::span<const std::uint8_t> bytes);
    void add_pause(std::size_t units) { add(false, units); }

    ContactPattern pattern(Time start, Time unit) const {
        return {start, data_contact, unit, closed_};
    }

private:
    void add(bool closed, std::size_t units) { closed_.insert(closed_.end(), units, closed); }

    std::vector<bool> closed_;
};

std::uint16_t link_crc(std::uint16_t seed, std::span<const std::uint8_t> bytes);

struct Reply {
    std::vector<std::uint8_t> bytes;
    std::vector<Time> byte_times;
    // These two go back to when the command was queued.
    std::vector<emu::Lines> levels;  // each that the lines held steadily
    std::vector<Sample> contact_changes;
};

// Board to host: nibbles on sensed lines 0-3, with line 4 set for a high one, while lines 6:5 are
// 01.
class ReplyReader {
public:
    ReplyReader(const LinkTiming& timing, std::uint16_t crc_seed, const Sample& latest);

    void feed(const Sample& sample);

    // Set once a whole reply has come with the right CRC.
    std::optional<Reply>& reply() { return finished_; }

private:
    void take_level(const Level& level);

    std::uint16_t crc_seed_;
    LevelFilter levels_;
    emu::Contacts contacts_;
    std::uint8_t symbol_ = 0;
    Reply reply_;
    std::optional<Reply> finished_;
};

}  // namespace kitrig::keylink
