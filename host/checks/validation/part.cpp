#include "host/checks/validation/part.hpp"

namespace kitrig::validation {
namespace {

std::uint16_t take_place(keylink::AddressSet& free, std::size_t size) {
    const auto place = keylink::first_fit(free, size);
    if (!place) {
        throw Untestable("its program does not fit in the board's RAM");
    }
    free = keylink::without(free, {{*place, static_cast<std::uint32_t>(size)}});
    return *place;
}

}  // namespace

keylink::BoardProgram place_program(const keylink::LinkCode& code, std::string_view source,
                                    keylink::AddressSet& free, const keylink::Symbols& symbols) {
    // A program is no longer anywhere else than outside the first page.
    const std::size_t size = code.assemble(source, 0x100, symbols).code.bytes.size();
    return code.assemble(source, take_place(free, size), symbols);
}

emu::MemoryBlock place_data(std::vector<std::uint8_t> bytes, keylink::AddressSet& free) {
    const std::uint16_t address = take_place(free, bytes.size());
    return {address, std::move(bytes)};
}

void load_block(keylink::FastLink& link, const emu::MemoryBlock& block, Findings& findings) {
    const std::vector<keylink::ByteDifference> wrong = link.write(block);
    if (!wrong.empty()) {
        findings.ram.insert(findings.ram.end(), wrong.begin(), wrong.end());
        throw BadRam("RAM does not hold its program: " + keylink::differences_text(wrong));
    }
}

}  // namespace kitrig::validation
