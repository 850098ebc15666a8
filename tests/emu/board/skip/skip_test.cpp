#include <doctest/doctest.h>

#include <iterator>

#include "tests/emu/board/skip/random_program.hpp"
#include "tests/emu/board/test_board.hpp"
#include "tests/support/monitors.hpp"

using namespace kitrig;
using namespace kitrig::emu;
using namespace kitrig::test;

namespace {

using SharedProfile = std::shared_ptr<const Profile>;

SharedProfile profile_with(const Edits& edits) {
    return std::make_shared<const Profile>(profiles::parse_profile(edited_profile(edits), "test"));
}

// Its answers depend on every earlier question, so one that is left out shows.
struct ChainedOracle : UnknownOracle {
    std::uint64_t chain = 0;

    std::uint8_t resolve(const UnknownRead& read) override {
        chain = (chain + read.cycle + read.address) * 0x9E3779B97F4A7C15;
        return chain >> 56;
    }
};

struct Runner {
    Board board;
    std::vector<Edge> edges;
    ChainedOracle oracle;

    std::vector<std::int64_t> state() const {
        std::vector<std::int64_t> values{board.now(),
                                         board.pc(),
                                         board.lines(),
                                         board.undefined_opcode_address().value_or(0),
                                         board.first_contention().value_or(-1),
                                         static_cast<std::int64_t>(oracle.chain)};
        for (const std::uint8_t byte : board.register_bytes()) {
            values.push_back(byte);
        }
        for (std::uint16_t address = 0xEFF0; address < 0xEFFA; ++address) {
            values.push_back(board.peek(address));
        }
        values.insert(values.end(), {board.peek(0xCF00), board.peek(0xCF01)});
        return values;
    }
};

BoardOptions random_options(const Profile& profile, SeededRandom& random) {
    BoardOptions options;
    if (random.one_in(2)) {
        options.power_on_seed = random.below(1000);
    }
    while (random.one_in(3) && options.faults.size() < 2) {
        const auto id = random.one_of<std::string>({"stuck:PA7=0",
                                                    "stuck:CB1=1",
                                                    "stuck:CB2=1",
                                                    "stuck:A3=1",
                                                    "stuck:D5=0",
                                                    "bridge:PA1,PA2",
                                                    "bridge:CB2,PA7",
                                                    "bridge:CB2,PB0",
                                                    "bridge:A8,A9",
                                                    "closed:KEY_5",
                                                    "open:KEY_0",
                                                    "ram:E010.2=1",
                                                    "ram:E103.0=0",
                                                    "rom:F845.0",
                                                    "trace:7",
                                                    "trace:5000",
                                                    "slow:E010.0=0",
                                                    "couple:E010.0=1,E011.1=0",
                                                    "couple:E011.0=0,E010.1=1",
                                                    "alias:E010,E011",
                                                    "intermittent:KEY_0",
                                                    "intermittent:KEY_5",
                                                    "stuck:RW=0",
                                                    "stuck:RW=1",
                                                    "stuck:CS_RAM=0",
                                                    "stuck:CS_PIA=1",
                                                    "dead:RAM"});
        options.faults.push_back(parse_fault(id, profile));
    }
    return options;
}

// Runs a skipping and a stepping board side by side, with key changes about `pace` cycles apart.
void check_agreement(const SharedProfile& profile, const Code& rom, SeededRandom& random,
                     unsigned pace, int stops) {
    BoardOptions options = random_options(*profile, random);
    Runner skipping{Board(profile, rom, options)};
    options.skip_loops = false;
    Runner stepping{Board(profile, rom, options)};
    const bool has_unknowns = random.one_in(3);
    if (has_unknowns) {
        skipping.board.mark_all_ram_unknown();
        stepping.board.mark_all_ram_unknown();
    }
    Cycle change = 0;
    Contacts closed = 0;
    for (int stop = 0; stop < stops; ++stop) {
        const Cycle until = stepping.board.now() + random.below(random.one_in(4) ? 40 : 3 * pace);
        while (change < until + 100) {
            change += 1 + random.below(random.one_in(5) ? 30 : 2 * pace);
            closed = closed != 0 && !random.one_in(8)
                         ? 0
                         : contact_bit(random.one_of(profile->keys).contact);
            if (profile->wired_spare_contacts() != 0) {
                closed |= Contacts{random.byte()} << first_spare_contact;
            }
            skipping.board.set_contacts(change, closed);
            stepping.board.set_contacts(change, closed);
        }
        for (Runner* runner : {&skipping, &stepping}) {
            runner->edges.clear();
            runner->board.run_until(until, runner->edges, has_unknowns ? &runner->oracle : nullptr);
        }
        INFO("stop ", stop, " at cycle ", until);
        REQUIRE(skipping.state() == stepping.state());
        REQUIRE(skipping.edges == stepping.edges);
        const auto ram = skipping.board.ram();
        REQUIRE(std::equal(ram.begin(), ram.end(), stepping.board.ram().begin()));
    }
}

void check_random_programs(const std::string& cpu) {
    const Edits::value_type chip{"cpu: 6809", "cpu: " + cpu};
    const std::vector<SharedProfile> profiles{
        profile_with({chip}), profile_with({chip, {"system_pia_b: IRQ", "system_pia_b: NMI"}}),
        profile_with({chip,
                      {"free_running: true", "free_running: false"},
                      {"acia: none", "acia: IRQ"},
                      {"loopback: false", "loopback: true"}})};
    for (unsigned seed = 0; seed < 600; ++seed) {
        CAPTURE(seed);
        SeededRandom random(seed);
        const SharedProfile profile = random.one_of(profiles);
        const Code rom = random_program(profile->cpu, random);
        check_agreement(profile, rom, random, random.one_in(2) ? 2000 : 20000, 8);
    }
}

}  // namespace

