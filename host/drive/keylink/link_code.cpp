#include "host/drive/keylink/link_code.hpp"

#include "emu/assembler/assembler.hpp"
#include "host/base/builtin.hpp"
#include "host/drive/keylink/line_code.hpp"
#include "host/drive/keylink/scan_ports.hpp"

namespace kitrig::keylink {
namespace {

// Without ports the code is assembled only to know its size.
Symbols board_symbols(const Profile& profile, const std::optional<ScanPorts>& found) {
    const ScanPorts ports = found.value_or(ScanPorts());
    const LinkTiming timing(profile.clock_hz);
    return {{"M6809", profile.cpu == emu::CpuType::m6809 ? 1 : 0},
            {"SEGPORT", ports.segment_port},
            {"SCANPORT", ports.scan_port},
            {"SENSE", found ? ports.sense.address() : ports.scan_port},
            {"ANYFLAG", found ? ports.any_key.address() : ports.scan_port},
            {"ANYCLEAR", found ? ports.any_key.clearing_address() : ports.scan_port},
            {"PRESSEDHIGH", ports.is_pressed_high ? 1 : 0},
            {"LISTEN", ports.reading.at(data_contact)},
            {"QUIET", ports.quiet},
            {"DARK", ports.dark},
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
    : cpu_(profile.cpu),
      can_run_(find_scan_ports(profile)),
      symbols_(board_symbols(profile, find_scan_ports(profile))) {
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

}  // namespace kitrig::keylink
