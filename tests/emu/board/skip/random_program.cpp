#include "tests/emu/board/skip/random_program.hpp"

#include "tests/emu/board/test_board.hpp"

namespace kitrig::test {
namespace {

constexpr std::uint16_t prom = 0xF800;
constexpr std::uint16_t pia = 0xEFF0;
constexpr std::uint16_t acia = 0xEFF8;
constexpr std::uint16_t cell = 0xE010;
constexpr std::uint16_t routine = 0xE100;
constexpr std::uint8_t bra = 0x20;
constexpr std::uint8_t bne = 0x26;

Code closed_by(std::uint8_t branch, const Code& body) {
    return body + Code{branch, static_cast<std::uint8_t>(-2 - body.size())};
}

class Writer {
public:
    Writer(emu::CpuType cpu, SeededRandom& random, bool works_equipment)
        : is_6809_(cpu == emu::CpuType::m6809),
          works_equipment_(works_equipment),
          random_(random) {}

    Code start() {
        return either({0x8E, 0xE7, 0xFF}, {0x10, 0xCE, 0xE7, 0xFF, 0x86, 0xE0, 0x1F, 0x8B}) +
               set_up_port(pia, 0x7F, 0, random_.one_of<std::uint8_t>({0x04, 0x34, 0x3C})) +
               set_up_port(pia + 2, 0xFF, 0,
                           random_.one_of<std::uint8_t>({0x04, 0x07, 0x07, 0x0E})) +
               store(acia, 0x03) + store(acia, random_.one_of<std::uint8_t>({0x14, 0x15, 0x95})) +
               (random_.one_in(4) ? Code{} : either({0x0E}, {0x1C, 0xAF}));
    }

    Code blocks(unsigned most) {
        Code code;
        for (unsigned left = 1 + random_.below(most); left > 0; --left) {
            code = code + (works_equipment_ && !random_.one_in(3) ? equipment_block() : block());
        }
        return code;
    }

private:
    Code either(const Code& m6800, const Code& m6809) const { return is_6809_ ? m6809 : m6800; }
    Code load_x(std::uint16_t value) const { return extended(is_6809_ ? 0x8E : 0xCE, value); }

    Code block() {
        switch (random_.below(16)) {
            case 0: return poll();
            case 1: return random_.one_in(3) ? wait() : poll();
            case 2: return store(pia + 1 + 2 * random_.below(2), random_.byte() | 0x04);
            case 3: return copy_byte(source(), pia);
            case 4: return random_.one_in(2) ? store(acia + 1, random_.byte()) : Code{};
            case 5: return in_ram(delay());
            case 6: return store(cell + 1, 3) + closed_by(bne, delay() + extended(0x7A, cell + 1));
            case 7:
            case 8:
            case 9: return store(pia + 2 * random_.below(2), random_.byte());
            default: return delay();
        }
    }

    Code equipment_block() {
        constexpr std::uint16_t user_pia = 0xEFF4;
        constexpr std::uint16_t adc = 0xCF00;
        constexpr std::uint16_t dac = 0xCF02;
        const auto until_flag = [](std::uint16_t at) {
            return closed_by(0x2A, extended(0xB6, at));
        };
        const auto shown = [](std::uint16_t at) { return copy_byte(at, dac) + store(dac + 1, 0); };
        const Code start = store(user_pia + 1, 0x34) + store(user_pia + 1, 0x3C + random_.below(2));
        return random_.one_of<Code>(
            {start + shown(user_pia), start + until_flag(user_pia + 1) + shown(user_pia),
             store(user_pia + 3, random_.one_in(2) ? 0x34 : 0x3C), store(adc, 0) + shown(adc),
             store(adc, 0) + until_flag(adc + 1) + shown(adc), shown(pia + 1),
             until_flag(pia + 1) + shown(pia)});
    }

    // Ports, flags, an empty address and RAM that nothing writes.
    std::uint16_t source() {
        return random_.one_of<std::uint16_t>({pia, pia + 2, pia + 3, acia, 0xEFF6, 0x4000, 0xE200});
    }

    Code poll() {
        const std::uint8_t mask = random_.one_of<std::uint8_t>({0x80, 0x80, 0x40, 0x02, 0x01});
        return closed_by(random_.one_in(2) ? bne : 0x27,
                         padding() + extended(0xB6, source()) + Code{0x85, mask});
    }

