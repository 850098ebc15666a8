#include "emu/assembler/encoder.hpp"

#include <algorithm>
#include <map>

#include "emu/assembler/opcodes.hpp"
#include "emu/assembler/register_names.hpp"

namespace kitrig::emu::inline assembler {
namespace {

constexpr unsigned indirect_bit = 0x10;

enum class Force { none, five_bits, byte, word };

Force take_force(std::string& text) {
    const Force force = text.starts_with("<<")  ? Force::five_bits
                        : text.starts_with('<') ? Force::byte
                        : text.starts_with('>') ? Force::word
                                                : Force::none;
    text.erase(0, force == Force::none ? 0 : force == Force::five_bits ? 2 : 1);
    return force;
}

// Addresses wrap, so FFFF is an offset of -1.
Value as_offset(const Value& value) {
    return value && *value >= -0xFFFF && *value <= 0xFFFF ? Value(static_cast<std::int16_t>(*value))
                                                          : value;
}

bool fits_signed(const Value& value, int bits) {
    return value && *value >= -(1 << (bits - 1)) && *value < 1 << (bits - 1);
}

unsigned register_number(const std::string& name, std::span<const std::string_view> registers) {
    const auto found = std::find(registers.begin(), registers.end(), to_upper(name));
    if (name.empty() || found == registers.end()) {
        throw SourceError(quoted(name) + " is not a register that can stand here");
    }
    return found - registers.begin();
}

class InstructionEncoder {
public:
    InstructionEncoder(const Statement& statement, const EncoderSetup& setup)
        : statement_(statement),
          setup_(setup),
          modes_(opcodes_named(setup.cpu, statement.operation)) {}

    Encoding encode() {
        if (modes_.front().mode == Mode::inherent) {
            start(Mode::inherent, "");
            if (statement_.tail.find_first_of("#$") == 0) {
                throw SourceError(statement_.operation + " takes no operand");
            }
            return encoding_;
        }
        parts_ = operand_parts(statement_.tail);
        if (parts_.size() == 1 && parts_[0].empty()) {
            throw SourceError(statement_.operation + " needs an operand");
        }
        switch (modes_.front().mode) {
            case Mode::relative8: branch(Mode::relative8, 1); break;
            case Mode::relative16: branch(Mode::relative16, 2); break;
            case Mode::register_pair: register_pair(); break;
            case Mode::register_list: register_list(); break;
            default: memory_operand();
        }
        return encoding_;
    }

private:
    const Opcode* find(Mode mode) const {
        const auto found = std::ranges::find(modes_, mode, &Opcode::mode);
        return found == modes_.end() ? nullptr : &*found;
    }

    void start(Mode mode, const std::string& mode_name) {
        const Opcode* opcode = find(mode);
        if (opcode == nullptr) {
            throw SourceError(statement_.operation + " has no " + mode_name + " form");
        }
        encoding_.put(opcode->code, opcode->size());
    }

    Value value_of(const std::string& text) const { return evaluate(text, setup_.scope); }

    const std::string& only_part() const {
        if (parts_.size() > 1) {
            throw SourceError(statement_.operation + " takes one value here");
        }
        return parts_[0];
    }

    bool may_end_after(std::size_t more) const {
        return encoding_.bytes.size() + more >= setup_.least_size;
    }

    Value distance_to(const Value& target, std::size_t more) const {
        const auto end =
            static_cast<std::int64_t>(setup_.scope.location + encoding_.bytes.size() + more);
        return target ? as_offset(*target % 0x10000 - end % 0x10000) : target;
    }

    void put_short_offset(const Value& offset, const char* what) {
        if (offset && !fits_signed(offset, 8)) {
            encoding_.out_of_range =
                std::string(what) + " is " + std::to_string(*offset) + ", outside -128 to 127";
        }
        encoding_.put(offset.value_or(0) & 0xFF, 1);
    }

