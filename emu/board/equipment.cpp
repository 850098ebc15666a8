#include "emu/board/equipment.hpp"

#include <utility>

#include "emu/chips/mc6821.hpp"

namespace kitrig::emu::inline board {

Equipment::Equipment(const BoardSpec& spec)
    : spec_(&spec),
      is_active_(spec.lab.adc || spec.find_region(Device::dac) != nullptr),
      tape_(spec.lab.tape.get(), spec.clock_hz) {
    if (const auto& cassette = spec.lab.cassette) {
        tape_flag_ = Route::first_system_pia + (cassette->input < cb1_pin ? 1 : 3);
    }
}

void Equipment::reset() {
    const unsigned ladder_code = ladder_code_;
    *this = Equipment(*spec_);
    ladder_code_ = ladder_code;
}

void Equipment::set_contacts(Contacts closed) {
    if (setup().adc && setup().adc->ladder) {
        const Control& ladder = *setup().adc->ladder;
        ladder_code_ = (closed & ladder.contacts()) >> ladder.first_contact;
    }
}

void Equipment::follow_pins(Pins levels, Cycle from) {
    if (!setup().adc || !setup().adc->pins) {
        return;
    }
    const AdcPins& pins = *setup().adc->pins;
    const bool was_start_low = std::exchange(is_start_low_, !has_pin(levels, pins.start));
    if (is_start_low_) {
        adc_.hold();
    } else if (was_start_low) {
        start_conversion(from);
    }
    is_read_low_ = !pins.read || !has_pin(levels, *pins.read);
    if (is_read_low_) {
        adc_.acknowledge();
    }
    update_pins();
}

Pins Equipment::driven_pins() const {
    return is_read_low_ ? Pins{0xFF} << setup().adc->pins->data : 0;
}

std::uint8_t Equipment::readable_bits(Route converter) {
    if (converter.code == Route::adc_data) {
        return 0xFF;
    }
    return converter.code == Route::adc_status ? 0x80 : 0;
}

std::uint8_t Equipment::peek(Route converter) const {
    if (converter.code == Route::adc_data) {
        return adc_.result();
    }
    return converter.code == Route::adc_status && !adc_.is_done() ? 0x7F : 0xFF;
}

void Equipment::note_read(Route chip, Cycle cycle) {
    if (chip.code == Route::adc_data) {
        adc_.read();
    } else if (is_tape_flag(chip)) {
        is_active_ = true;
        tape_.note_poll(cycle);
    }
}

void Equipment::note_write(Route chip, std::uint8_t data, Cycle cycle) {
    if (chip.code == Route::adc_data) {
        start_conversion(cycle + 1);
    } else if (chip.code == Route::dac_input) {
        dac_input_ = data;
    } else if (chip.code == Route::dac_transfer) {
        dac_code_ = dac_input_;
    } else if (chip.is_system_pia() && !Mc6821::is_control(chip.chip_register())) {
        tape_.note_other_work();
    }
}

void Equipment::run_events(Cycle cycle) {
    while (adc_.next_event() <= cycle) {
        adc_.run_next_event();
    }
    while (tape_.next_event() <= cycle) {
        tape_.run_next_event();
    }
    update_pins();
}

void Equipment::start_conversion(Cycle cycle) {
    const AdcSetup& adc = *setup().adc;
    first_conversion_ = std::min(first_conversion_, cycle);
    double seconds = 0;
    if (adc.input.shape != AnalogSignal::Shape::steady) {
        latest_conversion_ = cycle;
        seconds = static_cast<double>(cycle - first_conversion_) / spec_->clock_hz;
    }
    const double fraction = adc.ladder ? std::ldexp(ladder_code_, -adc.ladder->width)
                                       : adc.input.volts_at(seconds) / adc.full_scale_volts;
    const Cycle duration = std::llround(adc.conversion_seconds * spec_->clock_hz);
    adc_.start(cycle, std::max<Cycle>(duration, 1), fraction);
}

void Equipment::update_pins() {
    pulled_low_ = tape_.is_low() ? pin_bit(setup().cassette->input) : 0;
    if (setup().adc && setup().adc->pins) {
        const AdcPins& pins = *setup().adc->pins;
        pulled_low_ |= driven_pins() & ~(Pins{adc_.result()} << pins.data);
        pulled_low_ |= pins.done && adc_.is_done() ? pin_bit(*pins.done) : 0;
    }
}

}  // namespace kitrig::emu::inline board
