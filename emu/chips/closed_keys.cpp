#include "emu/chips/closed_keys.hpp"

namespace kitrig::emu::inline chips {

ClosedKeys::ClosedKeys(Contacts closed) {
    closed &= contact_bit(reset_contact) - 1;
    for (Contacts rest = closed; rest != 0; rest &= rest - 1) {
        const Contact contact = std::countr_zero(rest);
        joined_[contact % matrix_return_lines] |= 1 << (contact / matrix_return_lines);
    }
    if ((closed & (closed - 1)) == 0) {
        return;
    }
    // Warshall's closure over the return lines that share a drive line.
    for (const std::uint8_t& via : joined_) {
        for (std::uint8_t& drive_lines : joined_) {
            drive_lines |= (drive_lines & via) != 0 ? via : 0;
        }
    }
}

}  // namespace kitrig::emu::inline chips
