#include "host/device/handshake.hpp"

#include <algorithm>
#include <cstring>
#include <optional>
#include <random>

#include "host/model/play_queue.hpp"
#include "host/model/probe_errors.hpp"

namespace kitrig::device {
namespace {

constexpr Time hello_interval = std::chrono::milliseconds(100);
constexpr Time handshake_limit = std::chrono::seconds(3);

// Another version's welcome may have any size, but begins like a hello.
std::optional<protocol::Welcome> welcome_in(const protocol::Frame& frame, std::uint32_t nonce) {
    if (frame.type != protocol::FrameType::welcome || frame.size < sizeof(protocol::Hello)) {
        return std::nullopt;
    }
    protocol::Welcome welcome{};
    std::memcpy(&welcome, frame.payload, std::min<std::size_t>(frame.size, sizeof welcome));
    const bool is_whole = welcome.version != protocol::version || frame.size == sizeof welcome;
    if (welcome.nonce != nonce || !is_whole) {
        return std::nullopt;
    }
    return welcome;
}

// The first epoch of a closure may be nearly over, so it does not count.
std::uint16_t closure_epochs(Time longest) {
    const std::int64_t whole = longest / (protocol::epoch_ticks * probe_tick);
    return static_cast<std::uint16_t>(std::clamp<std::int64_t>(whole + 2, 2, UINT16_MAX));
}

}  // namespace

protocol::Welcome await_welcome(FrameLink& link) {
    const Transport& transport = link.transport();
    const protocol::Hello hello{std::random_device()(), protocol::version};
    const Time deadline = transport.now() + handshake_limit;
    Time next_hello = transport.now();
    std::optional<protocol::Welcome> welcome;
    while (!welcome) {
        if (transport.now() >= deadline) {
            throw probe_error(transport.name(),
                              "it does not answer. Unplug it and plug it in again, check that no "
                              "other program has it open, and that it holds the kitrig firmware");
        }
        if (transport.now() >= next_hello) {
            link.queue(protocol::FrameType::hello, payload_bytes(hello));
            next_hello = transport.now() + hello_interval;
        }
        link.exchange(hello_interval, [&](const protocol::Frame& frame) {
            if (!welcome) {
                welcome = welcome_in(frame, hello.nonce);
            }
        });
    }
    return *welcome;
}

protocol::Welcome shake_hands(FrameLink& link, const ProbeOptions& options) {
    const protocol::Welcome welcome = await_welcome(link);
    if (welcome.version != protocol::version) {
        throw probe_error(link.transport().name(),
                          "its firmware speaks protocol version " +
                              std::to_string(welcome.version) + " and this program version " +
                              std::to_string(protocol::version) +
                              ". Program it with the firmware of this version of kitrig");
    }
    if (welcome.has_board_power == 0) {
        throw fault_error(link.transport().name(), protocol::Fault::no_board_power);
    }
    const protocol::Start start{welcome.nonce, static_cast<std::uint8_t>(options.senses_aux),
                                closure_epochs(options.longest_key_closure),
                                closure_epochs(options.longest_spare_closure)};
    link.queue(protocol::FrameType::start, payload_bytes(start));
    return welcome;
}

}  // namespace kitrig::device
