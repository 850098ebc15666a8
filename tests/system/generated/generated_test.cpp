// A small share of the campaigns whose results docs/lockstep.md gives.

#include <doctest/doctest.h>

#include "emu/assembler/assembler.hpp"
#include "tests/support/references.hpp"
#include "tests/system/generated/trials.hpp"

using namespace kitrig;
using namespace kitrig::test;

namespace {

void check_proms(decltype(&try_healthy_prom) trial, std::uint64_t seeds, Verdict right) {
    for (const char* const board : {"enp6809", "d5"}) {
        const Reference reference = images::load_reference(board);
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
            const TrialResult result =
                trial(reference, seed, seed % 2 == 0 ? Bench::rough : Bench::smooth);
            INFO(board << ", seed " << seed << ": " << result.detail);
            CHECK(result.verdict == right);
        }
    }
}

std::vector<Reference> four_monitors() {
    std::vector<Reference> references = all_references();
    if (const auto d5bug = genuine_rom("d5bug.bin")) {
        references.push_back(images::load_reference(references.back().profile, "d5", d5bug));
    }
    return references;
}

Reference d5_with_prom(const std::string& source) {
    const Reference board = images::load_reference("d5");
    Reference reference{board.profile, std::vector<std::uint8_t>(board.rom.size(), 0xFF)};
    for (const auto& [address, byte] : emu::assemble(source, board.profile->cpu).image.bytes) {
        reference.rom.at(address - 0xF000) = byte;
    }
    return reference;
}

void check_passes(const Reference& reference, const std::string& keys, std::uint64_t seeds) {
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
        const TrialResult result = try_keys(reference, keys, seed, Bench::rough);
        INFO(keys << ", seed " << seed << ": " << result.detail);
        CHECK(result.verdict == Verdict::pass);
    }
}

}  // namespace

TEST_CASE("a healthy board passes with any generated PROM") {
    check_proms(try_healthy_prom, 60, Verdict::pass);
}

TEST_CASE("spikes and gaps at the ends of a slot pass, also before the clock is known") {
    const auto check = [](const char* board, Bench bench, const std::vector<std::uint64_t>& seeds) {
        for (const std::uint64_t seed : seeds) {
            const TrialResult result = try_healthy_prom(images::load_reference(board), seed, bench);
            INFO(board << ", seed " << seed << ": " << result.detail);
            CHECK(result.verdict == Verdict::pass);
        }
    };
    check("d5", Bench::smooth, {835});
    check("enp6809", Bench::smooth, {1061});
    check("d5", Bench::rough, {1262, 3303, 3419, 4190, 4349, 5778, 8834});
    check("enp6809", Bench::rough, {2068, 3779, 4349, 6489, 8834});
}

TEST_CASE("the same board with a visible fault fails") {
    check_proms(try_faulty_prom, 60, Verdict::fail);
}

TEST_CASE("a board that stirs after RESET and then stays dark fails") {
    const TrialResult result = try_faulty_prom(images::load_reference("d5"), 155, Bench::smooth);
    INFO(result.detail);
    CHECK(result.verdict == Verdict::fail);
}

TEST_CASE("random keys never fail a healthy board, and mostly pass it") {
    constexpr std::uint64_t seeds = 10;
    for (const Reference& reference : four_monitors()) {
        std::uint64_t passes = 0;
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
            const TrialResult result =
                try_key_session(reference, seed, seed % 2 == 0 ? Bench::rough : Bench::smooth);
            INFO(reference.profile->name << ", seed " << seed << ": " << result.detail);
            CHECK(result.verdict != Verdict::fail);
            passes += result.verdict == Verdict::pass ? 1 : 0;
        }
        CHECK(passes > seeds / 2);
    }
}

