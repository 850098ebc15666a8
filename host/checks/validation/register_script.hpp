#pragma once

#include <string>
#include <vector>

#include "host/checks/validation/part.hpp"

namespace kitrig::validation {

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
    // These two take A, as added source has left it.
    void send_accumulator(Reading reading);
    void keep_accumulator(Reading reading);
    void touch(std::uint16_t address);                       // a read for its side effect
    void open_interrupts(emu::CpuType cpu, bool only_fast);  // for a few cycles
    void idle(int nops);
    void wait(emu::Cycle at_least);
    // Writes two neighbouring registers, such as a port and then its control register.
    void write_pair(std::uint16_t address, std::uint8_t first, std::uint8_t second);
    // Puts levels on the sensed lines, which the probe must then see.
    void show(const TestContext& context, emu::Lines levels, std::string what);
    // Goes on once the data contact is closed. The probe works it just after the command.
    void await_data_contact(const TestContext& context);
    // `cycles` is the most that it takes, if that is worth counting.
    void add_source(const std::string& source, emu::Cycle cycles = 0);

    struct Loaded {
        emu::MemoryBlock code;
        keylink::LinkCall call;

        keylink::Reply run(LinkedBoard& board) const;
    };
    // The RAM stays free, since each run loads the program anew.
    Loaded assemble(TestContext context) const;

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
