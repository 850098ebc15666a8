#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "emu/assembler/opcodes.hpp"
#include "host/checks/validation/part.hpp"

namespace kitrig::validation {
namespace {

constexpr std::uint32_t area_size = 48;
constexpr std::size_t bytes_in_table = 256;
constexpr emu::Cycle cycles_an_entry = 9000;

// Source for the slot of hw/programs/cpu.asm, one instruction a line. X points to DATA.
struct Entry {
    std::string name;
    std::string source;
};

// The harness itself uses RTS and RTI.
const std::set<std::string> left_out{"RTS", "RTI", "SWI", "SWI2", "SWI3", "SYNC", "CWAI", "WAI"};

std::string operand_for(const emu::Opcode& opcode) {
    const bool is_jump = opcode.mnemonic == "JMP" || opcode.mnemonic == "JSR";
    const std::string place = is_jump ? "NEXT" : "DATA+1";
    switch (opcode.mode) {
        case emu::Mode::immediate8: return "#$A7";
        case emu::Mode::immediate16: return "#$5CA3";
        case emu::Mode::direct: return "<" + place;
        case emu::Mode::indexed: return place + "-DATA,X";
        case emu::Mode::extended: return ">" + place;
        case emu::Mode::relative8:
        case emu::Mode::relative16: return "NEXT";
        case emu::Mode::register_pair:
        case emu::Mode::register_list: return "A,B";
        default: return "";
    }
}

Entry entry_for(const emu::Opcode& opcode, emu::CpuType cpu) {
    const std::string& mnemonic = opcode.mnemonic;
    const std::string operand = operand_for(opcode);
    Entry entry{mnemonic + (operand.empty() ? "" : " " + operand)};
    entry.source = " " + entry.name + "\n";
    if (operand.find("NEXT") != std::string::npos) {
        entry.source += " COMA\n";  // shows whether it went there
    } else if (mnemonic == "LDS") {
        entry.source += cpu == emu::CpuType::m6809 ? " EXG X,S\n" : " STS >DATA+2\n TXS\n";
    } else if (mnemonic == "DAA") {
        // Only a sum of decimal digits has a documented result, and V has none.
        entry.source = " LDAA #$58\n ADCA #$49\n DAA\n CLV\n";
    } else if (mnemonic == "SEX") {
        entry.source += " CLV\n";
    }
    return entry;
}

std::vector<Entry> cpu_entries(emu::CpuType cpu, bool has_direct_page) {
    std::vector<Entry> entries;
    for (const emu::Opcode& opcode : emu::opcodes(cpu)) {
        if (!left_out.contains(opcode.mnemonic) &&
            (has_direct_page || opcode.mode != emu::Mode::direct)) {
            entries.push_back(entry_for(opcode, cpu));
        }
    }
    if (cpu == emu::CpuType::m6809) {
        for (const char* text :
             {"LEAY ,X+", "LEAY ,X++", "LEAY ,-X", "LEAY ,--U", "LEAY A,Y", "LEAY B,S", "LEAY D,U",
              "LEAY -99,Y", "LEAY $1234,Y", "LEAY <DATA,PCR", "LEAY >DATA,PCR", "LEAY [,X]",
              "LEAY [,X++]", "LEAY [1,X]", "LEAY [DATA]", "TFR Y,D", "EXG D,Y", "TFR CC,A"}) {
            entries.push_back({text, fmt::format(" {}\n", text)});
        }
    }
    return entries;
}

// On the 6800 the first page is the only one that direct addressing reaches.
std::uint16_t take_area(keylink::AddressSet& free) {
    for (std::uint32_t page = 0; page < 0x10000; page += 0x100) {
        if (const auto place = keylink::first_fit(
                keylink::common(free, {{static_cast<std::uint16_t>(page), 0x100}}), area_size)) {
            free = keylink::without(free, {{*place, area_size}});
            return *place;
        }
    }
    throw Untestable("its program does not fit in the board's RAM");
}

struct Batch {
    emu::MemoryBlock table;
    std::vector<std::string> names;
    std::vector<std::uint8_t> signatures;  // the reference's

    std::vector<std::uint8_t> run(LinkedBoard& board, std::uint16_t harness) const {
        board.load(table);
        const emu::Cycle cycles = cycles_an_entry * std::ssize(names);
        return board.link.call({harness, table.range(), cycles, names.size()}).bytes;
    }
};

std::vector<Batch> make_batches(const std::vector<Entry>& entries, const keylink::LinkCode& code,
                                const keylink::BoardProgram& harness, std::uint16_t table_address) {
    const keylink::Symbols symbols{{"DATA", harness.symbols.at("DATA")},
                                   {"NEXT", harness.symbols.at("NEXT")}};
    std::vector<Batch> batches;
    for (const Entry& entry : entries) {
        const std::vector<std::uint8_t> bytes =
            code.assemble(" ORG ORIGIN\n" + entry.source, harness.symbols.at("SLOT"), symbols)
                .code.bytes;
        if (batches.empty() || batches.back().table.bytes.size() + bytes.size() >= bytes_in_table) {
            batches.push_back({{table_address, {}}});
        }
        std::vector<std::uint8_t>& table = batches.back().table.bytes;
        table.push_back(bytes.size());
        table.insert(table.end(), bytes.begin(), bytes.end());
        batches.back().names.push_back(entry.name);
    }
    return batches;
}

}  // namespace

LinkedTest prepare_cpu_test(TestContext& context) {
    const emu::CpuType cpu = context.profile().cpu;
    const std::uint16_t area = take_area(context.free);
    const keylink::BoardProgram harness = context.place_program(
        keylink::program_source("cpu"),
        {{"AREA", area}, {"NOPCODE", emu::opcodes_named(cpu, "NOP")[0].code}});
    const bool has_direct_page = cpu == emu::CpuType::m6809 || area < 0x100;
    const std::vector<Entry> entries = cpu_entries(cpu, has_direct_page);
    std::vector<Batch> batches =
        make_batches(entries, context.link_code(), harness, context.take_place(bytes_in_table));
    context.dry_run.load(harness.code);
    for (Batch& batch : batches) {
        batch.signatures = batch.run(context.dry_run, harness.code.address);
    }
    context.not_tested.push_back(
        {"the CPU's software interrupts and waits, beyond what the exercises use",
         "they enter the monitor, or need an interrupt"});
    if (!has_direct_page) {
        context.not_tested.push_back(
            {"the CPU's direct addressing", "the board has no RAM in its first page"});
    }
    return [=, code = harness.code, count = entries.size()](LinkedBoard& board) {
        board.load(code);
        std::vector<std::uint8_t> readings;
        for (const Batch& batch : batches) {
            const std::vector<std::uint8_t> signatures = batch.run(board, code.address);
            readings.insert(readings.end(), signatures.begin(), signatures.end());
            const auto wrong = std::ranges::mismatch(batch.signatures, signatures).in1;
            if (wrong != batch.signatures.end()) {
                return failed("the results first differ from the reference's at " +
                                  batch.names.at(wrong - batch.signatures.begin()),
                              readings);
            }
        }
        return passed(fmt::format("{} forms of instruction give the reference's results", count),
                      readings);
    };
}

}  // namespace kitrig::validation
