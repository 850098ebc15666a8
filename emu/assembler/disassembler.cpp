#include "emu/assembler/disassembler.hpp"

#include <set>
#include <utility>

#include "emu/assembler/expression.hpp"

namespace kitrig::emu::inline assembler {
namespace {

constexpr std::size_t bytes_in_data_line = 8;
constexpr std::size_t longest_trial = 40;  // instructions
constexpr int longest_routine = 0x100;

// Which bytes are instructions. Where two paths overlap, the first one found stands.
class CodeMap {
public:
    CodeMap(CpuType cpu, const MemoryImage& image) : image_(image) {
        for (const MemoryBlock& block : image.blocks()) {
            for (std::size_t at = 0; at < block.bytes.size(); ++at) {
                const auto bytes = std::span(block.bytes).subspan(at);
                decoded_[block.address + at] = decode_instruction(cpu, bytes, block.address + at);
                if (bytes.size() > 1) {
                    words_.insert(bytes[0] << 8 | bytes[1]);
                }
            }
        }
    }

    void follow(std::vector<std::uint16_t> pending) {
        named_.insert(pending.begin(), pending.end());
        while (!pending.empty()) {
            const std::uint16_t address = pending.back();
            pending.pop_back();
            if (const Instruction* instruction = claim(address, covered_)) {
                starts_.insert(address);
                if (instruction->target) {
                    named_.insert(*instruction->target);
                }
                add_successors(*instruction, address, pending);
            }
        }
    }

    // Code that only a table, a pointer or another program leads to. The surest clues go first,
    // since each find is evidence for the next.
    void find_unreached_code() {
        for (int least_clues = 2; least_clues >= 0;) {
            const std::size_t before = starts_.size();
            for (const auto& [address, instruction] : decoded_) {
                const int clues =
                    int{words_.contains(address)} + int{covered_.contains(address - 1)};
                if (clues >= least_clues && (clues > 0 || is_familiar(instruction)) &&
                    reads_as_code(address, 2 - clues)) {
                    follow({address});
                }
            }
            least_clues = starts_.size() > before ? 2 : least_clues - 1;
        }
    }

    bool starts_instruction(std::uint16_t address) const { return starts_.contains(address); }

    Labels labels() const {
        Labels labels;
        for (const std::uint16_t address : named_) {
            if (image_.bytes.contains(address) &&
                (starts_.contains(address) || !covered_.contains(address))) {
                labels[address] = (starts_.contains(address) ? "L" : "D") + hex_text(address, 4);
            }
        }
        return labels;
    }

private:
    using Addresses = std::set<std::uint16_t>;

    static void add_successors(const Instruction& instruction, std::uint16_t address,
                               std::vector<std::uint16_t>& pending) {
        if (instruction.is_transfer) {
            pending.push_back(instruction.target.value());
        }
        if (instruction.falls_through) {
            pending.push_back(address + instruction.size);
        }
    }

    // The instruction at `address`, if its bytes are free. Adds them to `taken`.
    const Instruction* claim(std::uint16_t address, Addresses& taken) const {
        const auto found = decoded_.find(address);
        if (found == decoded_.end() || found->second.mnemonic == "FCB") {
            return nullptr;
        }
        const std::size_t end = address + found->second.size;
        for (const Addresses* set : {&covered_, &std::as_const(taken)}) {
            if (const auto next = set->lower_bound(address); next != set->end() && *next < end) {
                return nullptr;
            }
        }
        for (std::size_t byte = address; byte < end; ++byte) {
            taken.insert(byte);
        }
        return &found->second;
    }

    bool is_familiar(const Instruction& instruction) const {
        return instruction.target && named_.contains(*instruction.target);
    }

    // It names an address in a page that known code has nothing to do with.
    bool is_strange(const Instruction& instruction) const {
        if (!instruction.target || image_.bytes.contains(*instruction.target)) {
            return false;
        }
        const auto next = named_.lower_bound(*instruction.target & 0xFF00);
        return next == named_.end() || *next >> 8 != *instruction.target >> 8;
    }

