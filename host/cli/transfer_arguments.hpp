#pragma once

#include "host/cli/command.hpp"
#include "host/drive/keylink/transfer.hpp"

namespace kitrig::cli {

// What load and dump share.
inline Argument scratch_argument(keylink::TransferOptions& options) {
    return {"--scratch",
            {&options.scratch, hex_address()},
            "HEX",
            "Where in RAM the link may live (default: at the top, clear of the data)"};
}

}  // namespace kitrig::cli
