#pragma once

#include <memory>
#include <stdexcept>

#include "host/drive/keylink/line_code.hpp"
#include "host/drive/keylink/link_code.hpp"
#include "host/drive/monitor_driver.hpp"

namespace kitrig::keylink {

// The board has stopped answering, though the probe is sound.
class LinkLost : public std::runtime_error {
public:
    LinkLost() : std::runtime_error("the board stopped answering over the fast link") {}
};

struct ByteDifference {
    std::uint16_t address = 0;
    std::uint8_t expected = 0;
    std::uint8_t observed = 0;

    bool operator==(const ByteDifference&) const = default;
};

std::vector<ByteDifference> differences(const emu::MemoryBlock& expected,
                                        std::span<const std::uint8_t> observed);

// "2 bytes differ: E123 is 12 instead of 02, ..."
std::string differences_text(const std::vector<ByteDifference>& differences);

// A call of a routine on the board. It must be safe to repeat.
struct LinkCall {
    std::uint16_t routine = 0;
    emu::AddressRange range;            // its FIRST and AFTER
    emu::Cycle cycles = 0;              // the most that it runs, apart from sending
    std::size_t reply_bytes = 0;        // the most that it sends
    std::vector<std::uint8_t> data;     // follows the command
    std::function<void(Time)> on_sent;  // may queue contact changes from this moment on
};

// The link to a board that runs the resident code. RESET ends it. Every call may throw LinkLost.
class FastLink {
public:
    // Presses RESET, types the loader, launches it and sends the rest. Null if nothing answers.
    static std::unique_ptr<FastLink> start(drive::Session& session,
                                           std::shared_ptr<const LinkCode> code,
                                           const std::string& launch, drive::MonitorDriver keys);

    // The same link in a copy of its session.
    FastLink(const FastLink& other, drive::Session& session);

    const LinkCode& code() const { return *code_; }

    Reply call(const LinkCall& call);
    std::vector<std::uint8_t> read(emu::AddressRange range);
    // Gives the bytes that did not keep their value however often they were sent.
    std::vector<ByteDifference> write(const emu::MemoryBlock& block);
    // The same for the link's new place. If there are any, it stays where it is.
    std::vector<ByteDifference> move_to(std::shared_ptr<const LinkCode> code);

private:
    FastLink(drive::Session& session, std::shared_ptr<const LinkCode> code);

    Time play(const PulseTrain& pulses);
    std::optional<Reply> try_call(const LinkCall& call);
    std::vector<ByteDifference> write_part(const emu::MemoryBlock& part);

    drive::Session& session_;
    std::shared_ptr<const LinkCode> code_;
    LinkTiming timing_;
};

}  // namespace kitrig::keylink