    void branch(Mode mode, int size) {
        start(mode, "");
        const Value distance = distance_to(value_of(only_part()), size);
        size == 1 ? put_short_offset(distance, "the branch's distance")
                  : encoding_.put(distance, 2);
    }

    void register_pair() {
        start(Mode::register_pair, "");
        if (parts_.size() != 2) {
            throw SourceError(statement_.operation + " takes two registers");
        }
        const unsigned from = register_number(parts_[0], transfer_registers);
        const unsigned to = register_number(parts_[1], transfer_registers);
        if (from / 8 != to / 8) {
            throw SourceError("the two registers differ in size");
        }
        encoding_.put(from << 4 | to, 1);
    }

    void register_list() {
        start(Mode::register_list, "");
        if (parts_[0].starts_with('#')) {
            encoding_.put(value_of(only_part().substr(1)), 1);
            return;
        }
        unsigned bits = 0;
        for (const std::string& name : parts_) {
            bits |= to_upper(name) == "D"
                        ? 0x06U
                        : 1U << register_number(name, stacked_registers(statement_.operation));
        }
        encoding_.put(bits, 1);
    }

    void memory_operand() {
        const bool is_6809 = setup_.cpu == CpuType::m6809;
        if (parts_[0].starts_with('#')) {
            const bool is_word = find(Mode::immediate16) != nullptr;
            start(is_word ? Mode::immediate16 : Mode::immediate8, "immediate");
            encoding_.put(value_of(only_part().substr(1)), is_word ? 2 : 1);
        } else if (!is_6809 && (parts_.size() > 1 || to_upper(parts_[0]) == "X")) {
            indexed_6800();
        } else if (is_6809 && (parts_.size() > 1 || parts_[0].starts_with('['))) {
            indexed_6809();
        } else {
            address();
        }
    }

    void address() {
        const Force force = take_force(parts_[0]);
        const Value value = value_of(parts_[0]);
        const Opcode* direct = find(Mode::direct);
        const bool is_in_page = value && *value >> 8 == setup_.direct_page;
        if (force == Force::byte || (force == Force::none && is_in_page && direct != nullptr &&
                                     may_end_after(direct->size() + 1))) {
            start(Mode::direct, "direct");
            // The 6809's page register may hold anything, but the 6800 has none.
            encoding_.put(value && setup_.cpu == CpuType::m6809 ? *value & 0xFF : value, 1);
        } else {
            start(Mode::extended, "extended");
            encoding_.put(value, 2);
        }
    }

    void indexed_6800() {
        start(Mode::indexed, "indexed");
        if (parts_.size() > 2 || to_upper(parts_.back()) != "X") {
            throw SourceError("the 6800 indexes only by X, as in 5,X");
        }
        const Value offset = parts_.size() == 1 || parts_[0].empty() ? 0 : value_of(parts_[0]);
        encoding_.put(offset, 1);
        if (offset && (*offset < 0 || *offset > 255)) {
            encoding_.out_of_range =
                "the offset is " + std::to_string(*offset) + ", outside 0 to 255";
        }
    }

    void indexed_6809() {
        start(Mode::indexed, "indexed");
        Force force = take_force(parts_[0]);
        const bool is_indirect = parts_[0].starts_with('[');
        if (is_indirect != parts_.back().ends_with(']') || parts_.size() > 2) {
            throw SourceError("an indexed operand is written 5,X or [5,X]");
        }
        if (is_indirect) {
            parts_[0].erase(0, 1);
            parts_.back().pop_back();
            force = force == Force::none ? take_force(parts_[0]) : force;
        }
        const unsigned indirect = is_indirect ? indirect_bit : 0;
        const std::string base = to_upper(parts_.back());
        if (parts_.size() == 1) {
            encoding_.put(0x9F, 1);
            encoding_.put(value_of(parts_[0]), 2);
        } else if (base == "PCR" || base == "PC") {
            const Value value = value_of(parts_[0]);
            const bool is_target = base == "PCR";
            long_offset(0x8C | indirect, is_target ? distance_to(value, 2) : as_offset(value),
                        is_target ? distance_to(value, 3) : value, force);
        } else if (base.find_first_of("+-") != std::string::npos) {
            stepping(base, indirect);
        } else {
            offset_from(register_number(base, index_registers) << 5, indirect, force);
        }
    }

