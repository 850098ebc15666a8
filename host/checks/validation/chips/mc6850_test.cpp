#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/checks/validation/chips/self_tests.hpp"
#include "host/checks/validation/reach.hpp"
#include "host/checks/validation/register_script.hpp"

namespace kitrig::validation {
namespace {

// Whether something holds the data bus steady at `address`. With nothing there the bus is noise,
// or FF, or whatever it is at any empty address. It may also keep its last byte, so the reads
// are indexed, with FF as their last byte.
std::function<bool(LinkedBoard&)> prepare_socket_test(const TestContext& context,
                                                      std::uint16_t address) {
    constexpr std::size_t reads = 5;
    const Profile& profile = context.profile();
    std::uint16_t empty = address;
    while (profile.region_at(empty) != nullptr &&
           profile.region_at(empty)->device != emu::Device::empty_socket) {
        if (++empty == address) {
            throw Untestable("no address is empty, so an empty socket cannot be recognised");
        }
    }
    RegisterScript script;
    for (const std::uint16_t read : {address, empty}) {
        script.add_source(fmt::format(" LDX #{}\n", static_cast<std::uint16_t>(read - 0xFF)));
        for (std::size_t count = 0; count < reads; ++count) {
            script.add_source(" LDAA $FF,X\n");
            script.send_accumulator({});
        }
    }
    return [program = script.assemble(context)](LinkedBoard& board) {
        const std::vector<std::uint8_t> bytes = program.run(board).bytes;
        const auto is_first = [&](std::uint8_t byte) { return byte == bytes.front(); };
        return bytes.front() != 0xFF &&
               std::all_of(bytes.begin(), bytes.begin() + reads, is_first) &&
               !std::ranges::all_of(bytes, is_first);
    };
}

}  // namespace

LinkedTest prepare_acia_test(TestContext& context, const emu::Chip& acia) {
    using Acia = emu::Mc6850;
    const Profile& profile = context.profile();
    const emu::Mc6850Chip::Connector& connector = acia.as<emu::Mc6850Chip>()->connector();
    constexpr std::uint8_t master_reset = 0x03;
    constexpr std::uint8_t eight_bits_rts_low = 0x15;
    constexpr std::uint8_t eight_bits_rts_high = 0x55;
    constexpr std::uint8_t receiver_flags = Acia::receive_full | Acia::framing_error |
                                            Acia::overrun | Acia::parity_error | Acia::interrupt;
    const std::uint16_t status = acia.address;
    const std::uint16_t data = status + 1;
    RegisterScript script;
    // Without a plug the levels of CTS and DCD are anyone's guess, but a clear CTS frees the
    // sender.
    for (int round = 0; round < 3; ++round) {
        script.write(status, master_reset);
        script.write(status, eight_bits_rts_low);
        script.read(status, {"the status after a master reset", receiver_flags,
                             Acia::transmit_empty | Acia::not_clear_to_send});
    }
    const bool has_plug = connector.has_plug && connector.baud_clock_hz > 0;
    if (has_plug) {
        // Twelve bits, at 300 baud if the profile's rate is higher than the board's.
        const double seconds = 12 / std::min(connector.baud_clock_hz / 16, 300.0);
        script.touch(data);
        for (const std::uint8_t value : {0x55, 0xAA}) {
            script.write(data, value);
            script.wait(std::llround(seconds * profile.clock_hz));
            script.read(status, {"the status after a byte through the plug"});
            script.read(data, {"the byte that came through the plug"});
        }
        script.write(status, eight_bits_rts_high);
        script.wait(std::llround(seconds * profile.clock_hz));
        script.read(status,
                    {"the status with RTS high", Acia::not_clear_to_send | Acia::carrier_lost});
    } else {
        context.not_tested.push_back(
            {"the " + acia.title + "'s pins, and its sending and receiving",
             "that needs a baud clock, and a plug declared with " + loopback_option(profile)});
    }
    script.write(status, master_reset);
    LinkedTest test =
        script.as_test(context, has_plug ? "bytes, RTS, CTS and DCD work through the plug"
                                         : "its status is right after a master reset");
    if (!acia.is_optional) {
        return test;
    }
    return [test, is_fitted = prepare_socket_test(context, status)](LinkedBoard& board) {
        Check check = test(board);
        if (check.verdict == Verdict::fail) {
            if (!is_fitted(board)) {
                throw Untestable("none answers, and this board need not have one; " +
                                 loopback_option(board.session.profile()) + " says that it has");
            }
            check.detail = "the socket is not empty, but " + check.detail;
        }
        return check;
    };
}

}  // namespace kitrig::validation
