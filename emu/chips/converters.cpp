#include "emu/chips/converters.hpp"

#include <utility>

namespace kitrig::emu::inline chips {

const ChipType& Adc0804Chip::type() {
    static const ChipType adc = ChipType{.name = "adc0804", .registers = 2, .has_reset = true}
                                    .with({"port", PinKind::output}, 8)
                                    .with({"start", PinKind::input, 3})
                                    .with({"done", PinKind::output, 5})
                                    .with({"read", PinKind::input, 2});
    return adc;
}

const ChipType& Dac0830Chip::type() {
    static const ChipType dac = ChipType{.name = "dac0830", .registers = 2, .has_reset = true}.with(
        {"code", PinKind::output}, 8);
    return dac;
}

void Adc0804Chip::power_on(const Surroundings& board) {
    setup_ = &board.lab->adc.value();
    clock_hz_ = board.clock_hz;
}

void Adc0804Chip::reset() {
    abandon_conversion();
    converting_ = result_ = 0;
    first_conversion_ = latest_conversion_ = never;
}

void Adc0804Chip::set_inputs(Pins levels, Cycle from) {
    const bool was_start_low = std::exchange(is_start_low_, !has_bit(levels, start));
    if (is_start_low_) {
        abandon_conversion();
    } else if (was_start_low) {
        start_conversion(from);
    }
    is_read_low_ = is_read_grounded_ || !has_bit(levels, output_enable);
    follow_read_pin();
}

// While RD stays low, INTR only pulses.
void Adc0804Chip::follow_read_pin() {
    is_done_ = is_done_ && (!is_read_low_ || setting_until_ != never);
}

void Adc0804Chip::set_contacts(Contacts closed) {
    if (setup_->ladder) {
        ladder_code_ = (closed & setup_->ladder->contacts()) >> setup_->ladder->first_contact;
    }
}

ChipByte Adc0804Chip::peek(int reg) const {
    if (reg == data) {
        return {result_, 0};
    }
    return {is_done_ ? std::uint8_t{0xFF} : std::uint8_t{0x7F}, 0x7F};
}

// A read from the bus is taken to clear INTR even while it is being set.
void Adc0804Chip::read(int /*reg*/, Cycle /*cycle*/) {
    if (done_at_ == never) {
        abandon_conversion();
    }
}

void Adc0804Chip::write(int reg, std::uint8_t /*byte*/, Cycle cycle) {
    if (reg == data) {
        start_conversion(cycle + 1);
    }
}

void Adc0804Chip::run_events(Cycle until) {
    if (done_at_ <= until) {
        done_at_ = never;
        result_ = converting_;
        is_done_ = true;
    }
    setting_until_ = setting_until_ <= until ? never : setting_until_;
    follow_read_pin();
}

void Adc0804Chip::abandon_conversion() {
    done_at_ = setting_until_ = never;
    is_done_ = false;
}

void Adc0804Chip::start_conversion(Cycle cycle) {
    first_conversion_ = std::min(first_conversion_, cycle);
    double seconds = 0;
    if (setup_->input.shape != AnalogSignal::Shape::steady) {
        latest_conversion_ = cycle;
        seconds = static_cast<double>(cycle - first_conversion_) / clock_hz_;
    }
    const double fraction = setup_->ladder
                                ? std::ldexp(ladder_code_, -setup_->ladder->width)
                                : setup_->input.volts_at(seconds) / setup_->full_scale_volts;
    const Cycle duration = std::llround(setup_->conversion_seconds * clock_hz_);
    converting_ = static_cast<std::uint8_t>(std::clamp(fraction * 256 + 0.5, 0.0, 255.0));
    is_done_ = false;
    done_at_ = cycle + std::max<Cycle>(duration, 1);
    // INTR is being set for 8 of the converter's clocks, and a conversion takes about 64.
    setting_until_ = done_at_ + std::max<Cycle>(duration / 8, 1);
}

}  // namespace kitrig::emu::inline chips
