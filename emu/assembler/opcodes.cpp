#include "emu/assembler/opcodes.hpp"

#include <algorithm>
#include <map>
#include <sstream>
#include <vector>

namespace kitrig::emu::inline assembler {
namespace {

// Both CPUs lay their opcodes out in rows of sixteen. Each list names a row from its start, with a
// dot for a gap.
class OpcodeTable {
public:
    void add_row(unsigned first, Mode mode, const std::string& names,
                 const std::string& prefix = "", const std::string& suffix = "") {
        std::istringstream words(names);
        for (std::string name; words >> name; ++first) {
            if (name != ".") {
                by_name_.push_back(
                    {prefix + name.append(suffix), mode, static_cast<std::uint16_t>(first)});
            }
        }
    }

    // Four rows, one for each way to reach the operand. A store or a call has no immediate form.
    void add_operand_rows(unsigned first, Mode immediate, const std::string& names) {
        add_row(first, immediate, names);
        std::erase_if(by_name_, [immediate](const Opcode& opcode) {
            return opcode.mode == immediate &&
                   (opcode.mnemonic.starts_with("ST") || opcode.mnemonic == "JSR");
        });
        add_row(first + 0x10, Mode::direct, names);
        add_row(first + 0x20, Mode::indexed, names);
        add_row(first + 0x30, Mode::extended, names);
    }

    void add_second_names(const std::string& pairs) {
        std::istringstream words(pairs);
        for (std::string second, first; words >> second >> first;) {
            second_names_[second] = first;
        }
    }

    void finish() {
        std::stable_sort(by_name_.begin(), by_name_.end(), is_named_before);
        for (std::size_t index = 0; index < by_name_.size(); ++index) {
            index_by_code_[by_name_[index].code] = index;
        }
    }

    std::span<const Opcode> all() const { return by_name_; }

    std::span<const Opcode> named(std::string_view mnemonic) const {
        const auto second = second_names_.find(mnemonic);
        const Opcode wanted{second == second_names_.end() ? std::string(mnemonic) : second->second};
        const auto [first, last] =
            std::equal_range(by_name_.begin(), by_name_.end(), wanted, is_named_before);
        return {first, last};
    }

    const Opcode* with_code(std::uint16_t code) const {
        const auto found = index_by_code_.find(code);
        return found == index_by_code_.end() ? nullptr : &by_name_[found->second];
    }

private:
    static bool is_named_before(const Opcode& left, const Opcode& right) {
        return left.mnemonic < right.mnemonic;
    }

