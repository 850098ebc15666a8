#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "emu/base/memory_image.hpp"
#include "host/model/profile.hpp"

namespace kitrig::inline model {

// The board as it should be.
struct Reference {
    std::shared_ptr<const Profile> profile;
    std::vector<std::uint8_t> rom;
    bool skip_loops = true;
    emu::Lines judged_aux_lines = 0;  // those that are wired to the board and being sampled
    std::shared_ptr<const emu::Labels> labels = std::make_shared<const emu::Labels>();
    emu::MemoryImage known_ram;     // what has been loaded; the rest of RAM is unknown
    bool faces_real_board = false;  // whose ADC and tape it cannot predict
};

}  // namespace kitrig::inline model