    void stepping(std::string base, unsigned indirect) {
        static const std::map<std::string, unsigned> forms{
            {"R+", 0x80}, {"R++", 0x81}, {"-R", 0x82}, {"--R", 0x83}};
        const std::size_t at = std::min(base.find_first_not_of("+-"), base.size() - 1);
        const unsigned number = register_number(base.substr(at, 1), index_registers);
        base[at] = 'R';
        const auto form = forms.find(base);
        if (form == forms.end() || (!parts_[0].empty() && parts_[0] != "0")) {
            throw SourceError("a register steps as in ,X+ ,X++ ,-X or ,--X, with no offset");
        }
        if (indirect != 0 && form->second % 2 == 0) {
            throw SourceError("an indirect operand must step by two");
        }
        encoding_.put(form->second | number << 5 | indirect, 1);
    }

    void offset_from(unsigned base, unsigned indirect, Force force) {
        static const std::map<std::string, unsigned> forms{
            {"", 0x84}, {"B", 0x85}, {"A", 0x86}, {"D", 0x8B}};
        if (const auto form = forms.find(to_upper(parts_[0])); form != forms.end()) {
            encoding_.put(form->second | base | indirect, 1);
            return;
        }
        const Value offset = as_offset(value_of(parts_[0]));
        const bool is_free = force == Force::none && may_end_after(1);
        const bool fits_postbyte = indirect == 0 && fits_signed(offset, 5);
        if (is_free && offset == 0) {
            encoding_.put(0x84 | base | indirect, 1);
        } else if (force == Force::five_bits || (is_free && fits_postbyte)) {
            encoding_.put(base | (offset.value_or(0) & 0x1F), 1);
            encoding_.out_of_range =
                fits_postbyte ? "" : "a five-bit offset is -16 to 15, and not indirect";
        } else {
            long_offset(0x88 | base | indirect, offset, offset, force);
        }
    }

    // The 16-bit form has the next postbyte after the 8-bit one.
    void long_offset(unsigned postbyte, const Value& as_byte, const Value& as_word, Force force) {
        if (force == Force::none ? fits_signed(as_byte, 8) && may_end_after(2)
                                 : force != Force::word) {
            encoding_.put(postbyte, 1);
            put_short_offset(as_byte, "the offset");
        } else {
            encoding_.put(postbyte + 1, 1);
            encoding_.put(as_word, 2);
        }
    }

    const Statement& statement_;
    const EncoderSetup& setup_;
    std::span<const Opcode> modes_;
    std::vector<std::string> parts_;
    Encoding encoding_;
};

}  // namespace

void Encoding::put(const Value& value, int size) {
    const std::int64_t number = value.value_or(0);
    if (number >= 1 << (8 * size) || number < -(1 << (8 * size))) {
        out_of_range =
            std::to_string(number) + " does not fit in " + (size == 1 ? "a byte" : "two bytes");
    }
    while (size-- > 0) {
        bytes.push_back(static_cast<std::uint8_t>(number >> (8 * size)));
    }
}

Encoding encode_instruction(const Statement& statement, const EncoderSetup& setup) {
    if (!opcodes_named(setup.cpu, statement.operation).empty()) {
        return InstructionEncoder(statement, setup).encode();
    }
    const std::span<const std::uint8_t> translation = translation_of(statement.operation);
    if (translation.empty()) {
        const bool is_6809_only = is_instruction(statement.operation, CpuType::m6809);
        throw SourceError(quoted(statement.operation) +
                          (is_6809_only ? " is an instruction of the 6809, not of the 6800"
                                        : " is no instruction or directive; a label starts in the "
                                          "first column or ends with ':'"));
    }
    return {{translation.begin(), translation.end()}};
}

}  // namespace kitrig::emu::inline assembler
