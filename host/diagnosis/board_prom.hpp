#pragma once

#include <string>
#include <vector>

#include "host/drive/keylink/transfer.hpp"
#include "host/drive/session.hpp"

namespace kitrig::diagnosis {

// What messages about a board's PROM need to know of the command line.
struct PromAdvice {
    std::string rom;      // the name of the one that the board should hold
    std::string command;  // to run again, without --rom
    std::string options;  // that reach this board from dump, each after a space

    // "kitrig dump F800 FFFF -o prom.bin", with the options.
    std::string dump_command(const Profile& profile) const;
};

// What `--rom auto` finds in a board.
struct BoardProm {
    // Pass for a known good PROM, fail for one with bad bytes, and error for any other.
    Check check;
    std::string name = "(not read)";
    std::vector<std::uint8_t> bytes;  // empty if they could not be read
    std::vector<std::uint8_t> sound;  // what they should be; empty if that is not known
    std::vector<Suspect> suspects;
    std::vector<Fact> facts;
    Time board_time{0};
};

// Reads every byte, and caches a known PROM. The session's reference only stands in for the board's
// monitor: it is one more known PROM, and tells which launch to try first. Throws nothing.
BoardProm read_board_prom(drive::Session& session, const PromAdvice& advice,
                          const keylink::TransferOptions& options = {});

// Puts the PROM's name and facts in place of those that the report had.
void describe_prom(const BoardProm& prom, Report& report);
// The same for a PROM of which only the bytes are at hand.
void describe_prom(std::span<const std::uint8_t> rom, const std::string& name_if_unknown,
                   Report& report);

}  // namespace kitrig::diagnosis
