#include <fmt/core.h>

#include "host/checks/validation/part.hpp"

namespace kitrig::validation {

LinkedTest prepare_prom_test(const Reference& reference) {
    const emu::AddressRange range = reference.profile->monitor_rom;
    return [range, expected = emu::MemoryBlock{range.first, reference.rom}](
               drive::Session&, keylink::FastLink& link, Observations& observations) {
        observations.rom = keylink::differences(expected, link.read(range));
        if (!observations.rom.empty()) {
            return failed(keylink::differences_text(observations.rom));
        }
        return passed(fmt::format("all {} bytes agree", range.size));
    };
}

}  // namespace kitrig::validation