    std::vector<Opcode> by_name_;
    std::map<std::uint16_t, std::size_t> index_by_code_;
    std::map<std::string, std::string, std::less<>> second_names_;
};

constexpr const char* conditions = "BHI BLS BCC BCS BNE BEQ BVC BVS BPL BMI BGE BLT BGT BLE";
constexpr const char* memory_row = "NEG . . COM LSR . ROR ASR ASL ROL DEC . INC TST JMP CLR";

OpcodeTable common_rows() {
    constexpr const char* accumulator_row = "NEG . . COM LSR . ROR ASR ASL ROL DEC . INC TST . CLR";
    OpcodeTable table;
    table.add_row(0x20, Mode::relative8, "BRA");
    table.add_row(0x22, Mode::relative8, conditions);
    table.add_row(0x40, Mode::inherent, accumulator_row, "", "A");
    table.add_row(0x50, Mode::inherent, accumulator_row, "", "B");
    table.add_row(0x60, Mode::indexed, memory_row);
    table.add_row(0x70, Mode::extended, memory_row);
    table.add_operand_rows(0x80, Mode::immediate8,
                           "SUBA CMPA SBCA . ANDA BITA . . EORA ADCA . ADDA");
    table.add_operand_rows(0xC0, Mode::immediate8,
                           "SUBB CMPB SBCB . ANDB BITB . . EORB ADCB . ADDB");
    table.add_row(0x8D, Mode::relative8, "BSR");
    table.add_second_names("BHS BCC  BLO BCS  LSL ASL  LSLA ASLA  LSLB ASLB");
    return table;
}

OpcodeTable m6800_table() {
    OpcodeTable table = common_rows();
    table.add_row(0x00, Mode::inherent, ". NOP . . . . TAP TPA INX DEX CLV SEV CLC SEC CLI SEI");
    table.add_row(0x10, Mode::inherent, "SBA CBA . . . . TAB TBA . DAA . ABA");
    table.add_row(0x30, Mode::inherent,
                  "TSX INS PULA PULB DES TXS PSHA PSHB . RTS . RTI . . WAI SWI");
    table.add_operand_rows(0x86, Mode::immediate8, "LDAA STAA . . ORAA");
    table.add_operand_rows(0xC6, Mode::immediate8, "LDAB STAB . . ORAB");
    table.add_operand_rows(0x8C, Mode::immediate16, "CPX . LDS STS");
    table.add_operand_rows(0xCE, Mode::immediate16, "LDX STX");
    table.add_row(0xAD, Mode::indexed, "JSR");
    table.add_row(0xBD, Mode::extended, "JSR");
    table.add_second_names("LDA LDAA  LDB LDAB  STA STAA  STB STAB  ORA ORAA  ORB ORAB  CMPX CPX");
    table.finish();
    return table;
}

OpcodeTable m6809_table() {
    OpcodeTable table = common_rows();
    table.add_row(0x00, Mode::direct, memory_row);
    table.add_row(0x12, Mode::inherent, "NOP SYNC . . . . . DAA . . . SEX");
    table.add_row(0x16, Mode::relative16, "LBRA LBSR");
    table.add_row(0x1A, Mode::immediate8, "ORCC . ANDCC");
    table.add_row(0x1E, Mode::register_pair, "EXG TFR");
    table.add_row(0x21, Mode::relative8, "BRN");
    table.add_row(0x30, Mode::indexed, "LEAX LEAY LEAS LEAU");
    table.add_row(0x34, Mode::register_list, "PSHS PULS PSHU PULU");
    table.add_row(0x39, Mode::inherent, "RTS ABX RTI . MUL . SWI");
    table.add_row(0x3C, Mode::immediate8, "CWAI");
    table.add_operand_rows(0x86, Mode::immediate8, "LDA STA . . ORA");
    table.add_operand_rows(0xC6, Mode::immediate8, "LDB STB . . ORB");
    table.add_operand_rows(0x83, Mode::immediate16, "SUBD . . . . . . . . CMPX JSR LDX STX");
    table.add_operand_rows(0xC3, Mode::immediate16, "ADDD . . . . . . . . LDD STD LDU STU");
    table.add_row(0x1021, Mode::relative16, "LBRN");
    table.add_row(0x1022, Mode::relative16, conditions, "L");
    table.add_row(0x103F, Mode::inherent, "SWI2");
    table.add_row(0x113F, Mode::inherent, "SWI3");
    table.add_operand_rows(0x1083, Mode::immediate16, "CMPD . . . . . . . . CMPY . LDY STY");
    table.add_operand_rows(0x10CE, Mode::immediate16, "LDS STS");
    table.add_operand_rows(0x1183, Mode::immediate16, "CMPU . . . . . . . . CMPS");
    table.add_second_names(
        "LBHS LBCC  LBLO LBCS  LDAA LDA  LDAB LDB  STAA STA  STAB STB  ORAA ORA  ORAB ORB  CPX "
        "CMPX");
    table.finish();
    return table;
}

const OpcodeTable& table_for(CpuType cpu) {
    if (cpu == CpuType::m6809) {
        static const OpcodeTable table = m6809_table();
        return table;
    }
    static const OpcodeTable table = m6800_table();
    return table;
}

}  // namespace

std::span<const Opcode> opcodes(CpuType cpu) {
    return table_for(cpu).all();
}

std::span<const Opcode> opcodes_named(CpuType cpu, std::string_view mnemonic) {
    return table_for(cpu).named(mnemonic);
}

const Opcode* find_opcode(CpuType cpu, std::uint16_t code) {
    return table_for(cpu).with_code(code);
}

std::span<const std::uint8_t> translation_of(std::string_view mnemonic) {
    static const std::map<std::string_view, std::vector<std::uint8_t>> translations{
        {"ABA", {0x34, 0x04, 0xAB, 0xE0}},
        {"CBA", {0x34, 0x04, 0xA1, 0xE0}},
        {"SBA", {0x34, 0x04, 0xA0, 0xE0}},
        {"TAB", {0x1F, 0x89, 0x4D}},
        {"TBA", {0x1F, 0x98, 0x4D}},
        {"TAP", {0x1F, 0x8A}},
        {"TPA", {0x1F, 0xA8}},
        {"TSX", {0x1F, 0x41}},
        {"TXS", {0x1F, 0x14}},
        {"INX", {0x30, 0x01}},
        {"DEX", {0x30, 0x1F}},
        {"INS", {0x32, 0x61}},
        {"DES", {0x32, 0x7F}},
        {"PSHA", {0x34, 0x02}},
        {"PSHB", {0x34, 0x04}},
        {"PULA", {0x35, 0x02}},
        {"PULB", {0x35, 0x04}},
        {"CLC", {0x1C, 0xFE}},
        {"CLI", {0x1C, 0xEF}},
        {"CLV", {0x1C, 0xFD}},
        {"SEC", {0x1A, 0x01}},
        {"SEI", {0x1A, 0x10}},
        {"SEV", {0x1A, 0x02}},
        {"WAI", {0x3C, 0xFF}}};
    const auto found = translations.find(mnemonic);
    return found == translations.end() ? std::span<const std::uint8_t>() : found->second;
}

}  // namespace kitrig::emu::inline assembler
