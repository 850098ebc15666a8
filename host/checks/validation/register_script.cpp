#include "host/checks/validation/register_script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace kitrig::validation {
namespace {

constexpr emu::Cycle cycles_in_access = 10;
constexpr emu::Cycle cycles_in_wait_loop = 8;

}  // namespace

void RegisterScript::write_pair(std::uint16_t address, std::uint8_t first, std::uint8_t second) {
    add_source(fmt::format(" LDX #{}\n STX >{}\n", first << 8 | second, address), cycles_in_access);
}

void RegisterScript::keep(std::uint16_t address, Reading reading) {
    touch(address);
    keep_accumulator(std::move(reading));
}

void RegisterScript::add_source(const std::string& source, emu::Cycle cycles) {
    source_ += source;
    cycles_ += cycles;
}

void RegisterScript::keep_accumulator(Reading reading) {
    source_ += fmt::format(" STAA KEPT{}+1\n", kept_.size());
    ending_ += fmt::format("KEPT{} LDAA #0\n JSR SEND\n", kept_.size());
    kept_.push_back(std::move(reading));
}

void RegisterScript::await_data_contact(const TestContext& context) {
    source_ += fmt::format("W{0} TST SENSE\n {1} W{0}\n", source_.size(),
                           context.ports().is_pressed_high ? "BPL" : "BMI");
    pulses_ = {0x00};
}

void RegisterScript::show(const TestContext& context, emu::Lines levels, std::string what) {
    // Several times what the link takes for steady, so that no spike can hide the level.
    constexpr double shown_seconds = 300e-6;
    write(context.ports().segment_port, levels);
    write(context.ports().scan_port, levels >> emu::first_scan_line);
    wait(std::llround(shown_seconds * context.profile().clock_hz));
    shown_.emplace_back(levels, std::move(what));
}

void RegisterScript::write(std::uint16_t address, std::uint8_t value) {
    add_source(fmt::format(" LDAA #{}\n STAA >{}\n", value, address), cycles_in_access);
}

void RegisterScript::touch(std::uint16_t address) {
    add_source(fmt::format(" LDAA >{}\n", address), cycles_in_access);
}

void RegisterScript::read(std::uint16_t address, Reading reading) {
    touch(address);
    send_accumulator(std::move(reading));
}

void RegisterScript::send_accumulator(Reading reading) {
    source_ += " JSR SEND\n";
    readings_.push_back(std::move(reading));
}

void RegisterScript::open_interrupts(emu::CpuType cpu, bool only_fast) {
    if (cpu == emu::CpuType::m6809) {
        source_ += fmt::format(" ANDCC #{}\n NOP\n ORCC #$50\n", only_fast ? "$BF" : "$AF");
    } else if (!only_fast) {
        source_ += " NOP\n CLI\n NOP\n NOP\n SEI\n";
    }
    cycles_ += cycles_in_access;
}

void RegisterScript::idle(int nops) {
    for (int count = 0; count < nops; ++count) {
        add_source(" NOP\n", 2);
    }
}

void RegisterScript::wait(emu::Cycle at_least) {
    const emu::Cycle rounds = std::min<emu::Cycle>(at_least / cycles_in_wait_loop + 1, 0xFFFF);
    add_source(fmt::format(" LDX #{0}\nW{1} DEX\n BNE W{1}\n", rounds, source_.size()),
               rounds * cycles_in_wait_loop);
}

RegisterScript::Loaded RegisterScript::assemble(TestContext context) const {
    const emu::MemoryBlock code = context.place_program(source_ + ending_ + " RTS\n").code;
    return {code, {code.address, {}, cycles_, readings_.size() + kept_.size(), pulses_}};
}

keylink::Reply RegisterScript::Loaded::run(LinkedBoard& board) const {
    board.load(code);
    keylink::Reply answer = board.link.call(call);
    if (answer.bytes.size() != call.reply_bytes) {
        throw keylink::LinkLost();
    }
    return answer;
}

LinkedTest RegisterScript::as_test(TestContext& context, const std::string& detail) const {
    const Loaded program = assemble(context);
    const std::vector<std::uint8_t> expected = program.run(context.dry_run).bytes;
    std::vector<Reading> readings = readings_;
    readings.insert(readings.end(), kept_.begin(), kept_.end());
    return [=, patterns = shown_](LinkedBoard& board) {
        const keylink::Reply reply = program.run(board);
        std::vector<std::uint8_t> bytes = reply.bytes;
        std::string first_wrong;
        int wrong = 0;
        for (std::size_t index = 0; index < readings.size(); ++index) {
            const Reading& reading = readings[index];
            const std::uint8_t seen = bytes[index];
            bytes[index] &= reading.mask;
            const bool has_one =
                reading.one_of == 0 || std::has_single_bit<unsigned>(seen & reading.one_of);
            if ((((seen ^ expected[index]) & reading.mask) != 0 || !has_one) && ++wrong == 1) {
                const std::uint8_t shown = reading.mask | reading.one_of;
                first_wrong = fmt::format("{} reads {:02X} instead of {:02X}", reading.what,
                                          seen & shown, expected[index] & shown);
            }
        }
        for (const auto& [levels, what] : patterns) {
            const bool was_seen = std::ranges::find(reply.levels, levels) != reply.levels.end();
            bytes.push_back(was_seen ? 1 : 0);
            if (!was_seen && ++wrong == 1) {
                first_wrong = what;
            }
        }
        if (wrong > 1) {
            first_wrong += fmt::format("; {} of {} readings are wrong", wrong, bytes.size());
        }
        return wrong == 0 ? passed(detail, bytes) : failed(first_wrong, bytes);
    };
}

}  // namespace kitrig::validation
