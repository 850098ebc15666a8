#include "host/drive/keylink/link_code.hpp"

#include "emu/assembler/assembler.hpp"
#include "host/base/builtin.hpp"
#include "host/drive/keylink/line_code.hpp"

namespace kitrig::keylink {
namespace {

constexpr unsigned drive_line_bits = (1U << emu::matrix_drive_lines) - 1;

Symbols board_symbols(const Profile& profile) {
    const int pia = profile.find_region(emu::Device::system_pia)->range.first;
    const LinkTiming timing(profile.clock_hz);
    return {{"M6809", profile.cpu == emu::CpuType::m6809 ? 1 : 0},
            {"PORTA", pia},
            {"PORTB", pia + 2},
            {"SENSE", control_register_of(profile, profile.keypad.sense_pin) - 1},
            {"ANYKEYCR", control_register_of(profile, profile.keypad.any_key_pin)},
            {"PRESSEDHIGH", profile.keypad.sense_pressed_high ? 1 : 0},
            {"LISTEN", port_b_for(profile, data_contact)},
            {"QUIET", quiet_port_b(profile)},
            {"DARK", dark_port_a(profile)},
            {"LONGCOUNT", timing.long_count},
            {"BREAKCOUNT", timing.break_count},
            {"HOLDCOUNT", timing.hold_count}};
}

}  // namespace

std::string_view program_source(const std::string& name) {
    const auto bytes = builtin_file("programs/" + name + ".asm").value();
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

LinkCode::LinkCode(const Profile& profile, std::uint16_t home)
    : cpu_(profile.cpu), symbols_(board_symbols(profile)) {
    // The loader names the end of the link, which follows the loader.
    loader_ = assemble(program_source("loader"), home, {{"LAST", home}});
    resident_ = assemble(program_source("link"), home + loader().bytes.size());
    const int last = resident().address + static_cast<int>(resident().bytes.size()) - 1;
    loader_ = assemble(program_source("loader"), home, {{"LAST", last}});
    for (const char* label : {"SEND", "PAUSE", "FIRST", "AFTER"}) {
        symbols_[label] = address_of(label);
    }
}

std::uint32_t LinkCode::size_on(const Profile& profile) {
    // Outside the first page, where no shorter addressing applies.
    return LinkCode(profile, 0x100).footprint().size;
}

emu::AddressRange LinkCode::footprint() const {
    return {loader().address, address_of("STACK") + 1U - loader().address};
}

std::uint16_t LinkCode::address_of(const std::string& label) const {
    return resident_.symbols.at(label);
}

BoardProgram LinkCode::assemble(std::string_view source, std::uint16_t origin,
                                Symbols extra) const {
    extra.insert(symbols_.begin(), symbols_.end());
    extra["ORIGIN"] = origin;
    emu::Assembly assembly = emu::assemble(source, cpu_, extra);
    return {assembly.image.blocks().at(0), std::move(assembly.symbols)};
}

std::uint8_t port_b_for(const Profile& profile, emu::Contact contact) {
    const int return_line = contact % emu::matrix_return_lines;
    unsigned value = quiet_port_b(profile) ^ (1U << (contact / emu::matrix_return_lines));
    for (std::size_t bit = 0; bit < profile.keypad.select_pins.size(); ++bit) {
        value |= (return_line >> bit & 1U) << (profile.keypad.select_pins[bit] % 8);
    }
    return value;
}

std::uint8_t quiet_port_b(const Profile& profile) {
    return profile.keypad.drive_selected_high ? 0 : drive_line_bits;
}

std::uint8_t dark_port_a(const Profile& profile) {
    return profile.display.segment_lit_high ? 0x00 : 0x7F;
}

std::uint16_t control_register_of(const Profile& profile, emu::Pin pin) {
    const bool is_side_a = pin < emu::port_b_pin || pin == emu::ca1_pin || pin == emu::ca2_pin;
    return profile.find_region(emu::Device::system_pia)->range.first + (is_side_a ? 1 : 3);
}

}  // namespace kitrig::keylink
