#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

namespace kitrig::emu::inline base {

// A count of E cycles. Wall and probe time are std::chrono types, so the two cannot be mixed.
using Cycle = std::int64_t;
// The time of an event that is not coming.
constexpr Cycle never = std::numeric_limits<Cycle>::max();

constexpr bool has_bit(std::uint64_t bits, int bit) {
    return (bits >> bit & 1) != 0;
}

// The numbers of the bits that are set, lowest first.
inline std::vector<int> bits_in(std::uint64_t bits) {
    std::vector<int> numbers;
    for (; bits != 0; bits &= bits - 1) {
        numbers.push_back(std::countr_zero(bits));
    }
    return numbers;
}

// Levels of the lines that a probe senses, in three groups: seven in bits 0-6, eight in bits 8-15,
// and the auxiliary header in bits 16-23. Bit 7 is always 0.
using Lines = std::uint32_t;
constexpr int first_scan_line = 8;
constexpr int first_aux_line = 16;
constexpr int line_count = 24;
constexpr Lines segment_group = 0x00007F;
constexpr Lines scan_group = 0x00FF00;
constexpr Lines port_lines = segment_group | scan_group;
constexpr Lines aux_lines = 0xFF0000;

// A contact that a probe can close: the keypad matrix, then RESET, then spare contacts to ground.
using Contact = int;
constexpr int matrix_drive_lines = 6;
constexpr int matrix_return_lines = 4;
constexpr Contact reset_contact = matrix_drive_lines * matrix_return_lines;
constexpr Contact first_spare_contact = reset_contact + 1;
constexpr int spare_contacts = 12;
constexpr int contact_count = first_spare_contact + spare_contacts;

constexpr Contact matrix_contact(int drive_line, int return_line) {
    return drive_line * matrix_return_lines + return_line;
}

// Bit n is set while contact n is closed.
using Contacts = std::uint64_t;
constexpr Contacts contact_bit(Contact contact) {
    return Contacts{1} << contact;
}

// The sensed lines take these levels at the end of `cycle`.
struct Edge {
    Cycle cycle = 0;
    Lines lines = 0;

    bool operator==(const Edge&) const = default;
};

}  // namespace kitrig::emu::inline base
