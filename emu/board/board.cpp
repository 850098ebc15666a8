#include "emu/board/board.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "emu/base/noise.hpp"
#include "emu/board/skip/skipping_run.hpp"

namespace kitrig::emu::inline board {
namespace {

// Lends a caller's edge list and oracle to the bus for one run, even if the oracle throws.
class ScopedRunHooks {
public:
    ScopedRunHooks(BoardBus& bus, std::vector<Edge>& edges, UnknownOracle* oracle) : bus_(bus) {
        bus_.circuit().record_edges(&edges);
        bus_.ask_oracle(oracle);
    }
    ScopedRunHooks(const ScopedRunHooks&) = delete;
    ScopedRunHooks& operator=(const ScopedRunHooks&) = delete;
    ~ScopedRunHooks() {
        bus_.circuit().record_edges(nullptr);
        bus_.ask_oracle(nullptr);
    }

private:
    BoardBus& bus_;
};

template <typename Cpu, typename CpuBus>
void step_towards(Cpu& cpu, CpuBus& bus, Cycle limit) {
    // A stopped CPU just spends a cycle a step, so it is enough to look for that now and then.
    constexpr Cycle longest_burst = 4096;
    limit = std::min(limit, bus.now() + longest_burst);
    while (bus.now() < limit) {
        cpu.step(bus);
    }
}

}  // namespace

Board::Board(std::shared_ptr<const BoardSpec> spec, std::span<const std::uint8_t> monitor_rom,
             const BoardOptions& options)
    : cpu_(make_cpu(spec->cpu)),
      bus_(std::move(spec), monitor_rom, options.faults, options.power_on_seed, options.use),
      skips_loops_(options.skip_loops) {
    if (options.power_on_seed) {
        scramble(*options.power_on_seed);
    }
}

Board::AnyCpu Board::make_cpu(CpuType type) {
    switch (type) {
        case CpuType::m6809: return M6809{};
        case CpuType::m6800: return M6800{};
    }
    throw std::invalid_argument("an unknown type of CPU");
}

void Board::scramble(std::uint64_t seed) {
    // Floating reads use the same stream, indexed by cycle.
    std::uint64_t index = std::uint64_t{1} << 63;
    const auto next_byte = [&] { return noise_byte(seed, index++); };
    RegisterBytes registers{};
    std::generate(registers.begin(), registers.end(), next_byte);
    set_register_bytes(registers);
    std::generate(ram().begin(), ram().end(), next_byte);
}

void Board::set_contacts(Cycle at, Contacts closed) {
    if (at < now()) {
        throw std::logic_error("contacts cannot change in a cycle that has been made");
    }
    bus_.circuit().queue_contacts(at, closed);
}

void Board::run_until(Cycle until, std::vector<Edge>& edges, UnknownOracle* oracle) {
    const ScopedRunHooks hooks(bus_, edges, oracle);
    std::visit([&](auto& cpu) { run(cpu, bus_, until, edges); }, cpu_);
    bus_.circuit().catch_up(now() - 1);
}

void Board::run_until(Cycle until, std::vector<Edge>& edges, std::vector<BusRead>& reads) {
    const ScopedRunHooks hooks(bus_, edges, nullptr);
    LoggingBus logged(bus_, reads);
    std::visit([&](auto& cpu) { run(cpu, logged, until, edges); }, cpu_);
    bus_.circuit().catch_up(now() - 1);
}

// RESET stops the chips in its very cycle, and the CPU at the end of the instruction.
template <typename Cpu, typename CpuBus>
void Board::run(Cpu& cpu, CpuBus& cpu_bus, Cycle until, std::vector<Edge>& edges) {
    CircuitState& circuit = bus_.circuit();
    while (now() < until) {
        circuit.catch_up(now());
        const Cycle limit = std::min(until, circuit.next_contact_change());
        if (!circuit.is_in_reset() && circuit.take_cpu_reset()) {
            cpu.reset(cpu_bus);
        } else if (circuit.is_in_reset() || cpu.undefined_opcode_address() ||
                   bus_.is_cpu_stopped()) {
            bus_.pass_time_until(limit);
        } else if (skips_loops_) {
            run_skipping_loops(cpu, cpu_bus, bus_, edges, limit);
        } else {
            step_towards(cpu, cpu_bus, limit);
        }
    }
}

std::uint16_t Board::pc() const {
    return std::visit([](const auto& cpu) { return cpu.registers.pc; }, cpu_);
}

std::optional<std::uint16_t> Board::undefined_opcode_address() const {
    return std::visit([](const auto& cpu) { return cpu.undefined_opcode_address(); }, cpu_);
}

RegisterBytes Board::register_bytes() const {
    return std::visit([](const auto& cpu) { return cpu.register_bytes(); }, cpu_);
}

void Board::set_register_bytes(const RegisterBytes& bytes) {
    std::visit([&](auto& cpu) { cpu.set_register_bytes(bytes); }, cpu_);
}

void Board::poke(std::uint16_t address, std::uint8_t data) {
    if (const auto offset = spec().ram_offset(address)) {
        bus_.ram().store(*offset, data);
    }
}

}  // namespace kitrig::emu::inline board
