#pragma once

#include <optional>
#include <string>

#include "host/cli/board_arguments.hpp"
#include "host/drive/keylink/transfer.hpp"

namespace kitrig::cli {

// What load and dump share.
struct TransferArguments {
    std::optional<std::uint16_t> scratch;

    Argument scratch_argument() {
        return {"--scratch",
                {&scratch, hex_address()},
                "HEX",
                "Where in RAM the link may live (default: at the top, clear of the data)"};
    }

    keylink::TransferOptions options(const Profile& profile) const {
        keylink::TransferOptions chosen;
        chosen.scratch = scratch;
        keylink::check_scratch(profile, chosen);
        return chosen;
    }
};

}  // namespace kitrig::cli