TEST_CASE("skipping changes nothing in random 6809 programs") {
    check_random_programs("6809");
}

TEST_CASE("skipping changes nothing in random 6800 programs") {
    check_random_programs("6802");
}

TEST_CASE("skipping changes nothing in programs that work equipment") {
    const auto lab = [](const std::string& cpu, const std::string& equipment,
                        SeededRandom& random) {
        Profile profile = profiles::parse_profile(
            "extends: enp6809\ncpu: " + cpu + "\ninterrupts: {user_pia_a: IRQ}\n" +
                "cassette: {input: CA1, output: PB7}\nequipment: [" + equipment + "]",
            "test");
        TapeEdges tape{1e-5};
        while (!random.one_in(12)) {
            tape.push_back(tape.back() + 1e-6 * random.below(2000));
        }
        profile.lab.tape = std::make_shared<const TapeEdges>(tape);
        return std::make_shared<const Profile>(profile);
    };
    const std::vector<std::string> converters{
        "{device: adc0804, port: UPA, start: UCA2, done: UCA1, ",
        "{device: adc0804, address: CF00, ",
        "{device: adc0804, port: UPA, start: UCA2, done: UCA1, read: UCB2, "};
    for (unsigned seed = 0; seed < 300; ++seed) {
        CAPTURE(seed);
        SeededRandom random(seed);
        std::string equipment = random.one_of(converters);
        equipment +=
            random.one_of<std::string>({"input: 2V", "input: square 1V 4V 300Hz", "ladder: 8"});
        equipment += random.one_in(2) ? ", conversion: 2ms}" : "}";
        const SharedProfile profile = lab(seed % 2 == 0 ? "6809" : "6802",
                                          equipment + ", {device: dac0830, address: CF02}", random);
        check_agreement(profile, random_program(profile->cpu, random, true), random, 20000, 8);
    }
}

TEST_CASE("skipping changes nothing in the monitors") {
    const SharedProfile profile = profile_with({});
    for (const Code& rom : monitors_6809()) {
        for (unsigned seed = 0; seed < 20; ++seed) {
            CAPTURE(seed);
            SeededRandom random(seed);
            check_agreement(profile, rom, random, 120000, 15);
        }
    }
}

// Stepping would take hours over each of the programs below.

TEST_CASE("a poll is skipped") {
    TestBoard test({.program = store(0xEFF1, 0x04) + Code{0xB6, 0xEF, 0xF0, 0x2B, 0xFB}});
    test.run(8'000'000'000'009);
    CHECK(test.board.now() == 8'000'000'000'009);
    CHECK(test.board.pc() == 0xF805);
}

TEST_CASE("a delay loop is skipped inside a loop that never repeats a state") {
    // LDX #0, DEX, BNE; then a 24-bit count of the rounds in E000 to E002.
    const Code round{0xCE, 0,    0, 0x09, 0x26, 0xFD, 0x7C, 0xE0, 2,    0x26, 0xF5,
                     0x7C, 0xE0, 1, 0x26, 0xF0, 0x7C, 0xE0, 0,    0x20, 0xEB};
    TestBoard test({.program = round, .edits = {{"cpu: 6809", "cpu: 6800"}}});
    constexpr Cycle one_round = 3 + 8 * 0x10000 + 10;
    test.run(2 + 0x10 * (0x100 * (0x100 * one_round + 10) + 10));
    CHECK(test.board.pc() == 0xF800);
    CHECK(test.board.peek(0xE000) == 0x10);
    CHECK(test.board.peek(0xE001) == 0);
    CHECK(test.board.peek(0xE002) == 0);
}
