#pragma once

#include <string>

namespace kitrig::inline model {

// What a capture says of the PROM that its run was judged against. Most say nothing.
struct RecordedRom {
    std::string sha256;
    bool is_of_first_release = false;  // kitrig 0.1.0, which stated no checksum
};

}  // namespace kitrig::inline model
