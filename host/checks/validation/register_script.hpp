#pragma once

#include <string>
#include <vector>

#include "host/checks/validation/part.hpp"

namespace kitrig::validation {

// Values of a PIA's control register.
namespace pia_control {
constexpr std::uint8_t reach_direction = 0x00;
constexpr std::uint8_t reach_data = 0x04;
constexpr std::uint8_t c2_low = 0x34;
constexpr std::uint8_t c2_high = 0x3C;
constexpr std::uint8_t control_bits = 0x3F;
constexpr std::uint8_t c1_flag = 0x80;
constexpr std::uint8_t c2_flag = 0x40;
constexpr std::uint8_t c1_interrupts = 0x01;
constexpr std::uint8_t c2_interrupts = 0x08;

constexpr std::uint8_t flag_of(emu::Pin pin) {
    return pin == emu::ca2_pin || pin == emu::cb2_pin ? c2_flag : c1_flag;
}
}  // namespace pia_control

// Why no script may drive the user PIA's pins, or null.
const char* why_user_pia_is_left_alone(const Profile& profile);

// A straight run of writes and reads, made into a program for the board.
class RegisterScript {
public:
    struct Reading {
        std::string what;
        std::uint8_t mask = 0xFF;    // the bits that must be as on the reference
        std::uint8_t one_of = 0x00;  // of these bits, exactly one must be set
    };

    void write(std::uint16_t address, std::uint8_t value);
    void read(std::uint16_t address, Reading reading);
    // The same, for when the link cannot send: the byte is sent at the end.
    void keep(std::uint16_t address, Reading reading);
    void keep_accumulator(Reading reading);                  // A, as added source has left it
    void touch(std::uint16_t address);                       // a read for its side effect
    void open_interrupts(emu::CpuType cpu, bool only_fast);  // for a few cycles
    void idle(int nops);
    void wait(emu::Cycle at_least);
    // Writes two neighbouring registers, such as a port and then its control register.
    void write_pair(std::uint16_t address, std::uint8_t first, std::uint8_t second);
    // Puts levels on the system PIA's ports, which the probe must then see.
    void show(const Profile& profile, emu::Lines levels, std::string what);
    // Goes on once the data contact is closed. The probe works it just after the command.
    void await_data_contact(const Profile& profile);
    // `cycles` is the most that it takes, if that is worth counting.
    void add_source(const std::string& source, emu::Cycle cycles = 0);

    struct Loaded {
        emu::MemoryBlock code;
        keylink::LinkCall call;

        keylink::Reply reply(keylink::FastLink& link, Observations& observations) const;
        std::vector<std::uint8_t> run(keylink::FastLink& link, Observations& observations) const;
    };
    Loaded assemble(const TestContext& context, keylink::AddressSet free) const;

    // Passes, with this detail, if the board reads what the reference does.
    LinkedTest as_test(TestContext& context, const std::string& detail) const;

private:
    std::string source_ = " ORG ORIGIN\n";
    std::string ending_;
    std::vector<Reading> readings_;
    std::vector<Reading> kept_;
    std::vector<std::pair<emu::Lines, std::string>> shown_;
    std::vector<std::uint8_t> pulses_;
    emu::Cycle cycles_ = 0;
};

}  // namespace kitrig::validation
