#include "emu/cpu/m6800.hpp"

namespace kitrig::emu::inline cpu {

RegisterBytes M6800::register_bytes() const {
    const M6800Registers& r = registers;
    return {r.cc, r.b, r.a, high_byte(r.x), low_byte(r.x), high_byte(r.sp), low_byte(r.sp)};
}

void M6800::set_register_bytes(const RegisterBytes& bytes) {
    registers.cc = bytes[0] | M6800Registers::unused_flags;
    registers.b = bytes[1];
    registers.a = bytes[2];
    registers.x = make_word(bytes[3], bytes[4]);
    registers.sp = make_word(bytes[5], bytes[6]);
}

}  // namespace kitrig::emu::inline cpu
