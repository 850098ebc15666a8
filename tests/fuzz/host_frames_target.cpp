#include <cstring>
#include <deque>

#include "host/base/errors.hpp"
#include "host/device/firmware_probe.hpp"
#include "tests/fuzz/fuzz_target.hpp"
#include "tests/fuzz/packets.hpp"

namespace kitrig::test {
namespace {

// Welcomes the host, gives it the packets, and is then unplugged.
class ScriptedTransport final : public device::Transport {
public:
    explicit ScriptedTransport(const std::vector<Packet>& packets)
        : packets_(packets.begin(), packets.end()) {}

    std::string name() const override { return "script"; }
    Time now() const override { return now_; }

    std::size_t read(std::span<std::uint8_t> buffer, Time timeout) override {
        if (packets_.empty()) {
            throw RigError("the script has ended");
        }
        now_ += timeout;
        const Packet packet = std::move(packets_.front());
        packets_.pop_front();
        std::copy(packet.begin(), packet.end(), buffer.begin());
        return packet.size();
    }

    std::size_t write(std::span<const std::uint8_t> bytes, Time) override {
        if (now_ == Time{0}) {
            protocol::Welcome welcome{.play_slots = 14, .has_board_power = 1};
            std::memcpy(&welcome, &bytes[protocol::header_size], sizeof(protocol::Hello));
            device::append_frame(protocol::FrameType::welcome, 0, device::payload_bytes(welcome),
                                 packets_.emplace_front());
        }
        return bytes.size();
    }

private:
    std::deque<Packet> packets_;
    Time now_{0};
};

bool host_accepts(const std::string& input) {
    using namespace std::chrono_literals;
    std::vector<Sample> samples;
    std::string ending;
    try {
        const auto probe =
            device::connect_probe(std::make_unique<ScriptedTransport>(packets_in(input, 0)));
        probe->play({0ms, 0, 25us, {true, false, true, true, false}});
        probe->set_contact(1ms, emu::reset_contact, true);
        while (true) {
            probe->read_until(Time{0}, samples);
        }
    } catch (const RigError& error) {
        ending = error.what();
    }
    require(std::is_sorted(samples.begin(), samples.end(),
                           [](const Sample& a, const Sample& b) { return a.time < b.time; }),
            "time never goes back");
    for (const Sample& sample : samples) {
        require(
            (sample.contacts & ~(emu::contact_bit(0) | emu::contact_bit(emu::reset_contact))) == 0,
            "only contacts that were asked for close");
    }
    return !samples.empty() && ending == "the script has ended";
}

}  // namespace

FuzzTarget host_frames_target() {
    using protocol::FrameType;
    return {"host-frames",
            host_accepts,
            {piece(FrameType::records, {0, 1, 2, 0}) + piece(FrameType{}, {0xA5, 0xC3, 0x99}) +
             piece(FrameType::records, {9, 0x21, 2, 0, 90, 0x20, 3, 0, 0, 0, 3, 0})}};
}

}  // namespace kitrig::test
