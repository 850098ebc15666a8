#include "emu/cpu/m6809.hpp"

namespace kitrig::emu::inline cpu {

RegisterBytes M6809::register_bytes() const {
    const M6809Registers& r = registers;
    return {r.cc,
            r.a,
            r.b,
            r.dp,
            high_byte(r.x),
            low_byte(r.x),
            high_byte(r.y),
            low_byte(r.y),
            high_byte(r.u),
            low_byte(r.u),
            high_byte(r.s),
            low_byte(r.s)};
}

void M6809::set_register_bytes(const RegisterBytes& bytes) {
    registers.cc = bytes[0];
    registers.a = bytes[1];
    registers.b = bytes[2];
    registers.dp = bytes[3];
    registers.x = make_word(bytes[4], bytes[5]);
    registers.y = make_word(bytes[6], bytes[7]);
    registers.u = make_word(bytes[8], bytes[9]);
    registers.s = make_word(bytes[10], bytes[11]);
}

}  // namespace kitrig::emu::inline cpu
