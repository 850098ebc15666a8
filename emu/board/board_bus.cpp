#include "emu/board/board_bus.hpp"

#include <utility>

#include "emu/base/noise.hpp"

namespace kitrig::emu::inline board {

BoardBus::Fixed::Fixed(std::shared_ptr<const BoardSpec> board,
                       std::span<const std::uint8_t> monitor_rom, std::span<const Fault> fault_list,
                       bool is_watched)
    : spec(std::move(board)),
      rom(monitor_rom.begin(), monitor_rom.end()),
      faults(fault_list, *spec),
      map(*spec, monitor_rom, faults, is_watched),
      wiring(*spec, faults) {}

BoardBus::BoardBus(std::shared_ptr<const BoardSpec> spec, std::span<const std::uint8_t> monitor_rom,
                   std::span<const Fault> faults, std::optional<std::uint64_t> noise_seed,
                   MemoryUse* use)
    : fixed_(std::make_shared<const Fixed>(std::move(spec), monitor_rom, faults, use != nullptr)),
      routes_(fixed_->map.direct_routes()),
      ram_(fixed_->spec->ram_size()),
      circuit_(fixed_->wiring),
      noise_seed_(noise_seed),
      use_(use),
      is_vma_high_(fixed_->faults.is_vma_high) {}

void BoardBus::inject(std::span<const Fault> faults) {
    auto fixed = std::make_shared<const Fixed>(fixed_->spec, fixed_->rom, faults, false);
    circuit_.rewire(fixed->wiring, now_);
    fixed_ = std::move(fixed);
    routes_ = fixed_->map.direct_routes();
    use_ = nullptr;
    is_vma_high_ = fixed_->faults.is_vma_high;
}

std::uint8_t BoardBus::peek(std::uint16_t address) const {
    const Route route = fixed_->map.route(address);
    std::uint8_t data = ChipByte{}.data;
    if (route.is_rom()) {
        data = route.rom_byte();
    } else if (route.is_ram()) {
        data = fixed_->faults.ram_output(route.ram_offset(), ram_.bytes()[route.ram_offset()]);
    } else if (route.is_chip()) {
        data = circuit_.peek(route).data;
    }
    return fixed_->faults.data.apply(data);
}

// Where two chips drive the bus, low wins.
std::uint8_t BoardBus::read_slowly(std::uint16_t address, bool is_opcode) {
    const FaultEffects& faults = fixed_->faults;
    const Route route = fixed_->map.route(address);
    if (route.is_chip() && !faults.changes_every_access() && use_ == nullptr) [[likely]] {
        const ChipByte byte = circuit_.read(route, now_);
        return byte.floating_bits == 0 ? byte.data : fill_floating_bits(byte, address, is_opcode);
    }
    if (faults.read_write == false && !route.is_rom()) [[unlikely]] {
        const std::uint8_t noise = faults.data.apply(fill_floating_bits({}, address, is_opcode));
        write_route(route, noise);
        return noise;
    }
    ChipByte byte = read_route(route, is_opcode);
    for (const BusChip chip : faults.always_selected) {
        const Route also = fixed_->map.route_within(spec().regions[chip], address);
        if (also != route) {
            const ChipByte other = read_route(also, is_opcode);
            byte.data &= other.data;
            byte.floating_bits &= other.floating_bits;
        }
    }
    if (use_ != nullptr) [[unlikely]] {
        use_->note_read(address, byte.data);
    }
    return faults.data.apply(fill_floating_bits(byte, address, is_opcode));
}

void BoardBus::write_slowly(std::uint16_t address, std::uint8_t data) {
    const FaultEffects& faults = fixed_->faults;
    if (faults.read_write == true) [[unlikely]] {
        touch(address);
        return;
    }
    const Route route = fixed_->map.route(address);
    data = faults.data.apply(data);
    if (use_ != nullptr && route.is_ram()) [[unlikely]] {
        use_->note_write(address, ram_.bytes()[route.ram_offset()], data);
    }
    write_route(route, data);
    for (const BusChip chip : faults.always_selected) {
        const Route also = fixed_->map.route_within(spec().regions[chip], address);
        if (also != route) {
            write_route(also, data);
        }
    }
}

// A read whose data nobody takes.
void BoardBus::touch(std::uint16_t address) {
    if (const Route route = fixed_->map.route(address); route.is_chip()) {
        circuit_.read(route, now_);
    }
}

ChipByte BoardBus::read_route(Route route, bool is_opcode) {
    if (route.is_chip()) {
        return circuit_.read(route, now_);
    }
    if (route.is_ram()) {
        return {read_ram(route.ram_offset(), is_opcode), 0};
    }
    return route.is_rom() ? ChipByte{route.rom_byte(), 0} : ChipByte{};
}

void BoardBus::write_route(Route route, std::uint8_t data) {
    if (route.is_chip()) {
        circuit_.write(route, data, now_);
    } else if (route.is_ram()) {
        fixed_->faults.store_in_ram(ram_, route.ram_offset(), data);
    }
}

std::uint8_t BoardBus::read_ram(std::size_t offset, bool is_opcode) {
    if (oracle_ != nullptr && ram_.is_unknown(offset)) {
        ram_.store(offset, oracle_->resolve({.source = UnknownRead::Source::ram,
                                             .cycle = now_,
                                             .address = static_cast<std::uint16_t>(offset),
                                             .unknown_bits = 0xFF,
                                             .guess = ram_.bytes()[offset],
                                             .is_opcode = is_opcode}));
    }
    return fixed_->faults.ram_output(offset, ram_.bytes()[offset]);
}

std::uint8_t BoardBus::fill_floating_bits(ChipByte byte, std::uint16_t address, bool is_opcode) {
    if (byte.floating_bits == 0) {
        return byte.data;
    }
    unpredictable_reads_ += noise_seed_ || oracle_ != nullptr ? 1 : 0;
    const auto filled_with = [&](std::uint8_t bits) -> std::uint8_t {
        return (byte.data & ~byte.floating_bits) | (bits & byte.floating_bits);
    };
    const std::uint8_t guess =
        noise_seed_ ? filled_with(noise_byte(*noise_seed_, now_)) : byte.data;
    if (oracle_ == nullptr) {
        return guess;
    }
    return filled_with(oracle_->resolve({.source = UnknownRead::Source::floating,
                                         .cycle = now_,
                                         .address = address,
                                         .unknown_bits = byte.floating_bits,
                                         .guess = guess,
                                         .is_opcode = is_opcode}));
}

}  // namespace kitrig::emu::inline board