    Code wait() { return either({0x3E}, random_.one_in(2) ? Code{0x13} : Code{0x3C, 0xAF}); }

    Code in_ram(const Code& body) {
        Code code;
        std::uint16_t address = routine;
        for (const std::uint8_t byte : body + Code{0x39}) {
            code = code + store(address++, byte);
        }
        return code + extended(0xBD, routine);
    }

    Code padding() {
        if (random_.one_in(12)) {
            return random_.one_of<Code>({{0x5C}, {0x4D}, {0xC1, 0x07}, extended(0xF7, pia)});
        }
        const Code own = random_.one_of<Code>(
            {{0x12}, {0x21, 0x55}, {0x10, 0x21, 1, 2}, {0x1E, 0x88}, {0x1F, 0x11}, {0x1F, 0xAA}});
        return random_.one_of<Code>({{}, {}, {bra, 0x00}, either({0x01}, own)});
    }

    struct Count {
        Code load;
        Code step;
    };

    Count count() {
        const std::uint8_t n = random_.byte();
        const std::uint8_t k = random_.one_of<std::uint8_t>({1, 1, 1, 3, 4, 0xFF, 0xFD, 0x80, 0});
        const std::uint16_t far = random_.below(700);
        const std::uint16_t minus_far = -far;
        const Code lda{0x86, n};
        const Code ldb{0xC6, n};
        std::vector<Count> counts{
            {lda, {0x4A}},
            {lda, {0x4C, 0x4D}},
            {ldb, {0x5A, 0x5D}},
            {ldb, {0x5C, 0xC1, k}},
            {lda, {0x80, k}},
            {ldb, {0xC0, k}},
            {lda, {0x8B, k, 0x81, 0x40}},
            {ldb, {0xCB, k}},
            {store(cell, n), extended(0x7A, cell)},
            {store(cell, n), extended(0x7C, cell)},
            {load_x(cell - 2), {0x6A, 0x02}},
            {{}, extended(0x7A, random_.one_of<std::uint16_t>({pia + 2, routine + 1, 0xE201}))},
            {load_x(far), either({0x09}, {0x30, 0x1F})},
            {load_x(0), either({0x08}, {0x30, 0x01}) + extended(0x8C, far)}};
        if (is_6809_) {
            counts.insert(counts.end(),
                          {{Code{0x10} + extended(0x8E, far), {0x31, 0x3F}},
                           {Code{0x10} + extended(0x8E, 0), {0x31, 0xA8, k, 0x10, 0x8C, 0, 96}},
                           {load_x(minus_far), {0x30, 0x89, 0x00, k}},
                           {extended(0xCE, far), {0x33, 0x5F, 0x11, 0x83, 0, 0}},
                           {extended(0xCC, far), {0x83, 0x00, k}},
                           {extended(0xCC, minus_far), {0xC3, 0x00, k, 0x10, 0x83, 0, 12}},
                           {load_x(cell), {0x6C, 0x84}},
                           {{}, {0x0A, 0x10}}});
        }
        return random_.one_of(counts);
    }

    Code delay() {
        const Count chosen = count();
        Code body = padding();
        body = body + chosen.step;
        body = body + padding();
        if (is_6809_ && random_.one_in(5)) {
            return chosen.load + body + Code{0x10} + extended(bne, -4 - body.size());
        }
        return chosen.load + closed_by(random_.one_in(12) ? 0x2A : bne, body);
    }

    bool is_6809_;
    bool works_equipment_;
    SeededRandom& random_;
};

}  // namespace

std::vector<std::uint8_t> random_program(emu::CpuType cpu, SeededRandom& random,
                                         bool works_equipment) {
    Writer writer(cpu, random, works_equipment);
    Code rom = writer.start();
    const std::uint16_t top = prom + rom.size();
    rom = rom + writer.blocks(6) + extended(0x7E, top);
    const std::uint16_t handler = prom + rom.size();
    rom = rom + writer.blocks(2) + copy_byte(acia + 1, cell + 2) + copy_byte(pia + 2, cell + 3) +
          Code{0x3B};
    rom.resize(0x7F0);
    for (int vector = 0; vector < 8; ++vector) {
        const std::uint16_t target = vector == 7 ? prom : handler;
        rom = rom + Code{emu::high_byte(target), emu::low_byte(target)};
    }
    return rom;
}

}  // namespace kitrig::test
