#include "host/checks/regress/difference.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "emu/assembler/disassembler.hpp"
#include "host/drive/press_keys.hpp"
#include "host/sim/model_probe.hpp"

namespace kitrig::regress {
namespace {

// It has a step for each action but the waits, and passes if all were made.
Check transcribe(const Reference& reference, const std::vector<KeyAction>& actions) {
    const auto probe = sim::make_ideal_probe({reference.profile, reference.rom});
    return drive::press_keys(*probe, reference, actions, false, {});
}

std::string result_text(const Check& transcript, const Profile& profile) {
    if (transcript.verdict != Verdict::pass) {
        return "stops at an undefined opcode";
    }
    const Display& display = transcript.steps.back().observed;
    return fmt::format("{} ({})", glyph_text(display, profile.display_words),
                       segments_text(display));
}

emu::Instruction instruction_at(const emu::Board& board, std::uint16_t address,
                                const emu::Labels& labels) {
    std::array<std::uint8_t, emu::longest_instruction_bytes> bytes{};
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        bytes[index] = board.peek(address + index);
    }
    return emu::decode_instruction(board.spec().cpu, bytes, address, labels);
}

// Without labels, a routine starts wherever a call, a far branch or a vector led.
std::string routine_name(const emu::Board& board, const std::vector<emu::BusRead>& reads,
                         std::uint16_t address) {
    // Chosen, not derived. It affects only the name in the report.
    constexpr int longest_local_branch = 48;
    const auto enters = [&](std::uint16_t from, std::uint16_t to) {
        const std::string name = instruction_at(board, from, {}).mnemonic;
        const bool is_return = name.starts_with("RT") || name.starts_with("PUL");
        return name.ends_with("SR") ? name != "LSR" && name != "ASR"
                                    : !is_return && std::abs(to - from) > longest_local_branch;
    };
    std::uint16_t start = 0;
    std::uint16_t previous = 0;
    std::uint16_t last_read = 0xFFFF;
    for (const emu::BusRead& read : reads) {
        if (read.is_opcode && read.address > start && read.address <= address &&
            (is_vector(last_read) || enters(previous, read.address))) {
            start = read.address;
        }
        previous = read.is_opcode ? read.address : previous;
        last_read = read.address;
    }
    return start == 0 ? "" : fmt::format("the routine at {:04X}", start);
}

}  // namespace

const std::vector<std::string>& aspect_names() {
    static const std::vector<std::string> names = {"display", "key-rate", "response", "frame",
                                                   "slot"};
    return names;
}

emu::Cycle cycles_of(Aspect aspect, const ScanTiming& scan_timing) {
    switch (aspect) {
        case Aspect::response: return scan_timing.response;
        case Aspect::frame: return scan_timing.frame;
        case Aspect::slot: return scan_timing.slot;
        default: return 0;
    }
}

bool is_slight_change(emu::Cycle before, emu::Cycle after) {
    return static_cast<double>(std::abs(after - before)) <=
           lockstep::Lockstep::clock_tolerance * static_cast<double>(before);
}

Revisions::Revisions(const BoardLayout& layout, Reference old_one, Reference new_one)
    : layout_(layout), references_{std::move(old_one), std::move(new_one)} {}

std::optional<Example> Revisions::compare(Aspect aspect, const Keys& keys) const {
    const Profile& profile = *layout_.profile;
    Example example{aspect, keys};
    if (aspect == Aspect::display || aspect == Aspect::key_rate) {
        const auto actions = parse_keys(layout_.alphabet.text(keys), profile);
        const Check before = transcribe(references_[old_side], actions);
        const Check after = transcribe(references_[new_side], actions);
        example.results = {result_text(before, profile), result_text(after, profile)};
        for (std::size_t index = 0; index < std::min(before.steps.size(), after.steps.size());
             ++index) {
            example.steps.push_back(before.steps[index]);
            example.steps.back().observed = after.steps[index].observed;
        }
    } else {
        std::array<emu::Cycle, 2> cycles{};
        for (const std::size_t side : both_sides) {
            cycles[side] = cycles_of(
                aspect,
                typed(layout_, references_[side].rom, keys, profile.key_timing).scan_timing());
            example.results[side] = fmt::format("{} cycles", cycles[side]);
        }
        if (cycles[old_side] == 0 || cycles[new_side] == 0) {
            return std::nullopt;
        }
        example.is_slight = is_slight_change(cycles[old_side], cycles[new_side]);
    }
    if (example.results[old_side] == example.results[new_side]) {
        return std::nullopt;
    }
    return example;
}

std::string Revisions::routine_at(std::size_t side, const Keys& keys,
                                  std::span<const Hunk> bytes) const {
    const Reference& reference = references_.at(side);
    KeyActivity activity;
    TypedBoard board(layout_, reference.rom, activity, layout_.profile->key_timing);
    std::vector<emu::BusRead> reads = activity.reads;
    for (const KeyIndex key : keys) {
        board.press(key, activity);
        reads.insert(reads.end(), activity.reads.begin(), activity.reads.end());
    }
    std::optional<std::uint16_t> instruction;
    for (const emu::BusRead& read : reads) {
        instruction = read.is_opcode ? read.address : instruction;
        const auto is_read = [&](const Hunk& hunk) {
            return hunk.contains(layout_.offset(read.address));
        };
        if (layout_.area(read.address) != Area::prom || std::ranges::none_of(bytes, is_read)) {
            continue;
        }
        if (!instruction || is_vector(read.address)) {
            return fmt::format("the vector at {:04X}", read.address & ~1);
        }
        std::string name = emu::place_name(*reference.labels, *instruction);
        if (name.empty()) {
            name = routine_name(board.board(), reads, *instruction);
        }
        return fmt::format("{}{}{:04X} {}", name, name.empty() ? "" : ": ", *instruction,
                           instruction_at(board.board(), *instruction, *reference.labels).text());
    }
    return "";
}

std::optional<Aspect> classify(const SearchState& state, const Keys& keys) {
    const KeyTiming usual = state.layout.profile->key_timing;
    const auto result = [&](std::size_t side, const KeyTiming& timing) {
        return typed(state.layout, state.proms[side], keys, timing).result();
    };
    const auto is_steady = [&](std::size_t side) {
        const KeyResult first = result(side, usual);
        // Within an instruction, within a loop and within a slot.
        constexpr std::array<emu::Cycle, 4> delays = {1, 3, 58, 1009};
        return std::all_of(delays.begin(), delays.end(), [&](emu::Cycle delay) {
            return result(side, {usual.hold + delay, usual.gap + 2 * delay}) == first;
        });
    };
    if (!is_steady(old_side) && !is_steady(new_side)) {
        return std::nullopt;
    }
    const KeyTiming slow{8 * usual.hold, 8 * usual.gap};
    return result(old_side, slow) == result(new_side, slow) ? Aspect::key_rate : Aspect::display;
}

}  // namespace kitrig::regress