TEST_CASE("a key that interrupts a program at one phase in many passes, however long it was dark") {
    // The port is read nearly all the time, which clears the key's flag before it can be seen.
    const Reference reference = d5_with_prom(R"(
 ORG $F000
START LDX #$E484
 LDAA #$7F
 STAA 0,X
 LDAA #$FF
 STAA 2,X
 LDAA #6
 STAA 1,X
 STAA 3,X
SHOW LDAB #18
FRAME LDAA #$20
DIGIT STAA 2,X
 CLR $E000
HOLD INC $E000
 BPL HOLD
 LSRA
 BNE DIGIT
 DECB
 BITB #7
 BNE FRAME
 LDAA #$7F
 STAA 0,X
 LDAA #$3F
 STAA 2,X
DARK LDAB #25
CLEAR LDAA 2,X
 DECB
 BNE CLEAR
 LDAA 3,X
 BPL DARK
 CLR 0,X
 BRA SHOW
 ORG $F7FE
 FDB START
)");
    check_passes(reference, "0123456789ABCDEF0123456789ABCDEF", 40);
}

TEST_CASE("a counter that a key stops in the dark may be in any round of its loop") {
    // INX; BRA *-1
    for (const Reference& reference : four_monitors()) {
        if (reference.profile->name == "d5") {
            check_passes(reference,
                         "RS E000 M 08 GO 20 GO 0xFD GO EX E000 GO +0.4s EX RD GO GO GO GO", 14);
        }
    }
}

TEST_CASE("flags that a program has worked out from unwritten RAM are unknown too") {
    // INC $E050; BRA *-3
    check_passes(images::load_reference("d5"),
                 "RS E000 M 7C GO E0 GO 50 GO 20 GO 0xFB GO EX E000 GO +0.02s EX RD GO GO GO GO GO",
                 12);
}

TEST_CASE("a counter that RESET stops may be read at once") {
    // CLR $E050; INC $E050; BRA *-3
    check_passes(images::load_reference("d5"),
                 "RS E000 M 7F GO E0 GO 50 GO 7C GO E0 GO 50 GO 20 GO 0xFB EX E000 GO +0.15s "
                 "RS E050 M +0.3s",
                 8);
}

TEST_CASE("registers that hang on both unwritten RAM and a key's cycle fail no board") {
    // LDAB $E050; DECB; BNE *-1; INCA; BRA *-7, and a counter of two bytes
    for (const std::string program : {"F6 GO E0 GO 50 GO 5A GO 26 GO 0xFD GO 4C GO 20 GO F7",
                                      "7C GO E0 GO 51 GO 26 GO 03 GO 7C GO E0 GO 50 GO 20 GO F6"}) {
        const std::string keys = "RS E000 M " + program + " EX E000 GO +0.05s EX GO GO GO GO GO";
        for (std::uint64_t seed = 1; seed <= 10; ++seed) {
            const TrialResult result =
                try_keys(images::load_reference("d5"), keys, seed, Bench::rough);
            INFO("seed " << seed << ": " << result.detail);
            CHECK(result.verdict != Verdict::fail);
        }
    }
}

TEST_CASE("a PROM that finds its own mark in RAM, and so starts sooner, passes") {
    const Reference reference = d5_with_prom(R"(
 ORG $F000
START LDX #$E484
 LDAA #$7F
 STAA 0,X
 LDAA #$FF
 STAA 2,X
 LDAA #6
 STAA 1,X
 STAA 3,X
 CLRB
 LDX $E020
 CPX #$5AC3
 BEQ FRAME
 LDAB #$24
 LDX #$5AC3
 STX $E020
FRAME STAB $E484
 LDAA #$20
DIGIT STAA $E486
 LDX #100
HOLD DEX
 BNE HOLD
 LSRA
 BNE DIGIT
 BRA FRAME
 ORG $F7FE
 FDB START
)");
    check_passes(reference, "RS +0.2s RS +0.2s", 10);
}

TEST_CASE("a healthy board passes validate on a rough bench") {
    for (const Reference& reference : four_monitors()) {
        const validation::ValidationPlan plan(reference);
        for (std::uint64_t seed = 1; seed <= 2; ++seed) {
            const TrialResult result = try_validate(plan, seed, Bench::rough);
            INFO(reference.profile->name << ", seed " << seed << ": " << result.detail);
            CHECK(result.verdict == Verdict::pass);
        }
    }
}

TEST_CASE("a slot that a key has split leaves D5BUG's stack known") {
    if (genuine_rom("d5bug.bin")) {
        const validation::ValidationPlan plan(four_monitors().back());
        CHECK(try_validate(plan, 195, Bench::rough).verdict == Verdict::pass);
    }
}
