#include "host/device/record_decoder.hpp"

#include <algorithm>
#include <iterator>

#include "host/base/errors.hpp"
#include "hw/probe/pins.hpp"

namespace kitrig::device {
namespace {

emu::Lines recorded_lines(const protocol::Record& record) {
    emu::Lines lines = 0;
    for (std::size_t line = 0; line < std::size(pins::segment_inputs); ++line) {
        lines |= ((record.segments >> pins::segment_inputs[line].bit) & 1U) << line;
    }
    return lines | emu::Lines{record.scan_lines} << emu::first_scan_line |
           emu::Lines{record.aux} << emu::first_aux_line;
}

RigError impossible_record(const std::string& what) {
    return RigError("the probe reported " + what +
                    ". Unplug it and plug it in again; if that does not help, reflash it");
}

}  // namespace

void RecordDecoder::decode(const protocol::Record& record, std::vector<Sample>& samples) {
    advance_clock(record.tick);
    play_symbols_before(tick_, samples);

    const emu::Lines lines = recorded_lines(record);
    if (lines != lines_ || record.tick == 0) {
        lines_ = lines;
        // The edge came at some time since the sample before.
        samples.push_back(
            {std::max(tick_ * probe_tick - probe_tick / 2, Time{0}), lines_, contacts_});
    }

    if ((record.segments & protocol::play_began) != 0) {
        if (plays_.empty() || play_start_) {
            throw impossible_record("a contact change that nobody asked for");
        }
        play_start_ = tick_;
        play_symbols_before(tick_ + 1, samples);
    }
}

// There is a record for every wrap of the low byte, so no wrap can pass unseen.
void RecordDecoder::advance_clock(std::uint8_t low_byte) {
    const Tick tick = low_byte == 0 ? (tick_ | 0xFF) + 1 : (tick_ & ~Tick{0xFF}) + low_byte;
    if (tick <= tick_) {
        throw impossible_record("samples out of order");
    }
    tick_ = tick;
}

void RecordDecoder::play_symbols_before(Tick end, std::vector<Sample>& samples) {
    if (!play_start_) {
        return;
    }
    const protocol::Play& play = plays_.front();
    const emu::Contacts bit = emu::contact_bit(play.contact);
    for (; next_symbol_ < play.count; ++next_symbol_) {
        const Tick tick = *play_start_ + symbol_ticks(play, next_symbol_);
        if (tick >= end) {
            return;
        }
        if (is_closed(play, next_symbol_) != ((contacts_ & bit) != 0)) {
            contacts_ ^= bit;
            samples.push_back({switching_time(tick), lines_, contacts_});
        }
    }
    plays_.pop_front();
    play_start_.reset();
    next_symbol_ = 0;
    ++finished_plays_;
}

}  // namespace kitrig::device
