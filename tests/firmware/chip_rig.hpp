#pragma once

#include <algorithm>
#include <atomic>
#include <memory>

#include "host/device/firmware_probe.hpp"
#include "probe-firmware/protocol.hpp"
#include "tests/firmware/bare_chip.hpp"

namespace kitrig {

using Bytes = std::vector<std::uint8_t>;

// A bare chip, and a link to it that a test can spoil.
struct ChipRig {
    BareChip chip;
    std::function<void(Bytes&)> spoil_incoming = [](Bytes&) {};
    std::function<void(Bytes&)> spoil_outgoing = [](Bytes&) {};
    bool is_real_time = false;
    std::atomic<Time> clock{};  // the chip's, for other threads
    std::vector<Sample> samples;
    std::unique_ptr<Probe> probe;

    void connect(const ProbeOptions& options = {});
    void read_until(Time until) { probe->read_until(until, samples); }

    void play_out() {
        while (probe->has_queued_changes()) {
            read_until(Time{0});
        }
    }
};

class ChipTransport final : public device::Transport {
public:
    explicit ChipTransport(ChipRig& rig) : rig_(rig) {}

    std::string name() const override { return "bare"; }
    Time now() const override { return rig_.clock; }
    bool is_real_time() const override { return rig_.is_real_time; }

    std::size_t read(std::span<std::uint8_t> buffer, Time timeout) override {
        Bytes packet;
        for (const Time end = rig_.chip.now() + timeout; packet.empty() && rig_.chip.now() < end;) {
            step();
            packet.resize(protocol::usb_packet_size);
            packet.resize(rig_.chip.read_packet(protocol::usb_in_endpoint, packet));
            if (!packet.empty()) {
                rig_.spoil_incoming(packet);
            }
        }
        std::copy(packet.begin(), packet.end(), buffer.begin());
        return packet.size();
    }

    std::size_t write(std::span<const std::uint8_t> bytes, Time timeout) override {
        Bytes spoilt(bytes.begin(), bytes.end());
        rig_.spoil_outgoing(spoilt);
        std::span<const std::uint8_t> rest = spoilt;
        for (const Time end = rig_.chip.now() + timeout; !rest.empty() && rig_.chip.now() < end;) {
            const auto size = std::min<std::size_t>(rest.size(), protocol::usb_packet_size);
            if (rig_.chip.write_packet(protocol::usb_out_endpoint, rest.first(size))) {
                rest = rest.subspan(size);
            } else {
                step();
            }
        }
        return bytes.size() - std::min(rest.size(), bytes.size());
    }

private:
    // About what a full-speed packet takes.
    void step() {
        rig_.chip.run_for(std::chrono::microseconds(60));
        rig_.clock = rig_.chip.now();
    }

    ChipRig& rig_;
};

inline void ChipRig::connect(const ProbeOptions& options) {
    clock = chip.now();
    probe = device::connect_probe(std::make_unique<ChipTransport>(*this), options);
}

}  // namespace kitrig
