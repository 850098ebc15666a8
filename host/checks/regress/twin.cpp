#include "host/checks/regress/twin.hpp"

#include <algorithm>
#include <cstring>

namespace kitrig::regress {
namespace {

constexpr Work work_of_a_press = 400;
constexpr Work work_of_an_edge = 8;
constexpr std::uint16_t first_vector = 0xFFF0;
constexpr std::size_t address_digits = 4;

// The digits from `from` to `to`, if all are hexadecimal.
std::optional<std::uint16_t> shown_number(const Display& display, std::size_t from,
                                          std::size_t to) {
    constexpr std::string_view glyphs = "0123456789AbCdEF";
    if (to > display.size() || from >= to) {
        return std::nullopt;
    }
    const std::string text = glyph_text(display);
    unsigned number = 0;
    for (std::size_t digit = from; digit < to; ++digit) {
        const std::size_t value = glyphs.find(text[digit]);
        if (value == std::string_view::npos) {
            return std::nullopt;
        }
        number = number << 4 | value;
    }
    return number;
}

std::optional<std::uint16_t> shown_address(const TypedBoard& board) {
    return shown_number(board.sight().display, 0, address_digits);
}

bool shows_byte(const TypedBoard& board) {
    const Display& display = board.sight().display;
    return shown_number(display, address_digits, display.size()).has_value();
}

// The display without its numbers.
std::uint64_t shape_of(const TypedBoard& board, bool with_tag) {
    const Display& display = board.sight().display;
    std::uint64_t hash = display.size();
    for (std::size_t digit = 0; digit < display.size(); ++digit) {
        const bool is_masked = digit < address_digits
                                   ? shown_number(display, digit, digit + 1).has_value()
                                   : !with_tag || shows_byte(board);
        hash = mixed(hash, is_masked ? 0xFF : display[digit]);
    }
    return hash;
}

bool holds(const std::vector<std::uint16_t>& addresses, std::uint16_t address) {
    return std::find(addresses.begin(), addresses.end(), address) != addresses.end();
}

bool is_operand(std::uint16_t instruction, std::uint16_t address) {
    return address > instruction && address - instruction < 5;
}

bool is_dark(const TypedBoard& board) {
    const Display& display = board.sight().display;
    return std::all_of(display.begin(), display.end(), [](std::uint8_t lit) { return lit == 0; });
}

TypedBoard started(Arena& arena, std::size_t which) {
    arena.habits.at(which).resize(arena.proms.at(which).size());
    return {arena.terrain, arena.proms.at(which), arena.traces.at(which),
            arena.terrain.profile->key_timing};
}

}  // namespace

Twin::Twin(Arena& arena)
    : arena_(&arena),
      boards_{started(arena, old_side), started(arena, new_side)},
      latest_(arena.terrain.alphabet.reset()) {
    judge(latest_, std::nullopt);
}

void Twin::press(Stroke stroke) {
    const auto shown_before = shown_address(boards_[old_side]);
    was_in_step_ = was_in_step_ && boards_[old_side].pace() == boards_[new_side].pace();
    for (const std::size_t which : both_sides) {
        boards_[which].press(stroke, arena_->traces[which]);
    }
    latest_ = stroke;
    judge(stroke, shown_before);
}

void Twin::judge(Stroke stroke, std::optional<std::uint16_t> shown_before) {
    const Terrain& terrain = arena_->terrain;
    const auto shown = shown_address(boards_[old_side]);
    const bool is_digit = terrain.alphabet.is_digit(stroke);
    for (const auto& address : {shown_before, shown}) {
        if (address && !is_digit && terrain.area(*address) == Area::prom &&
            !holds(named_in_prom_, *address)) {
            named_in_prom_.push_back(*address);
        }
    }
    if (is_digit && shown && shown == shown_before && terrain.area(*shown) == Area::work_ram) {
        edited_in_work_ram_.push_back(*shown);
    }
    for (const KeyTrace& trace : arena_->traces) {
        arena_->work += work_of_a_press + static_cast<Work>(trace.reads.size()) +
                        work_of_an_edge * static_cast<Work>(trace.edges.size());
    }

    differs_ = false;
    is_spent_ = looks_into_prom() || (is_digit && shows_private_byte_);
    for (const std::size_t which : both_sides) {
        if (!is_spent_) {
            follow(which);
        }
    }
    is_spent_ = is_spent_ || (is_astray_[old_side] && is_astray_[new_side]);
    if (is_spent_) {
        return;
    }
    note_user_ram();
    const bool is_unequal = boards_[old_side].sight() != boards_[new_side].sight();
    shows_private_byte_ = is_unequal && shows_work_ram();
    differs_ = is_unequal && !shows_private_byte_ && !terrain.alphabet.is_wait(stroke);
    // A reworded message need not hide what comes after it.
    const bool are_messages = !shown && !shown_address(boards_[new_side]);
    is_spent_ = (differs_ && (!are_messages || is_digit || is_astray())) ||
                boards_[old_side].sight().stopped_at || boards_[new_side].sight().stopped_at;
}

// Notes the bytes that were reached, and whether the CPU went astray or the user read a changed
// byte.
void Twin::follow(std::size_t which) {
    const Terrain& terrain = arena_->terrain;
    std::optional<std::uint16_t> instruction;
    bool runs_in_ram = false;
    unsigned typed_word = 0;  // the last two bytes that the instruction took from the user
    for (const emu::BusRead& read : arena_->traces[which].reads) {
        const Area area = terrain.area(read.address);
        bool is_users = runs_in_ram && read.address < first_vector;
        if (read.is_opcode && !is_astray_[which]) {
            const bool is_entry = runs_in_ram || typed_word == read.address;
            // Zero is what RAM holds where nothing was typed.
            is_astray_[which] = area == Area::prom ? (is_entry && is_bad_entry(read.address)) ||
                                                         holds(named_in_prom_, read.address)
                                                   : area == Area::other || read.data == 0;
            instruction = read.address;
            runs_in_ram = area != Area::prom;
            is_users = false;
            typed_word = 0;
        } else if (read.address >= first_vector && runs_in_ram) {
            runs_in_ram = false;
        } else if (instruction && !is_operand(*instruction, read.address)) {
            is_users = is_users || is_aimed_by_user(which, *instruction, read.address);
        }
        if (is_astray_[which]) {
            return;
        }
        if (is_users) {
            typed_word = (typed_word << 8 | read.data) & 0xFFFF;
        }
        const std::uint16_t offset = terrain.offset(read.address);
        if (area == Area::prom && is_users &&
            arena_->proms[old_side][offset] != arena_->proms[new_side][offset]) {
            is_spent_ = true;
            return;
        }
        if (area == Area::prom && which == new_side) {
            arena_->reached[offset] = true;
        }
    }
    is_astray_[which] = is_astray_[which] || boards_[which].sight().stopped_at;
}

bool Twin::is_aimed_by_user(std::size_t which, std::uint16_t instruction, std::uint16_t address) {
    const Terrain& terrain = arena_->terrain;
    const Area area = terrain.area(address);
    if (area == Area::work_ram || address >= first_vector || !terrain.knows_work_ram ||
        terrain.area(instruction) != Area::prom) {
        return false;
    }
    Habit& habit = arena_->habits[which][terrain.offset(instruction)];
    if (arena_->is_learning) {
        if (area == Area::prom && !holds(named_in_prom_, address)) {
            habit = Habit::reads_tables;
        } else if (area == Area::user_ram && habit == Habit::unknown) {
            habit = Habit::reads_user_memory;
        }
    }
    return area != Area::prom || habit == Habit::reads_user_memory;
}

bool Twin::is_bad_entry(std::uint16_t address) {
    if (arena_->is_learning) {
        arena_->entries.insert(address);
    }
    return !arena_->entries.contains(address);
}

// Whether the keys ran the PROM from an address of their choice, or had a changed byte shown or
// copied. The instruction that shows or copies is the one that reads an address that they named.
bool Twin::looks_into_prom() const {
    if (named_in_prom_.empty()) {
        return false;
    }
    const Terrain& terrain = arena_->terrain;
    std::vector<std::uint16_t> named_readers;
    std::vector<std::uint16_t> change_readers;
    std::uint16_t instruction = 0;
    for (const emu::BusRead& read : arena_->traces[old_side].reads) {
        instruction = read.is_opcode ? read.address : instruction;
        if (terrain.area(read.address) != Area::prom || is_operand(instruction, read.address)) {
            continue;
        }
        if (holds(named_in_prom_, read.address)) {
            if (read.is_opcode) {
                return true;
            }
            named_readers.push_back(instruction);
        }
        if (!read.is_opcode && read.data != arena_->proms[new_side][terrain.offset(read.address)]) {
            change_readers.push_back(instruction);
        }
    }
    return std::any_of(named_readers.begin(), named_readers.end(),
                       [&](std::uint16_t reader) { return holds(change_readers, reader); });
}

// Each monitor lays out its variables and its stack as it likes.
bool Twin::shows_work_ram() const {
    const auto address = shown_address(boards_[old_side]);
    return address && address == shown_address(boards_[new_side]) &&
           arena_->terrain.area(*address) == Area::work_ram && shows_byte(boards_[old_side]) &&
           shows_byte(boards_[new_side]) && !holds(edited_in_work_ram_, *address);
}

std::optional<std::uint16_t> Twin::differing_user_byte() const {
    for (const emu::AddressRange& range : arena_->terrain.user_ram) {
        const auto first = boards_[old_side].board().ram().subspan(range.first, range.size);
        const auto second = boards_[new_side].board().ram().subspan(range.first, range.size);
        if (std::memcmp(first.data(), second.data(), range.size) != 0) {
            const auto at = std::mismatch(first.begin(), first.end(), second.begin()).first;
            return arena_->terrain.profile->ram_address(range.first + (at - first.begin()));
        }
    }
    return std::nullopt;
}

void Twin::note_user_ram() {
    if (!differing_user_byte()) {
        ram_parting_.reset();
    } else if (!ram_parting_) {
        ram_parting_ = signature_of_key();
    }
}

Signature Twin::signature_of_key() const {
    const Terrain& terrain = arena_->terrain;
    Signature signature{terrain.alphabet.is_digit(latest_) ? 0 : mixed(1, latest_)};
    for (const std::size_t which : both_sides) {
        const KeyTrace& trace = arena_->traces[which];
        std::vector<bool> is_listed(arena_->proms[which].size());
        for (std::size_t index = trace.first_after_release; index < trace.reads.size(); ++index) {
            const emu::BusRead& read = trace.reads[index];
            if (read.is_opcode && terrain.area(read.address) == Area::prom &&
                !is_listed[terrain.offset(read.address)]) {
                is_listed[terrain.offset(read.address)] = true;
                signature.code[which].push_back(terrain.offset(read.address));
            }
        }
    }
    return signature;
}

Signature Twin::signature() const {
    const TypedBoard& first = boards_[old_side];
    const TypedBoard& second = boards_[new_side];
    const auto address = shown_address(first);
    const bool is_same_address = address && address == shown_address(second);
    if (ram_parting_ && is_same_address && !is_astray() &&
        first.board().peek(*address) != second.board().peek(*address)) {
        return *ram_parting_;
    }
    Signature signature = signature_of_key();
    const bool is_digit = arena_->terrain.alphabet.is_digit(latest_);
    if (is_astray() || is_dark(first) || is_dark(second)) {
        signature.symptom = mixed(2, is_astray_[old_side] || is_dark(first) ? old_side : new_side);
    } else {
        signature.symptom = mixed(mixed(shape_of(first, !is_digit), shape_of(second, !is_digit)),
                                  (is_same_address ? 2 : 0) + (is_digit ? 1 : 0));
    }
    return signature;
}

}  // namespace kitrig::regress
