#include "host/io/captures/vcd_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/base/words.hpp"

namespace kitrig::captures {
namespace {

// A simulator shows x while a line changes. One that stays unknown cannot be judged.
constexpr Time longest_unknown = std::chrono::microseconds(4);

bool is_vcd_level(char value) {
    return std::string_view("01xXzZuUwWhHlL-").find(value) != std::string_view::npos;
}

}  // namespace

VcdReader::VcdReader(const std::string& path, const Profile& profile, const ChannelMap& channels)
    : tokens_(path),
      header_(read_vcd_header(tokens_, profile, channels)),
      board_name_(profile.name),
      inverted_(channels.inverted()) {
    for (const auto& [id, each] : header_.signals) {
        if (id.size() == 1) {
            signals_by_character_[static_cast<unsigned char>(id[0])] = &each;
        }
        for (const vcd::Levels wires : each.wires_by_bit) {
            note_wires(wires);
        }
    }
    note_levels(header_.is_virtual ? vcd::virtual_wire : 0);
    measure_resolution(header_.tick_nanoseconds, header_.probe_jitter);
}

bool VcdReader::read_sample(Sample& sample) {
    for (std::string_view token = tokens_.next(); !token.empty(); token = tokens_.next()) {
        if (token[0] == '0' || token[0] == '1') {
            set_signal(signal(token.substr(1)), token.substr(0, 1));
        } else if (token[0] != '#') {
            read_other(token);
        } else if (close_moment(read_time(token), sample)) {
            return true;
        }
    }
    if (is_in_dump_) {
        tokens_.refuse_line(tokens_.line(), "a list of values has no $end: the file is cut off");
    }
    if (!has_values_) {
        tokens_.refuse_line(tokens_.line(), "the capture ends before its first value");
    }
    sample = vcd::to_sample(time_, levels_);
    return !std::exchange(has_ended_, true);
}

// Moves on to `next_time`, and gives the moment that has just ended if it changed anything.
bool VcdReader::close_moment(Time next_time, Sample& sample) {
    if (next_time == time_) {
        return false;
    }
    const bool is_in_reset = (levels_ & vcd::contact_wire(emu::reset_contact)) != 0;
    has_been_reset_ = has_been_reset_ || is_in_reset;
    if (unknown_ == 0 || is_in_reset || !has_been_reset_) {
        known_until_ = next_time;
    } else if (next_time - known_until_ > longest_unknown) {
        tokens_.refuse(fmt::format(
            "{} has had no known level (x) since {:.6f} s, so the board cannot be judged",
            lead_name(unknown_), to_seconds(known_until_)));
    }
    sample = vcd::to_sample(std::exchange(time_, next_time), levels_);
    return has_values_ && std::exchange(last_given_, levels_) != levels_;
}

Time VcdReader::read_time(std::string_view token) {
    constexpr double latest_nanoseconds = 4e18;
    const auto parsed = parse_whole_number<std::uint64_t>(token.substr(1));
    const std::uint64_t ticks = parsed.value_or(0);
    const double nanoseconds = static_cast<double>(ticks) * header_.tick_nanoseconds;
    if (!parsed || nanoseconds > latest_nanoseconds) {
        tokens_.refuse("bad timestamp " + in_quotes(token));
    }
    if (ticks < ticks_) {
        tokens_.refuse(fmt::format("time goes backwards, from #{} to #{}", ticks_, ticks));
    }
    ticks_ = ticks;
    is_in_dump_ = false;  // some writers leave out the $end of $dumpvars
    return Time(std::llrint(nanoseconds));
}

void VcdReader::read_other(std::string_view token) {
    const char kind = token[0];
    if (token.starts_with("$dump") || token == "$end") {
        is_in_dump_ = token != "$end";
    } else if (kind == '$') {
        tokens_.section(std::string(token));
    } else if (is_vcd_level(kind)) {
        set_signal(signal(token.substr(1)), token.substr(0, 1));
    } else if ((kind == 'b' || kind == 'B') && token.size() > 1 &&
               std::all_of(token.begin() + 1, token.end(), is_vcd_level)) {
        const std::string bits(token.substr(1));
        set_signal(signal(tokens_.next()), bits);
    } else if (std::string_view("rRsS").find(kind) != std::string_view::npos) {
        if (!signal(tokens_.next()).wires_by_bit.empty()) {
            tokens_.refuse("a wire of the board is given a number or a text instead of a level");
        }
    } else {
        tokens_.refuse("expected a timestamp or a value, not " + in_quotes(token));
    }
}

const VcdSignal& VcdReader::signal(std::string_view id) const {
    if (id.size() == 1) {
        if (const VcdSignal* found = signals_by_character_[static_cast<unsigned char>(id[0])]) {
            return *found;
        }
    }
    const auto found = header_.signals.find(id);
    if (found == header_.signals.end()) {
        tokens_.refuse(id.empty() ? "a value names no wire"
                                  : "no $var declares the identifier " + in_quotes(id));
    }
    return found->second;
}

void VcdReader::set_signal(const VcdSignal& signal, std::string_view bits) {
    // A short value is filled on the left with 0, or with its own x or z.
    const char filler = bits[0] == '1' ? '0' : bits[0];
    for (std::size_t bit = 0; bit < signal.wires_by_bit.size(); ++bit) {
        set_wires(signal.wires_by_bit[bit],
                  bit < bits.size() ? bits[bits.size() - 1 - bit] : filler);
    }
    if (!signal.foreign_key.empty() && signal.wires_by_bit.empty() && bits == "1") {
        tokens_.refuse(fmt::format("{} closes, but {} has no such key; is --board right?",
                                   in_quotes(signal.foreign_key), board_name_));
    }
}

void VcdReader::set_wires(vcd::Levels wires, char value) {
    const vcd::Levels sensed = wires & (emu::port_lines | emu::aux_lines);
    const vcd::Levels before = levels_;
    has_values_ = true;
    levels_ &= ~wires;
    unknown_ &= ~wires;
    if (value == '1' || value == 'h' || value == 'H') {
        levels_ |= wires & ~inverted_;
        note_levels(wires);
    } else if (value == '0' || value == 'l' || value == 'L') {
        levels_ |= wires & inverted_;
    } else if (value == 'z' || value == 'Z') {
        levels_ |= sensed;  // a line that nothing drives floats high, and a contact is open
    } else {
        levels_ |= before & sensed;
        unknown_ |= wires & emu::port_lines;
    }
}

}  // namespace kitrig::captures
