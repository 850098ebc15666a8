#include <fmt/core.h>

#include "host/checks/validation/part.hpp"

namespace kitrig::validation {

LinkedTest prepare_prom_test(const Reference& reference) {
    return [expected = emu::MemoryBlock{reference.profile->monitor_rom.first, reference.rom}](
               LinkedBoard& board) {
        const emu::AddressRange range = board.session.profile().monitor_rom;
        board.observations.rom = keylink::differences(expected, board.link.read(range));
        if (!board.observations.rom.empty()) {
            return failed(keylink::differences_text(board.observations.rom));
        }
        return passed(fmt::format("all {} bytes agree", range.size));
    };
}

}  // namespace kitrig::validation