    bool is_filler(std::uint16_t address) const {
        const auto next = image_.bytes.find(address + 1);
        return next != image_.bytes.end() && next->second == image_.bytes.at(address) &&
               (next->second == 0x00 || next->second == 0xFF);
    }

    // Whether the paths from `start` make sense, and name enough addresses that known code names.
    bool reads_as_code(std::uint16_t start, int least_familiar) const {
        Addresses tried;
        Addresses taken;
        int familiar = 0;
        for (std::vector pending{start}; !pending.empty() && tried.size() < longest_trial;) {
            const std::uint16_t address = pending.back();
            pending.pop_back();
            if (starts_.contains(address) || !tried.insert(address).second) {
                continue;
            }
            const Instruction* instruction = claim(address, taken);
            if (instruction == nullptr || named_.contains(address) || is_filler(address)) {
                return false;
            }
            familiar += is_familiar(*instruction) ? 1 : is_strange(*instruction) ? -1 : 0;
            if (familiar < 0) {
                return false;
            }
            add_successors(*instruction, address, pending);
            if (instruction->is_transfer && !image_.bytes.contains(*instruction->target)) {
                std::erase(pending, *instruction->target);
            }
        }
        return !tried.empty() && familiar >= least_familiar;
    }

    const MemoryImage& image_;
    std::map<std::uint16_t, Instruction> decoded_;  // from every byte
    Addresses words_;                               // every pair of bytes
    Addresses starts_;
    Addresses covered_;
    Addresses named_;
};

std::string source_line(std::string label, std::string mnemonic, std::string operand,
                        const std::string& comment) {
    label.resize(8, ' ');
    mnemonic.resize(8, ' ');
    operand.resize(std::max<std::size_t>(operand.size(), comment.empty() ? 0 : 23), ' ');
    return label + mnemonic + operand + (comment.empty() ? "" : " ; " + comment) + "\n";
}

}  // namespace

std::string disassemble(CpuType cpu, const MemoryImage& image,
                        const std::vector<std::uint16_t>& entries) {
    CodeMap code(cpu, image);
    code.follow(entries);
    code.find_unreached_code();
    const Labels labels = code.labels();
    std::string source;
    for (const MemoryBlock& block : image.blocks()) {
        source += source_line("", "ORG", "$" + hex_text(block.address, 4), "");
        const std::span<const std::uint8_t> bytes = block.bytes;
        for (std::size_t at = 0; at < bytes.size();) {
            const std::uint16_t address = block.address + at;
            Instruction line{"FCB", "$" + hex_text(bytes[at], 2)};
            std::string comment = hex_text(address, 4);
            if (code.starts_instruction(address)) {
                line = decode_instruction(cpu, bytes.subspan(at), address, labels);
                for (const std::uint8_t byte : bytes.subspan(at, line.size)) {
                    comment += " " + hex_text(byte, 2);
                }
            } else {
                while (line.size < bytes_in_data_line && at + line.size < bytes.size() &&
                       !code.starts_instruction(address + line.size) &&
                       !labels.contains(address + line.size)) {
                    line.operand += ",$" + hex_text(bytes[at + line.size++], 2);
                }
            }
            source += source_line(labels.contains(address) ? labels.at(address) : "", line.mnemonic,
                                  line.operand, comment);
            at += line.size;
        }
    }
    return source + (image.start ? source_line("", "END", "$" + hex_text(*image.start, 4), "")
                                 : "        END\n");
}

std::string place_name(const Labels& labels, std::uint16_t address) {
    const auto after = labels.upper_bound(address);
    if (after == labels.begin() || address - std::prev(after)->first > longest_routine) {
        return "";
    }
    const auto& [start, name] = *std::prev(after);
    return address == start ? name : name + "+" + std::to_string(address - start);
}

}  // namespace kitrig::emu::inline assembler
