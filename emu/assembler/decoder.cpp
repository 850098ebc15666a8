#include "emu/assembler/disassembler.hpp"
#include "emu/assembler/encoder.hpp"
#include "emu/assembler/opcodes.hpp"
#include "emu/assembler/register_names.hpp"

namespace kitrig::emu::inline assembler {
namespace {

class InstructionDecoder {
public:
    InstructionDecoder(CpuType cpu, std::span<const std::uint8_t> bytes, std::uint16_t address,
                       const Labels& labels)
        : cpu_(cpu), bytes_(bytes), address_(address), labels_(labels) {}

    std::optional<Instruction> decode() {
        unsigned code = next_byte();
        if (cpu_ == CpuType::m6809 && (code == 0x10 || code == 0x11)) {
            code = code << 8 | next_byte();
        }
        const Opcode* opcode = find_opcode(cpu_, code);
        if (opcode == nullptr) {
            return std::nullopt;
        }
        const std::string& name = result_.mnemonic = opcode->mnemonic;
        result_.operand = operand(*opcode);
        result_.size = used_;
        const bool is_jump = name == "JMP" || name == "JSR";
        result_.is_transfer =
            result_.target && (is_jump ? !result_.operand.ends_with(']') : is_branch_);
        const bool loads_pc =
            result_.operand.ends_with("PC") && (name.starts_with("PUL") || name == "TFR");
        result_.falls_through =
            !(loads_pc || name == "JMP" || name.ends_with("BRA") || name.starts_with("RT"));
        return used_ <= bytes_.size() ? std::optional(result_) : std::nullopt;
    }

private:
    unsigned next_byte() { return used_++ < bytes_.size() ? bytes_[used_ - 1] : 0; }
    unsigned next_word() {
        const unsigned high = next_byte();
        return high << 8 | next_byte();
    }
    int next_offset(bool is_word) {
        return is_word ? static_cast<std::int16_t>(next_word())
                       : static_cast<std::int8_t>(next_byte());
    }

    std::string name_address(std::uint16_t address) {
        result_.target = address;
        const auto label = labels_.find(address);
        return label == labels_.end() ? "$" + hex_text(address, 4) : label->second;
    }

    std::string name_relative(bool is_word) {
        const int offset = next_offset(is_word);
        return name_address(address_ + used_ + offset);
    }

    std::string operand(const Opcode& opcode) {
        switch (opcode.mode) {
            case Mode::inherent: return "";
            case Mode::immediate8: return "#$" + hex_text(next_byte(), 2);
            case Mode::immediate16: return "#$" + hex_text(next_word(), 4);
            case Mode::direct: return "<$" + hex_text(next_byte(), 2);
            case Mode::extended: {
                const unsigned address = next_word();
                return (address < 0x100 ? ">" : "") + name_address(address);
            }
            case Mode::indexed:
                return cpu_ == CpuType::m6809 ? indexed() : std::to_string(next_byte()) + ",X";
            case Mode::register_pair: return register_pair();
            case Mode::register_list: return register_list(opcode.mnemonic);
            default: is_branch_ = true; return name_relative(opcode.mode == Mode::relative16);
        }
    }

    std::string register_pair() {
        const auto name = [](unsigned number) {
            return std::string(number < transfer_registers.size() ? transfer_registers[number]
                                                                  : "");
        };
        const unsigned postbyte = next_byte();
        return name(postbyte >> 4) + "," + name(postbyte & 0xF);
    }

    std::string register_list(const std::string& mnemonic) {
        const unsigned postbyte = next_byte();
        std::string names;
        for (unsigned bit = 0; bit < 8; ++bit) {
            if ((postbyte >> bit & 1) != 0) {
                names.append(names.empty() ? "" : ",").append(stacked_registers(mnemonic)[bit]);
            }
        }
        return names.empty() ? "#0" : names;
    }

    std::string indexed() {
        const unsigned postbyte = next_byte();
        const std::string base(index_registers[postbyte >> 5 & 3]);
        if (postbyte < 0x80) {
            const int offset =
                static_cast<int>(postbyte & 0x0F) - static_cast<int>(postbyte & 0x10);
            return (offset == 0 ? "<<" : "") + std::to_string(offset) + "," + base;
        }
        const bool is_indirect = (postbyte & 0x10) != 0;
        const std::string inner = indexed_form(postbyte & 0x0F, base, is_indirect);
        return is_indirect ? "[" + inner + "]" : inner;
    }

    std::string indexed_form(unsigned form, const std::string& base, bool is_indirect) {
        switch (form) {
            case 0x0: return "," + base + "+";
            case 0x1: return "," + base + "++";
            case 0x2: return ",-" + base;
            case 0x3: return ",--" + base;
            case 0x4: return "," + base;
            case 0x5: return "B," + base;
            case 0x6: return "A," + base;
            case 0xB: return "D," + base;
            case 0x8: {
                const int offset = next_offset(false);
                const bool has_shorter = is_indirect ? offset == 0 : offset >= -16 && offset < 16;
                return (has_shorter ? "<" : "") + std::to_string(offset) + "," + base;
            }
            case 0x9: {
                const int offset = next_offset(true);
                return (offset >= -128 && offset < 128 ? ">$" : "$") + hex_text(offset, 4) + "," +
                       base;
            }
            case 0xC: return "<" + name_relative(false) + ",PCR";
            case 0xD: return ">" + name_relative(true) + ",PCR";
            default: return name_address(next_word());
        }
    }

    CpuType cpu_;
    std::span<const std::uint8_t> bytes_;
    std::uint16_t address_;
    const Labels& labels_;
    std::size_t used_ = 0;
    bool is_branch_ = false;
    Instruction result_;
};

// Undefined postbytes, and those with spare bits set, have no source.
bool assembles_back(const Instruction& instruction, CpuType cpu,
                    std::span<const std::uint8_t> bytes, std::uint16_t address) {
    const Scope scope{address, [&](const std::string&) -> Value { return instruction.target; }};
    try {
        const Encoding encoding =
            encode_instruction({"", instruction.mnemonic, instruction.operand}, {cpu, scope});
        return encoding.out_of_range.empty() &&
               std::equal(encoding.bytes.begin(), encoding.bytes.end(), bytes.begin(),
                          bytes.begin() + static_cast<long>(instruction.size));
    } catch (const SourceError&) {
        return false;
    }
}

}  // namespace

Instruction decode_instruction(CpuType cpu, std::span<const std::uint8_t> bytes,
                               std::uint16_t address, const Labels& labels) {
    const auto instruction = InstructionDecoder(cpu, bytes, address, labels).decode();
    if (instruction && assembles_back(*instruction, cpu, bytes, address)) {
        return *instruction;
    }
    return {.mnemonic = "FCB", .operand = "$" + hex_text(bytes.front(), 2), .falls_through = false};
}

}  // namespace kitrig::emu::inline assembler
