#include "host/drive/keylink/fast_link.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "probe-firmware/frame.hpp"

namespace kitrig::keylink {
namespace {

constexpr int most_tries = 6;
constexpr std::uint32_t bytes_in_read = 512;
constexpr std::size_t bytes_in_write = 256;

// On either CPU: checking a command, and sending a byte apart from holding its nibbles.
constexpr emu::Cycle command_cycles = 2400;
constexpr emu::Cycle byte_cycles = 400;
// Room for a board whose clock is far off.
constexpr int patience = 2;

std::vector<std::uint8_t> header_of(const LinkCall& call) {
    std::vector<std::uint8_t> header;
    for (const std::uint32_t word : {std::uint32_t{call.routine}, std::uint32_t{call.range.first},
                                     call.range.first + call.range.size}) {
        header.push_back(word >> 8);
        header.push_back(word);
    }
    const std::uint16_t check = link_crc(protocol::crc_start, header);
    header.push_back(check);
    header.push_back(check >> 8);
    return header;
}

}  // namespace

std::vector<ByteDifference> differences(const emu::MemoryBlock& expected,
                                        std::span<const std::uint8_t> observed) {
    std::vector<ByteDifference> found;
    for (std::size_t index = 0; index < std::min(expected.bytes.size(), observed.size()); ++index) {
        if (expected.bytes[index] != observed[index]) {
            found.push_back({static_cast<std::uint16_t>(expected.address + index),
                             expected.bytes[index], observed[index]});
        }
    }
    return found;
}

std::string differences_text(const std::vector<ByteDifference>& differences) {
    constexpr std::size_t most_named = 16;
    const std::size_t count = differences.size();
    std::string text = count == 1 ? "" : fmt::format("{} bytes differ: ", count);
    for (std::size_t index = 0; index < std::min(count, most_named); ++index) {
        const ByteDifference& byte = differences[index];
        text += fmt::format("{}{:04X} is {:02X} instead of {:02X}", index > 0 ? ", " : "",
                            byte.address, byte.observed, byte.expected);
    }
    return count > most_named
               ? fmt::format("{}, and so on up to {:04X}", text, differences.back().address)
               : text;
}

FastLink::FastLink(drive::Session& session, std::shared_ptr<const LinkCode> code)
    : session_(session), code_(std::move(code)), timing_(session.profile().clock_hz) {}

FastLink::FastLink(const FastLink& other, drive::Session& session)
    : session_(session), code_(other.code_), timing_(other.timing_) {}

std::unique_ptr<FastLink> FastLink::start(drive::Session& session,
                                          std::shared_ptr<const LinkCode> code,
                                          const std::string& launch, drive::MonitorDriver keys) {
    if (!code->can_run()) {
        return nullptr;
    }
    std::unique_ptr<FastLink> link(new FastLink(session, std::move(code)));
    const emu::MemoryBlock& resident = link->code().resident();
    drive::press_reset(session);
    keys.write(link->code().loader());
    keys.launch(launch, link->code().loader().address);

    std::vector<std::uint8_t> downwards(resident.bytes.rbegin(), resident.bytes.rend());
    downwards.push_back(0);
    PulseTrain pulses;
    pulses.add_bytes(downwards);
    pulses.add_pause(4);
    link->play(pulses);
    try {
        // The loader has no room for a check of its own.
        if (link->read(resident.range()) == resident.bytes) {
            return link;
        }
    } catch (const LinkLost&) {
    }
    return nullptr;
}

Time FastLink::play(const PulseTrain& pulses) {
    const ContactPattern pattern = pulses.pattern(session_.probe().earliest_start(), timing_.unit);
    session_.probe().play(pattern);
    return pattern.start + std::ssize(pattern.closed) * pattern.symbol;
}

std::optional<Reply> FastLink::try_call(const LinkCall& call) {
    const std::vector<std::uint8_t> header = header_of(call);
    PulseTrain pulses;
    pulses.add_break();
    pulses.add_bytes(header);
    if (!call.data.empty()) {
        pulses.add_pause(session_.duration_of(command_cycles) / timing_.unit + 1);
        pulses.add_bytes(call.data);
    }
    const Time sent = play(pulses);
    if (call.on_sent) {
        call.on_sent(sent);
    }

    ReplyReader reader(timing_, header[6] << 8 | header[7], session_.latest());
    const auto has_reply = [&] {
        reader.feed(session_.latest());
        return reader.reply().has_value();
    };
    session_.wait_for(has_reply, sent, sent);
    // The wait for an answer starts when the probe has really sent the command.
    session_.await_contacts(has_reply);
    const Time byte = session_.duration_of(byte_cycles) + 3 * timing_.nibble;
    const Time answer = session_.duration_of(command_cycles + call.cycles) +
                        static_cast<long>(call.reply_bytes + 3) * byte;
    session_.wait_for(has_reply, session_.probe().earliest_start() + patience * answer);
    return std::move(reader.reply());
}

Reply FastLink::call(const LinkCall& call) {
    for (int tries = 0; tries < most_tries; ++tries) {
        if (std::optional<Reply> reply = try_call(call)) {
            return std::move(*reply);
        }
    }
    throw LinkLost();
}

std::vector<std::uint8_t> FastLink::read(emu::AddressRange range) {
    std::vector<std::uint8_t> bytes;
    while (bytes.size() < range.size) {
        const emu::AddressRange part{
            static_cast<std::uint16_t>(range.first + bytes.size()),
            std::min<std::uint32_t>(range.size - bytes.size(), bytes_in_read)};
        const Reply reply = call({code_->address_of("READ"), part, 0, part.size});
        if (reply.bytes.size() != part.size) {
            throw LinkLost();
        }
        bytes.insert(bytes.end(), reply.bytes.begin(), reply.bytes.end());
    }
    return bytes;
}

// Noise spoils other bytes each time, and a bad cell the same ones.
std::vector<ByteDifference> FastLink::write_part(const emu::MemoryBlock& part) {
    std::vector<ByteDifference> before;
    for (int tries = 0; tries < 2 * most_tries; ++tries) {
        const Reply echo =
            call({code_->address_of("WRITE"), part.range(), 0, part.bytes.size(), part.bytes});
        std::vector<ByteDifference> wrong = differences(part, echo.bytes);
        if (echo.bytes.size() == part.bytes.size() && (wrong.empty() || wrong == before)) {
            return wrong;
        }
        before = wrong;
    }
    throw LinkLost();
}

std::vector<ByteDifference> FastLink::write(const emu::MemoryBlock& block) {
    std::vector<ByteDifference> wrong;
    for (std::size_t done = 0; done < block.bytes.size(); done += bytes_in_write) {
        const auto first = block.bytes.begin() + static_cast<long>(done);
        const auto size = static_cast<long>(std::min(bytes_in_write, block.bytes.size() - done));
        const auto found =
            write_part({static_cast<std::uint16_t>(block.address + done), {first, first + size}});
        wrong.insert(wrong.end(), found.begin(), found.end());
    }
    return wrong;
}

std::vector<ByteDifference> FastLink::move_to(std::shared_ptr<const LinkCode> code) {
    // The new link sends the reply to the jump, so it is given that reply's CRC beforehand.
    const LinkCall jump{code->address_of("FINISH")};
    const std::vector<std::uint8_t> header = header_of(jump);
    emu::MemoryBlock block = code->resident();
    block.bytes.resize(code->address_of("CRC") - block.address);
    block.bytes.insert(block.bytes.end(), header.end() - 2, header.end());
    std::vector<ByteDifference> wrong = write(block);
    if (wrong.empty()) {
        call(jump);
        code_ = std::move(code);
    }
    return wrong;
}

}  // namespace kitrig::keylink
