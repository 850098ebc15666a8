#include "host/checks/validation/part.hpp"

namespace kitrig {
namespace {

std::uint16_t take_place(AddressSet& free, std::size_t size) {
    const auto place = first_fit(free, size);
    if (!place) {
        throw Untestable("its program does not fit in the board's RAM");
    }
    free = without(free, {{*place, static_cast<std::uint32_t>(size)}});
    return *place;
}

}  // namespace

BoardProgram place_program(const LinkCode& code, std::string_view source, AddressSet& free,
                           const Symbols& symbols) {
    // A program is no longer anywhere else than outside the first page.
    const std::size_t size = code.assemble(source, 0x100, symbols).code.bytes.size();
    return code.assemble(source, take_place(free, size), symbols);
}

emu::MemoryBlock place_data(std::vector<std::uint8_t> bytes, AddressSet& free) {
    const std::uint16_t address = take_place(free, bytes.size());
    return {address, std::move(bytes)};
}

void load_block(FastLink& link, const emu::MemoryBlock& block, Findings& findings) {
    const std::vector<ByteDifference> wrong = link.write(block);
    if (!wrong.empty()) {
        findings.ram.insert(findings.ram.end(), wrong.begin(), wrong.end());
        throw BadRam("RAM does not hold its program: " + differences_text(wrong));
    }
}

}  // namespace kitrig
