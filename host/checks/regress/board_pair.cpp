#include "host/checks/regress/board_pair.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "emu/assembler/disassembler.hpp"

namespace kitrig::regress {
namespace {

// Rough costs against one read. They only keep the budget in proportion to the time that it takes.
constexpr Work work_of_a_press = 400;
constexpr Work work_of_an_edge = 8;

// The display without its numbers.
std::uint64_t shape_of(const TypedBoard& board, bool with_tag) {
    static const DisplayPattern hex_digit(".", 1);
    const Display& display = board.result().display;
    std::uint64_t hash = display.size();
    for (std::size_t digit = 0; digit < display.size(); ++digit) {
        const bool is_masked = digit < MemoryDisplay::address_digits
                                   ? hex_digit.fits({display[digit]})
                                   : !with_tag || board.shows_byte();
        hash = mixed(hash, is_masked ? 0xFF : display[digit]);
    }
    return hash;
}

bool is_operand(std::uint16_t instruction, std::uint16_t address) {
    return address > instruction &&
           std::cmp_less(address - instruction, emu::longest_instruction_bytes);
}

// RAM starts at zero here, so an opcode of zero in RAM is a byte that nobody typed.
bool runs_empty_memory(const BoardLayout& layout, const emu::BusRead& opcode) {
    const Area area = layout.area(opcode.address);
    return area == Area::other || (area != Area::prom && opcode.data == 0);
}

bool is_dark(const TypedBoard& board) {
    const Display& display = board.result().display;
    return std::all_of(display.begin(), display.end(), [](std::uint8_t lit) { return lit == 0; });
}

TypedBoard started(SearchState& state, std::size_t which) {
    state.read_kinds.at(which).resize(state.proms.at(which).size());
    return {state.layout, state.proms.at(which), state.activities.at(which),
            state.layout.profile->key_timing};
}

}  // namespace

BoardPair::BoardPair(SearchState& state)
    : state_(&state),
      boards_{started(state, old_side), started(state, new_side)},
      latest_(state.layout.alphabet.reset()) {
    judge(latest_, std::nullopt);
}

void BoardPair::press(KeyIndex key) {
    const auto shown_before = boards_[old_side].shown_address();
    was_in_step_ =
        was_in_step_ && boards_[old_side].scan_timing() == boards_[new_side].scan_timing();
    for (const std::size_t which : both_sides) {
        boards_[which].press(key, state_->activities[which]);
    }
    latest_ = key;
    judge(key, shown_before);
}

void BoardPair::judge(KeyIndex key, std::optional<std::uint16_t> shown_before) {
    const BoardLayout& layout = state_->layout;
    const auto shown = boards_[old_side].shown_address();
    const bool is_digit = layout.alphabet.is_digit(key);
    for (const auto& address : {shown_before, shown}) {
        if (address && !is_digit && layout.area(*address) == Area::prom) {
            named_in_prom_.insert(*address);
        }
    }
    if (is_digit && shown && shown == shown_before && layout.area(*shown) == Area::work_ram) {
        edited_in_work_ram_.insert(*shown);
    }
    for (const KeyActivity& activity : state_->activities) {
        state_->work += work_of_a_press + static_cast<Work>(activity.reads.size()) +
                        work_of_an_edge * static_cast<Work>(activity.edges.size());
    }

    differs_ = false;
    is_dead_end_ = looks_into_prom() || (is_digit && shows_private_byte_);
    for (const std::size_t which : both_sides) {
        if (!is_dead_end_) {
            follow(which);
        }
    }
    is_dead_end_ = is_dead_end_ || (has_crashed_[old_side] && has_crashed_[new_side]);
    if (is_dead_end_) {
        return;
    }
    note_user_ram();
    const bool is_unequal = boards_[old_side].result() != boards_[new_side].result();
    shows_private_byte_ = is_unequal && shows_work_ram();
    differs_ = is_unequal && !shows_private_byte_ && !layout.alphabet.is_wait(key);
    // A reworded message need not hide what comes after it.
    const bool are_messages = !shown && !boards_[new_side].shown_address();
    is_dead_end_ = (differs_ && (!are_messages || is_digit || has_crashed())) ||
                   boards_[old_side].result().stopped_at || boards_[new_side].result().stopped_at;
}

// Goes through the reads of the latest key. It notes the bytes of the PROM that were reached, and
// stops where the CPU crashes, or where the user's own program or address reads a changed byte.
void BoardPair::follow(std::size_t which) {
    if (has_crashed_[which]) {
        return;
    }
    const BoardLayout& layout = state_->layout;
    std::optional<std::uint16_t> instruction;
    bool runs_in_ram = false;
    unsigned users_word = 0;  // the last two bytes that the instruction read for the user
    for (const emu::BusRead& read : state_->activities[which].reads) {
        bool is_for_user = false;
        if (read.is_opcode) {
            const bool is_users_jump = runs_in_ram || users_word == read.address;
            if (runs_empty_memory(layout, read) ||
                (is_users_jump && is_unknown_entry(read.address)) ||
                named_in_prom_.contains(read.address)) {
                has_crashed_[which] = true;
                return;
            }
            instruction = read.address;
            runs_in_ram = layout.area(read.address) != Area::prom;
            users_word = 0;
        } else if (runs_in_ram) {
            runs_in_ram = !is_vector(read.address);
            is_for_user = runs_in_ram;
        }
        if (!read.is_opcode && instruction && !is_operand(*instruction, read.address)) {
            is_for_user = is_for_user || is_aimed_by_user(which, *instruction, read.address);
        }
        if (is_for_user) {
            users_word = (users_word << 8 | read.data) & 0xFFFF;
            if (is_changed_prom_byte(read.address)) {
                is_dead_end_ = true;
                return;
            }
        }
        if (which == new_side && layout.area(read.address) == Area::prom) {
            state_->reached[layout.offset(read.address)] = true;
        }
    }
    has_crashed_[which] = boards_[which].result().stopped_at.has_value();
}

bool BoardPair::is_changed_prom_byte(std::uint16_t address) const {
    const std::uint16_t offset = state_->layout.offset(address);
    return state_->layout.area(address) == Area::prom &&
           state_->proms[old_side][offset] != state_->proms[new_side][offset];
}

bool BoardPair::is_aimed_by_user(std::size_t which, std::uint16_t instruction,
                                 std::uint16_t address) {
    const BoardLayout& layout = state_->layout;
    const Area area = layout.area(address);
    if (area == Area::work_ram || is_vector(address) || !layout.knows_work_ram ||
        layout.area(instruction) != Area::prom) {
        return false;
    }
    ReadKind& kind = state_->read_kinds[which][layout.offset(instruction)];
    if (state_->is_learning) {
        if (area == Area::prom && !named_in_prom_.contains(address)) {
            kind = ReadKind::reads_tables;
        } else if (area == Area::user_ram && kind == ReadKind::unknown) {
            kind = ReadKind::reads_user_memory;
        }
    }
    return area != Area::prom || kind == ReadKind::reads_user_memory;
}

// A place in the PROM to which no scenario's program has jumped.
bool BoardPair::is_unknown_entry(std::uint16_t address) {
    if (state_->layout.area(address) != Area::prom) {
        return false;
    }
    if (state_->is_learning) {
        state_->entries.insert(address);
    }
    return !state_->entries.contains(address);
}

// Whether the keys ran the PROM from an address of their choice, or had a changed byte shown or
// copied. The instruction that shows or copies is the one that reads an address that they named.
bool BoardPair::looks_into_prom() const {
    if (named_in_prom_.empty()) {
        return false;
    }
    const BoardLayout& layout = state_->layout;
    std::vector<std::uint16_t> named_readers;
    std::set<std::uint16_t> change_readers;
    std::uint16_t instruction = 0;
    for (const emu::BusRead& read : state_->activities[old_side].reads) {
        instruction = read.is_opcode ? read.address : instruction;
        if (layout.area(read.address) != Area::prom || is_operand(instruction, read.address)) {
            continue;
        }
        if (named_in_prom_.contains(read.address)) {
            if (read.is_opcode) {
                return true;
            }
            named_readers.push_back(instruction);
        }
        if (!read.is_opcode && read.data != state_->proms[new_side][layout.offset(read.address)]) {
            change_readers.insert(instruction);
        }
    }
    return std::any_of(named_readers.begin(), named_readers.end(),
                       [&](std::uint16_t reader) { return change_readers.contains(reader); });
}

// Each monitor lays out its variables and its stack as it likes.
bool BoardPair::shows_work_ram() const {
    const auto address = boards_[old_side].shown_address();
    return address && address == boards_[new_side].shown_address() &&
           state_->layout.area(*address) == Area::work_ram && boards_[old_side].shows_byte() &&
           boards_[new_side].shows_byte() && !edited_in_work_ram_.contains(*address);
}

std::optional<std::uint16_t> BoardPair::differing_user_byte() const {
    for (const emu::AddressRange& range : state_->layout.user_ram) {
        const auto first = boards_[old_side].board().ram().subspan(range.first, range.size);
        const auto second = boards_[new_side].board().ram().subspan(range.first, range.size);
        if (std::memcmp(first.data(), second.data(), range.size) != 0) {
            const auto at = std::mismatch(first.begin(), first.end(), second.begin()).first;
            return state_->layout.profile->ram_address(range.first + (at - first.begin()));
        }
    }
    return std::nullopt;
}

void BoardPair::note_user_ram() {
    if (!differing_user_byte()) {
        ram_difference_.reset();
    } else if (!ram_difference_) {
        ram_difference_ = signature_of_key();
    }
}

Signature BoardPair::signature_of_key() const {
    const BoardLayout& layout = state_->layout;
    Signature signature{layout.alphabet.is_digit(latest_) ? 0 : mixed(1, latest_)};
    for (const std::size_t which : both_sides) {
        const KeyActivity& activity = state_->activities[which];
        std::vector<bool> is_listed(state_->proms[which].size());
        for (std::size_t index = activity.first_after_release; index < activity.reads.size();
             ++index) {
            const emu::BusRead& read = activity.reads[index];
            if (read.is_opcode && layout.area(read.address) == Area::prom &&
                !is_listed[layout.offset(read.address)]) {
                is_listed[layout.offset(read.address)] = true;
                signature.code[which].push_back(layout.offset(read.address));
            }
        }
    }
    return signature;
}

Signature BoardPair::signature() const {
    const TypedBoard& first = boards_[old_side];
    const TypedBoard& second = boards_[new_side];
    const auto address = first.shown_address();
    const bool is_same_address = address && address == second.shown_address();
    if (ram_difference_ && is_same_address && !has_crashed() &&
        first.board().peek(*address) != second.board().peek(*address)) {
        return *ram_difference_;
    }
    Signature signature = signature_of_key();
    const bool is_digit = state_->layout.alphabet.is_digit(latest_);
    if (has_crashed() || is_dark(first) || is_dark(second)) {
        signature.symptom =
            mixed(2, has_crashed_[old_side] || is_dark(first) ? old_side : new_side);
    } else {
        signature.symptom = mixed(mixed(shape_of(first, !is_digit), shape_of(second, !is_digit)),
                                  (is_same_address ? 2 : 0) + (is_digit ? 1 : 0));
    }
    return signature;
}

}  // namespace kitrig::regress
