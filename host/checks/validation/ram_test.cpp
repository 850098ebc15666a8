#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "host/checks/validation/part.hpp"

// A march finds an alias or a coupling only if it covers both cells, and it cannot cover the link
// or itself. So it runs three times, from places that share no byte: any two cells are then both
// free in one of the runs.

namespace kitrig::validation {
namespace {

constexpr int failures_in_half_march = 8;
constexpr std::size_t failure_size = 4;
constexpr int mixed_backgrounds = 3;
constexpr emu::Cycle half_march_cycles_a_byte = 240;

// From the resident code to its stack. The loader is of no use once it has run.
emu::AddressRange live_part(const keylink::LinkCode& link) {
    const emu::AddressRange all = link.footprint();
    return {link.resident().address, all.first + all.size - link.resident().address};
}

std::vector<std::uint8_t> march_table(keylink::AddressSet ranges, bool is_downwards) {
    if (is_downwards) {
        std::reverse(ranges.begin(), ranges.end());
    }
    std::vector<std::uint8_t> table;
    for (const emu::AddressRange range : ranges) {
        const std::uint32_t after = range.first + range.size;
        for (const std::uint32_t word :
             {is_downwards ? after - 1 : range.first, is_downwards ? range.first - 1U : after}) {
            table.push_back(word >> 8);
            table.push_back(word);
        }
    }
    return table;
}

// The march for one place of the link.
struct MarchRun {
    std::shared_ptr<const keylink::LinkCode> link;
    keylink::BoardProgram program;  // its code ends with the table upwards and the table downwards
    emu::AddressRange own;
    emu::AddressRange tables;
    keylink::AddressSet tested;

