#include "tests/system/generated/generated_prom.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "emu/assembler/assembler.hpp"
#include "host/lockstep/resolution.hpp"
#include "probe-firmware/sampler.hpp"
#include "tests/support/trial_random.hpp"

namespace kitrig::test {
namespace {

enum PiaRegister { port_a, control_a, port_b, control_b };

struct PiaWrite {
    PiaRegister target = port_a;
    int value = 0;
    std::string label;
};

// Writes the source in the 6800's mnemonics, which the assembler takes for both CPUs.
class PromWriter {
public:
    PromWriter(const Profile& profile, std::uint64_t seed)
        : profile_(profile),
          random_(seed),
          resolution_(profile.clock_hz, sampler::jitter_nanoseconds * 1e-9),
          pia_(profile.circuit.find_chip<emu::Mc6821Chip>()->address) {
        // With few patterns, a ghost often looks like a slot.
        for (int count = 1 + random_.below(6); count > 0; --count) {
            glyphs_.push_back(1 + random_.below(0x7F));
        }
    }

    GeneratedProm write() {
        const emu::AddressRange rom = profile_.monitor_rom;
        source_ = fmt::format(" ORG ${:X}\nSTART\n", rom.first);
        if (random_.one_in(4)) {
            wait(random_.spread_between(10, 20'000));
        }
        set_up_pia();
        for (int flashes = random_.below(7); flashes > 0; --flashes) {
            flash();
        }
        scan();
        source_ += fmt::format(" ORG ${:X}\n FDB START\n", rom.first + rom.size - 2);

        const emu::Assembly assembly = emu::assemble(source_, profile_.cpu);
        GeneratedProm prom{source_, std::vector<std::uint8_t>(rom.size, 0xFF)};
        for (const auto& [address, byte] : assembly.image.bytes) {
            prom.bytes.at(address - rom.first) = byte;
        }
        prom.visible_fault = visible_fault(assembly);
        return prom;
    }

private:
    struct Digit {
        int place = 0;
        int glyph = 0;
    };

    int digit_count() const { return static_cast<int>(profile_.display.digit_lines.size()); }

    PiaWrite segments(int glyph) const {
        return {port_a, profile_.display.segment_lit_high ? glyph : glyph ^ 0x7F};
    }

    // Bit n of `places` selects the digit on PBn.
    PiaWrite selects(int places) const {
        return {port_b, profile_.display.digit_selected_high ? places : places ^ 0x3F};
    }

    double threshold_cycles() {
        const auto slot = static_cast<double>(resolution_.shortest_slot);
        return random_.one_of<double>({static_cast<double>(resolution_.unseen_gap),
                                       resolution_.longest_spike * profile_.clock_hz, slot, slot,
                                       resolution_.longest_ghost * profile_.clock_hz, 3 * slot}) *
               random_.between(0.6, 1.4);
    }

    double any_cycles() {
        return random_.one_in(3) ? random_.spread_between(5, 5000) : threshold_cycles();
    }

    double brief_cycles() { return random_.one_in(2) ? 0 : threshold_cycles(); }

    void wait(double cycles) {
        constexpr double store_cycles = 7;
        const int loop_cycles = profile_.cpu == emu::CpuType::m6809 ? 5 : 6;
        int left = static_cast<int>(cycles - store_cycles);
        if (left > 250 * loop_cycles) {
            source_ += fmt::format(" LDX #{}\nL{} DEX\n BNE L{}\n", left / 8, labels_, labels_);
            left %= 8;
        } else if (left >= 2 * loop_cycles + 2) {
            source_ += fmt::format(" LDAB #{}\nL{} DECB\n BNE L{}\n", (left - 2) / loop_cycles,
                                   labels_, labels_);
            left = (left - 2) % loop_cycles;
        }
        ++labels_;
        if (left >= 3 && left % 2 != 0) {
            source_ += " LDX #0\n";
            left -= 3;
        }
        for (; left >= 2; left -= 2) {
            source_ += " NOP\n";
        }
    }

    void store(const PiaWrite& write, double cycles_to_next) {
        source_ += fmt::format("{} LDAA #${:X}\n STAA ${:X}\n", write.label, write.value,
                               pia_ + write.target);
        wait(cycles_to_next);
    }

    // With nothing between the two stores, the state between them may last less than a tick.
    void store_both(const PiaWrite& first, const PiaWrite& second, double cycles_to_next) {
        source_ += fmt::format("{} LDAA #${:X}\n{} LDAB #${:X}\n STAA ${:X}\n STAB ${:X}\n",
                               first.label, first.value, second.label, second.value,
                               pia_ + first.target, pia_ + second.target);
        wait(cycles_to_next);
    }

    void store_in_turn(const PiaWrite& first, const PiaWrite& second, double cycles_to_next) {
        if (random_.one_in(3)) {
            store_both(first, second, cycles_to_next);
        } else {
            store(first, brief_cycles());
            store(second, cycles_to_next);
        }
    }

    std::vector<PiaWrite> port_set_up(PiaRegister port, int direction, const PiaWrite& level) {
        const auto control = static_cast<PiaRegister>(port + 1);
        if (random_.one_in(3)) {
            return {{control, 4}, level, {control, 0}, {port, direction}, {control, 4}};
        }
        return {{port, direction}, {control, 4}};
    }

    void set_up_pia() {
        std::vector<std::vector<PiaWrite>> ports{port_set_up(port_a, 0x7F, any_segments()),
                                                 port_set_up(port_b, 0xFF, any_selects())};
        while (!ports.empty()) {
            const auto port = ports.begin() + random_.below(ports.size());
            store(port->front(), random_.one_in(2) ? 0 : any_cycles());
            port->erase(port->begin());
            std::erase_if(ports, [](const auto& writes) { return writes.empty(); });
        }
    }

    PiaWrite any_segments() {
        return segments(random_.one_of<int>({0, 0x7F, random_.one_of(glyphs_)}));
    }

    PiaWrite any_selects() {
        return selects(random_.one_of<int>({0, 0x3F, 0x20, 1 << random_.below(digit_count())}));
    }

    void flash() {
        std::vector<PiaWrite> writes{any_segments(), any_selects()};
        random_.shuffle(writes);
        store_in_turn(writes[0], writes[1], any_cycles());
        if (random_.one_in(2)) {
            store(selects(0), any_cycles());
        }
    }

    // Leaves the digit and comes back to it.
    void interrupt_digit(const Digit& digit, double cycles_after) {
        if (random_.one_in(2)) {
            store_in_turn(any_selects(), selects(1 << digit.place), cycles_after);
        } else {
            store_in_turn(any_segments(), segments(digit.glyph), cycles_after);
        }
    }

    void show_digit(const Digit& digit, double dwell, bool has_echoes) {
        std::vector<PiaWrite> writes{segments(digit.glyph), selects(1 << digit.place)};
        writes[0].label = fmt::format("GLYPH{}", digit.place);
        random_.shuffle(writes);
        if (has_echoes && random_.one_in(2)) {
            store_in_turn(writes[0], writes[1], brief_cycles());
            store_in_turn(selects(random_.one_of<int>({0, 0x3F})), selects(1 << digit.place),
                          dwell);
        } else {
            store_in_turn(writes[0], writes[1], dwell);
        }
        while (has_echoes && random_.one_in(2) && ++echoes_ < most_echoes) {
            interrupt_digit(digit, random_.one_in(3) ? any_cycles() : brief_cycles());
        }
        std::vector<PiaWrite> blanking{segments(0), selects(random_.one_of<int>({0, 0, 0x3F}))};
        random_.shuffle(blanking);
        blanking.resize(random_.below(3));
        for (const PiaWrite& write : blanking) {
            store(write, random_.one_in(4) ? any_cycles() : brief_cycles());
        }
    }

    void scan() {
        std::vector<int> places;
        for (int place = digit_count() - 1; place >= 0; --place) {
            places.push_back(place);
        }
        if (random_.one_in(3)) {
            random_.shuffle(places);
        }
        // Four cycles cover how far wait() may fall short.
        const auto sure_slot = static_cast<double>(resolution_.shortest_slot + 4);
        const int sure_place = random_.one_of(places);
        const bool has_echoes = random_.one_in(2);
        const bool is_even = random_.one_in(2);
        const auto any_dwell = [&] {
            return random_.one_in(8) ? random_.spread_between(5000, 50'000) : any_cycles();
        };
        const double usual_dwell = any_dwell();
        source_ += "FRAME\n";
        for (const int place : places) {
            const Digit digit{place, random_.one_of(glyphs_)};
            const double dwell =
                std::max(is_even ? usual_dwell : any_dwell(), place == sure_place ? sure_slot : 0);
            if (dwell >= sure_slot) {
                judged_digits_.push_back(digit);
            }
            show_digit(digit, dwell, has_echoes);
        }
        source_ += " JMP FRAME\n";
    }

    std::string visible_fault(const emu::Assembly& assembly) {
        const Digit digit = random_.one_of(judged_digits_);
        const int segment = random_.below(7);
        switch (random_.below(3)) {
            case 0:
                return fmt::format("rom:{:04X}.{}",
                                   assembly.symbols.at(fmt::format("GLYPH{}", digit.place)) + 1,
                                   segment);
            case 1:
                return fmt::format("stuck:PA{}={}", segment,
                                   ~segments(digit.glyph).value >> segment & 1);
            default:
                return fmt::format("stuck:PB{}={}", digit.place,
                                   selects(0).value >> digit.place & 1);
        }
    }

    static constexpr int most_echoes = 12;

    const Profile& profile_;
    test::TrialRandom<> random_;
    lockstep::Resolution resolution_;
    int pia_;
    std::vector<int> glyphs_;
    std::vector<Digit> judged_digits_;
    std::string source_;
    int labels_ = 0;
    int echoes_ = 0;
};

}  // namespace

GeneratedProm generate_prom(const Profile& profile, std::uint64_t seed) {
    return PromWriter(profile, seed).write();
}

}  // namespace kitrig::test
