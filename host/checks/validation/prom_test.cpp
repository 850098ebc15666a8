#include <fmt/core.h>

#include "host/checks/validation/part.hpp"

namespace kitrig::validation {

LinkedTest prepare_prom_test(const Reference& reference) {
    const emu::AddressRange range = reference.profile->monitor_rom;
    return [range, expected = emu::MemoryBlock{range.first, reference.rom}](
               drive::Session&, keylink::FastLink& link, Findings& findings) -> Outcome {
        findings.rom = keylink::differences(expected, link.read(range));
        if (!findings.rom.empty()) {
            return {false, keylink::differences_text(findings.rom)};
        }
        return {true, fmt::format("all {} bytes agree", range.size)};
    };
}

}  // namespace kitrig::validation
