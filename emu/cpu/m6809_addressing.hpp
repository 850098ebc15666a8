#pragma once

#include <cstdint>

#include "emu/cpu/m6809_sequencer.hpp"

namespace kitrig::emu::inline cpu::m6809 {

// Numbered by bits 5 and 4 of the opcodes from 80 up.
enum class Mode { immediate, direct, indexed, extended };

// Bits 3 to 0 of an indexed postbyte whose bit 7 is set.
enum class IndexForm {
    increment_1 = 0x0,
    increment_2 = 0x1,
    decrement_1 = 0x2,
    decrement_2 = 0x3,
    no_offset = 0x4,
    offset_b = 0x5,
    offset_a = 0x6,
    offset_8 = 0x8,
    offset_16 = 0x9,
    offset_d = 0xB,
    relative_8 = 0xC,
    relative_16 = 0xD,
    absolute = 0xF
};

constexpr std::uint8_t index_has_form = 0x80;
constexpr std::uint8_t index_is_indirect = 0x10;

constexpr bool is_defined_index(std::uint8_t postbyte) {
    if ((postbyte & index_has_form) == 0) {
        return true;
    }
    switch (postbyte & 0x0F) {
        case 0x0:
        case 0x2: return (postbyte & index_is_indirect) == 0;
        case 0x7:
        case 0xA:
        case 0xE: return false;
        case 0xF: return postbyte == 0x9F;
        default: return true;
    }
}

inline std::uint16_t& index_register(M6809Registers& registers, std::uint8_t postbyte) {
    switch (postbyte >> 5 & 3) {
        case 0: return registers.x;
        case 1: return registers.y;
        case 2: return registers.u;
        default: return registers.s;
    }
}

template <Bus B>
std::uint16_t index_form_address(Sequencer<B> cpu, IndexForm form, std::uint16_t& base) {
    M6809Registers& registers = cpu.registers();
    const auto after = [cpu](int idle_cycles, std::uint16_t address) {
        cpu.look_ahead();
        cpu.idle(idle_cycles);
        return address;
    };
    switch (form) {
        case IndexForm::increment_1: return after(2, base++);
        case IndexForm::increment_2: return after(3, (base += 2) - 2);
        case IndexForm::decrement_1: return after(2, --base);
        case IndexForm::decrement_2: return after(3, base -= 2);
        case IndexForm::no_offset: return after(0, base);
        case IndexForm::offset_b: return after(1, base + sign_extend(registers.b));
        case IndexForm::offset_a: return after(1, base + sign_extend(registers.a));
        case IndexForm::offset_16: return after(2, base + cpu.next_word());
        case IndexForm::offset_d:
            cpu.look_ahead(0);
            cpu.look_ahead(1);
            cpu.look_ahead(2);
            cpu.idle(2);
            return base + registers.d();
        case IndexForm::offset_8:
        case IndexForm::relative_8: {
            const std::uint16_t offset = sign_extend(cpu.next_byte());
            cpu.idle();
            return offset + (form == IndexForm::offset_8 ? base : registers.pc);
        }
        case IndexForm::relative_16: {
            const std::uint16_t offset = cpu.next_word();
            return after(3, registers.pc + offset);
        }
        case IndexForm::absolute: break;
    }
    return after(0, cpu.next_word());
}

template <Bus B>
std::uint16_t indexed_address(Sequencer<B> cpu, std::uint8_t postbyte) {
    std::uint16_t& base = index_register(cpu.registers(), postbyte);
    if ((postbyte & index_has_form) == 0) {
        cpu.look_ahead();
        cpu.idle();
        return base + (postbyte & 0x0F) - (postbyte & 0x10);
    }
    std::uint16_t address = index_form_address(cpu, static_cast<IndexForm>(postbyte & 0x0F), base);
    if ((postbyte & index_is_indirect) != 0) {
        address = cpu.read_word(address);
        cpu.idle();
    }
    return address;
}

// Makes the cycles between an opcode and its operand, and finds the operand's address. An
// undefined postbyte stops the CPU and gives false.
template <Bus B>
[[gnu::noinline]] bool locate_indexed(Sequencer<B> cpu, int opcode_bytes, std::uint16_t& address) {
    const std::uint8_t postbyte = cpu.next_byte();
    if (!is_defined_index(postbyte)) {
        cpu.stop(opcode_bytes + 1);
        return false;
    }
    address = indexed_address(cpu, postbyte);
    return true;
}

// The same for any mode. An immediate operand of `operand_bytes` lies in the program itself.
template <Mode mode, Bus B>
[[gnu::always_inline]] inline bool locate(Sequencer<B> cpu, int opcode_bytes, int operand_bytes,
                                          std::uint16_t& address) {
    if constexpr (mode == Mode::indexed) {
        return locate_indexed(cpu, opcode_bytes, address);
    } else if constexpr (mode == Mode::immediate) {
        address = cpu.registers().pc;
        cpu.registers().pc += operand_bytes;
    } else if constexpr (mode == Mode::direct) {
        address = make_word(cpu.registers().dp, cpu.next_byte());
        cpu.idle();
    } else {
        address = cpu.next_word();
        cpu.idle();
    }
    return true;
}

}  // namespace kitrig::emu::inline cpu::m6809
