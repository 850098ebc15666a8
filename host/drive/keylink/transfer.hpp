#pragma once

#include <optional>

#include "emu/base/memory_image.hpp"
#include "host/drive/keylink/address_set.hpp"
#include "host/drive/session.hpp"

namespace kitrig::keylink {

// Keys this much slower reach a board whose clock is half of what it should be.
constexpr int slow_keys = 3;

struct TransferOptions {
    // Where the link lives in RAM meanwhile. By default, as high and as far out of the way as it
    // can.
    std::optional<std::uint16_t> scratch;
};

// Throws InputError unless the image lies in RAM, and the link could live at `scratch`.
void check_loadable(const Profile& profile, const emu::MemoryImage& image, const std::string& file);
void check_scratch(const Profile& profile, const TransferOptions& options);

// The same options, with the link's place fixed where a transfer of `wanted` puts it.
TransferOptions with_link_placed(const Profile& profile, const AddressSet& wanted,
                                 TransferOptions options);

// Both use the fast link, and type where it does not start or is in the way. They press RESET, and
// leave the monitor at its prompt. A board that cannot be reached gives the verdict `error`.
Check load_memory(drive::Session& session, const emu::MemoryImage& image,
                  const TransferOptions& options = {});
Check dump_memory(drive::Session& session, emu::AddressRange range, emu::MemoryImage& dumped,
                  const TransferOptions& options = {});

// Reads, by typing, the bytes of `range` that the link would overwrite. dump_memory() does so
// itself, but does not read again what `dumped` already holds.
void save_from_link(drive::Session& session, emu::AddressRange range, emu::MemoryImage& dumped,
                    const TransferOptions& options);

// Runs a program through the monitor, from its prompt.
void launch_program(drive::Session& session, std::uint16_t address);

}  // namespace kitrig::keylink
