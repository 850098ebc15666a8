#pragma once

#include <array>
#include <set>

#include "host/checks/regress/typed_board.hpp"

namespace kitrig::regress {

constexpr std::size_t old_side = 0;
constexpr std::size_t new_side = 1;
constexpr std::array<std::size_t, 2> both_sides = {old_side, new_side};

// Effort is counted, never timed, so that a result does not depend on the machine or its load.
// The unit is one read by an emulated CPU.
using Work = std::int64_t;

// An instruction that reads only the user's memory reads the PROM only when the user points there.
enum class ReadKind : std::uint8_t { unknown, reads_user_memory, reads_tables };

// What all copies of a BoardPair share.
struct SearchState {
    const BoardLayout& layout;
    std::array<Prom, 2> proms;
    Work& work;
    std::vector<bool>& reached;             // for each byte of the new PROM
    std::array<KeyActivity, 2> activities;  // of the latest key
    // Where programs may enter the PROM: wherever the scenarios do.
    std::set<std::uint16_t> entries;
    // For each side and offset, what the instruction there reads in the scenarios.
    std::array<std::vector<ReadKind>, 2> read_kinds;
    bool is_learning = true;
};

// How a difference came about. Equal symptoms with the same code are taken for one fault.
struct Signature {
    std::uint64_t symptom = 0;
    // For each side, the PROM's instructions that acted on the key at fault, in order of first use.
    std::array<std::vector<std::uint16_t>, 2> code;
};

// Both PROMs, given the same keys. It is a value: a copy is a snapshot.
class BoardPair {
public:
    explicit BoardPair(SearchState& state);

    void press(KeyIndex key);

    // The latest key left two displays that differ for a reason other than the PROMs' mere bytes.
    bool differs() const { return differs_; }
    // Further keys would show only consequences, or the bytes of the PROMs.
    bool is_dead_end() const { return is_dead_end_; }
    // A CPU has left the code that it was given.
    bool has_crashed() const { return has_crashed_[old_side] || has_crashed_[new_side]; }
    // Every key before the latest took both boards equally long.
    bool was_in_step() const { return was_in_step_; }
    // The first byte of the user's RAM that the boards hold differently.
    std::optional<std::uint16_t> differing_user_byte() const;

    const TypedBoard& side(std::size_t which) const { return boards_.at(which); }
    // Only until another BoardPair of the same search is used.
    Signature signature() const;

private:
    void judge(KeyIndex key, std::optional<std::uint16_t> shown_before);
    void follow(std::size_t which);
    bool is_unknown_entry(std::uint16_t address);
    bool is_changed_prom_byte(std::uint16_t address) const;
    bool is_aimed_by_user(std::size_t which, std::uint16_t instruction, std::uint16_t address);
    bool looks_into_prom() const;
    bool shows_work_ram() const;
    void note_user_ram();
    Signature signature_of_key() const;

    SearchState* state_;
    std::array<TypedBoard, 2> boards_;
    KeyIndex latest_;
    std::array<bool, 2> has_crashed_{};
    // Addresses in the PROM that the keys have put on the display. To run one is no use of the
    // monitor.
    std::set<std::uint16_t> named_in_prom_;
    std::set<std::uint16_t> edited_in_work_ram_;
    std::optional<Signature> ram_difference_;  // of the key since which the user's RAM has differed
    bool shows_private_byte_ = false;
    bool was_in_step_ = true;
    bool differs_ = false;
    bool is_dead_end_ = false;
};

constexpr std::uint64_t mixed(std::uint64_t hash, std::uint64_t value) {
    hash = ((hash + 1) * 0xBF58476D1CE4E5B9 + value) * 0x9E3779B97F4A7C15;
    return hash ^ hash >> 29;
}

}  // namespace kitrig::regress
