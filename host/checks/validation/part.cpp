#include "host/checks/validation/part.hpp"

namespace kitrig::validation {

const char* part_name(PartKind kind) {
    switch (kind) {
        case PartKind::clock: return "clock";
        case PartKind::scan: return "scan timing";
        case PartKind::exercises: return "monitor and key interrupt";
        case PartKind::link: return "fast link";
        case PartKind::prom: return "PROM";
        case PartKind::ram: return "RAM";
        case PartKind::bus: return "address and data lines";
        case PartKind::lines: return "segment and digit lines";
        case PartKind::keys: return "keys";
        case PartKind::cpu: return "CPU";
        case PartKind::bridges: return "bridges";
        case PartKind::chip:
        case PartKind::none: break;
    }
    throw std::logic_error("this kind of part has no name of its own");
}

Check part_check(PartKind kind, Verdict verdict, std::string detail) {
    return {
        .name = part_name(kind), .verdict = verdict, .detail = std::move(detail), .part = {kind}};
}

Check passed(std::string detail, std::vector<std::uint8_t> readings) {
    return {.detail = std::move(detail), .result = {.readings = std::move(readings)}};
}

Check failed(std::string detail, std::vector<std::uint8_t> readings) {
    Check check = passed(std::move(detail), std::move(readings));
    check.verdict = Verdict::fail;
    return check;
}

std::uint16_t TestContext::take_place(std::size_t size) {
    const auto place = keylink::first_fit(free, size);
    if (!place) {
        throw Untestable("its program does not fit in the board's RAM");
    }
    free = keylink::without(free, {{*place, static_cast<std::uint32_t>(size)}});
    return *place;
}

keylink::BoardProgram TestContext::place_program(std::string_view source,
                                                 const keylink::Symbols& symbols) {
    // A program is no longer anywhere else than outside the first page.
    const std::size_t size = link_code().assemble(source, 0x100, symbols).code.bytes.size();
    return link_code().assemble(source, take_place(size), symbols);
}

void LinkedBoard::load(const emu::MemoryBlock& block) {
    const std::vector<keylink::ByteDifference> wrong = link.write(block);
    if (!wrong.empty()) {
        observations.ram.insert(observations.ram.end(), wrong.begin(), wrong.end());
        throw BadRam("RAM does not hold its program: " + keylink::differences_text(wrong));
    }
}

}  // namespace kitrig::validation