    emu::AddressRange table(bool is_downwards) const {
        const std::uint32_t size = tables.size / 2;
        return {static_cast<std::uint16_t>(tables.first + (is_downwards ? size : 0)), size};
    }
};

// The tables depend on the room that the program takes, so each size is tried.
std::optional<MarchRun> fit_march(const keylink::AddressSet& ram,
                                  const std::shared_ptr<const keylink::LinkCode>& link,
                                  const keylink::AddressSet& free) {
    for (const emu::AddressRange room : free) {
        keylink::BoardProgram program = link->assemble(keylink::program_source("march"), room.first,
                                                       {{"MOSTFAILURES", failures_in_half_march}});
        std::vector<std::uint8_t>& bytes = program.code.bytes;
        const auto code_size = static_cast<std::uint32_t>(bytes.size());
        for (emu::AddressRange own{room.first, code_size}; own.size <= room.size; ++own.size) {
            const keylink::AddressSet tested =
                keylink::without(ram, keylink::address_set({live_part(*link), own}));
            const std::vector<std::uint8_t> up = march_table(tested, false);
            const std::vector<std::uint8_t> down = march_table(tested, true);
            const emu::AddressRange tables{static_cast<std::uint16_t>(own.first + code_size),
                                           static_cast<std::uint32_t>(up.size() + down.size())};
            if (code_size + tables.size <= own.size) {
                bytes.insert(bytes.end(), up.begin(), up.end());
                bytes.insert(bytes.end(), down.begin(), down.end());
                return MarchRun{link, program, own, tables, tested};
            }
        }
    }
    return std::nullopt;
}

std::vector<MarchRun> plan_march_runs(
    const keylink::AddressSet& ram,
    const std::vector<std::shared_ptr<const keylink::LinkCode>>& links) {
    keylink::AddressSet beside_links = ram;
    for (const auto& link : links) {
        beside_links = keylink::without(beside_links, {live_part(*link)});
    }
    std::vector<MarchRun> runs;
    keylink::AddressSet taken;
    for (const auto& link : links) {
        std::optional<MarchRun> run = fit_march(ram, link, keylink::without(beside_links, taken));
        if (!run) {
            run = fit_march(ram, link,
                            keylink::without(keylink::without(ram, taken), {live_part(*link)}));
        }
        if (!run) {
            throw Untestable("its program does not fit in the board's RAM");
        }
        taken = keylink::joined_sets(taken, {run->own});
        runs.push_back(*run);
    }
    return runs;
}

// Where RAM is too small for three separate places.
keylink::AddressSet tested_only_once(const keylink::AddressSet& ram,
                                     const std::vector<MarchRun>& runs) {
    keylink::AddressSet once;
    keylink::AddressSet twice;
    for (const MarchRun& run : runs) {
        twice = keylink::joined_sets(twice, keylink::common(once, run.tested));
        once = keylink::joined_sets(once, run.tested);
    }
    return keylink::without(ram, twice);
}

// A bad cell among those that the program changes would make it blame sound ones.
void check_changed_cells(const MarchRun& run, LinkedBoard& board) {
    const std::uint16_t step = run.program.symbols.at("STEP");
    for (const std::uint8_t value : {0x00, 0xFF}) {
        board.load({step, std::vector(run.tables.first - step, value)});
    }
}

void call_march(const MarchRun& run, const std::string& entry, emu::AddressRange table,
                LinkedBoard& board) {
    const int halves = entry == "MIXED" ? mixed_backgrounds : 1;
    const std::vector<std::uint8_t> bytes =
        board.link
            .call({static_cast<std::uint16_t>(run.program.symbols.at(entry)), table,
                   halves * half_march_cycles_a_byte * keylink::size_of(run.tested),
                   failure_size * failures_in_half_march * halves})
            .bytes;
    for (std::size_t at = 0; at + failure_size <= bytes.size(); at += failure_size) {
        board.observations.ram.push_back(
            {static_cast<std::uint16_t>(bytes[at] << 8 | bytes[at + 1]), bytes[at + 2],
             bytes[at + 3]});
    }
}

// The mixed backgrounds are for the bits within one byte, so each byte needs them only once.
void march_with(const MarchRun& run, const keylink::AddressSet& unmixed, LinkedBoard& board) {
    board.load(run.program.code);
    call_march(run, "UP", run.table(false), board);
    call_march(run, "DOWN", run.table(true), board);
    const keylink::AddressSet due = keylink::common(unmixed, run.tested);
    if (due.empty() || !board.observations.ram.empty()) {
        return;
    }
    emu::AddressRange table = run.table(false);
    const emu::MemoryBlock shorter{table.first, march_table(due, false)};
    if (keylink::size_of(due) < keylink::size_of(run.tested) &&
        shorter.bytes.size() <= run.tables.size) {
        board.load(shorter);
        table = shorter.range();
    }
    call_march(run, "MIXED", table, board);
}

bool writing_changes(const keylink::AddressSet& written, const keylink::AddressSet& watched,
                     keylink::FastLink& link) {
    const auto after_writing = [&](std::uint8_t value) {
        for (const emu::AddressRange range : written) {
            link.write({range.first, std::vector(range.size, value)});
        }
        std::vector<std::vector<std::uint8_t>> seen;
        for (const emu::AddressRange range : watched) {
            seen.push_back(link.read(range));
        }
        return seen;
    };
    const auto after_zeros = after_writing(0x00);
    return after_writing(0xFF) != after_zeros;
}

// A run that covers an alias of its own bytes ends the link, and names no cell. So if the link is
// not at its first place, that place may have an alias in either of the others, and the run that
// is clear of both cells goes first.
std::vector<MarchRun> in_safe_order(std::vector<MarchRun> runs, keylink::FastLink& link) {
    const auto is_here = [&](const MarchRun& run) { return run.link.get() == &link.code(); };
    if (is_here(runs.front())) {
        return runs;
    }
    const keylink::AddressSet first_tested = runs.front().tested;
    std::stable_partition(runs.begin(), runs.end(), is_here);
    const keylink::AddressSet last_place =
        keylink::without(runs.front().tested, runs.back().tested);
    const keylink::AddressSet first_place =
        keylink::without(keylink::without(runs.front().tested, first_tested), last_place);
    if (!writing_changes(last_place, first_place, link)) {
        std::rotate(runs.begin(), runs.end() - 1, runs.end());
    }
    return runs;
}

// Names each cell once.
std::string ram_failure_text(const std::vector<keylink::ByteDifference>& failures) {
    std::vector<keylink::ByteDifference> cells;
    for (const keylink::ByteDifference& failure : failures) {
        if (std::ranges::count(cells, failure.address, &keylink::ByteDifference::address) == 0) {
            cells.push_back(failure);
        }
    }
    return (cells.size() > 1 ? "at least " : "") + keylink::differences_text(cells);
}

}  // namespace

LinkedTest prepare_ram_test(const Profile& profile,
                            const std::vector<std::shared_ptr<const keylink::LinkCode>>& places,
                            std::vector<NotTested>& not_tested) {
    const keylink::AddressSet ram = keylink::all_ram(profile);
    const std::vector<MarchRun> planned = plan_march_runs(ram, places);
    if (const keylink::AddressSet rare = tested_only_once(ram, planned); !rare.empty()) {
        not_tested.push_back(
            {"some aliases and couplings of the RAM at " + keylink::ranges_text(rare),
             "the board has too little RAM to move the test clear of every pair"});
    }
    return [=](LinkedBoard& board) {
        const std::vector<MarchRun> runs = in_safe_order(planned, board.link);
        check_changed_cells(runs.front(), board);
        keylink::AddressSet unmixed = ram;
        for (const MarchRun& run : runs) {
            if (board.observations.ram.empty() && run.link.get() != &board.link.code()) {
                board.observations.ram = board.link.move_to(run.link);
            }
            if (board.observations.ram.empty()) {
                march_with(run, unmixed, board);
            }
            unmixed = keylink::without(unmixed, run.tested);
        }
        if (!board.observations.ram.empty()) {
            return failed(ram_failure_text(board.observations.ram));
        }
        return passed(
            fmt::format("{} bytes pass March C- with four backgrounds", keylink::size_of(ram)));
    };
}

}  // namespace kitrig::validation
