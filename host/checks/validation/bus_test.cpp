#include <fmt/format.h>

#include <array>
#include <bit>

#include "host/checks/validation/register_script.hpp"

namespace kitrig::validation {
namespace {

constexpr int address_lines = 16;
constexpr int first_decoded_line = 11;
constexpr int data_lines = 8;
// Three, so that a floating bus cannot follow them by chance.
constexpr std::array<std::uint8_t, 3> markers{0x5A, 0xC3, 0x2D};

// A cell, and an address line to change.
struct LineTrial {
    std::uint16_t cell;
    int line;

    std::uint16_t neighbour() const { return cell ^ 1U << line; }
    bool is_mirrored(const Profile& profile) const {
        return profile.ram_offset(neighbour()) == profile.ram_offset(cell);
    }
};

// Lines that are joined can show at only one of their levels, so a far RAM chip is used too.
std::vector<LineTrial> line_trials(const Profile& profile, std::uint16_t cell) {
    const std::uint16_t far_cell = keylink::all_ram(profile).front().first;
    const bool is_far = std::popcount<unsigned>(cell ^ far_cell) > 1 &&
                        profile.region_at(far_cell) != profile.region_at(cell);
    std::vector<LineTrial> trials;
    trials.reserve(2 * address_lines);
    for (int line = 0; line < address_lines; ++line) {
        trials.push_back({cell, line});
    }
    for (int line = 0; line < address_lines; ++line) {
        if (is_far && line >= first_decoded_line && ((cell ^ far_cell) >> line & 1) != 0) {
            trials.push_back({far_cell, line});
        }
    }
    return trials;
}

}  // namespace

// One cell takes each marker in turn. The address that differs from it in one line must not follow,
// unless the profile makes it a mirror. Only the cell is written, so a bus extension is safe.
LinkedTest prepare_bus_test(TestContext& context) {
    const Profile& profile = context.profile();
    const std::uint16_t cell = context.link_code().footprint().first - 1;
    const std::vector<LineTrial> trials = line_trials(profile, cell);
    context.free =
        keylink::without(context.free, keylink::address_set({{cell, 1}, {trials.back().cell, 1}}));
    RegisterScript script;
    for (const std::uint8_t marker : markers) {
        script.write(cell, marker);
        script.write(trials.back().cell, marker);
        for (const LineTrial& trial : trials) {
            script.read(trial.neighbour(), {});
        }
    }
    for (int line = 0; line < data_lines; ++line) {
        script.write(cell, 1U << line);
        script.read(cell, {});
    }
    return [=, program = script.assemble(context)](LinkedBoard& board) {
        const std::vector<std::uint8_t> bytes = program.run(board).bytes;
        std::vector<std::uint8_t> readings;
        std::vector<std::string> complaints;
        for (std::size_t index = 0; index < trials.size(); ++index) {
            const LineTrial& trial = trials[index];
            bool follows = true;
            for (std::size_t round = 0; round < markers.size(); ++round) {
                follows = follows && bytes[round * trials.size() + index] == markers[round];
            }
            readings.push_back(follows ? 1 : 0);
            if (follows != trial.is_mirrored(board.session.profile())) {
                complaints.push_back(fmt::format(
                    "{:04X} {} {:04X}, so A{} is {}", trial.neighbour(),
                    follows ? "repeats" : "does not repeat", trial.cell, trial.line,
                    follows ? "stuck, or not decoded (see 'ignores' in the profile)" : "decoded"));
            }
        }
        for (int line = 0; line < data_lines; ++line) {
            readings.push_back(bytes[markers.size() * trials.size() + line]);
            if (readings.back() != 1U << line) {
                complaints.push_back(
                    fmt::format("D{} alone reads back as {:02X}", line, readings.back()));
            }
        }
        if (!complaints.empty()) {
            return failed(fmt::format("{}", fmt::join(complaints, "; ")), readings);
        }
        return passed("each of A0-A15 and D0-D7 acts on its own", readings);
    };
}

}  // namespace kitrig::validation
