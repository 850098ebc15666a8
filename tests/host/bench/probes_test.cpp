#include <future>
#include <random>

#include "host/base/errors.hpp"
#include "tests/host/bench/benches.hpp"

namespace kitrig::test {
namespace {

using namespace std::chrono_literals;

constexpr ProbeOptions with_aux{.senses_aux = true};

// What the board really did, given the contact changes that a probe reported.
std::vector<Sample> true_samples(sim::SimulatedBoard board, const std::vector<Sample>& reported,
                                 Time end) {
    for (const Sample& change : changes_of(reported, &Sample::contacts)) {
        board.drive_contacts(change.time, change.contacts);
    }
    std::vector<Sample> samples{{Time{0}, board.lines()}};
    std::vector<emu::Edge> edges;
    board.run_until(board.clock().first_cycle_from(end), edges);
    for (const emu::Edge& edge : edges) {
        if (board.clock().time_of(edge) <= Time{0}) {
            samples.front().lines = edge.lines;
        } else {
            samples.push_back({board.clock().time_of(edge), edge.lines});
        }
    }
    return samples;
}

std::vector<Sample> run_with_key(Probe& probe) {
    probe.set_contact(20ms, 0, true);
    probe.set_contact(50ms, 0, false);
    return read_to(probe, 100ms);
}

std::vector<Sample> late_presses(const ProbeKind& kind) {
    const auto probe = kind.make(bench_with({}), {});
    auto samples = read_to(*probe, 30ms);
    probe->set_contact(1ms, 3, true);
    probe->set_contact(11ms, 3, false);
    probe->set_contact(11ms, 8, true);
    probe->read_until(60ms, samples);
    return changes_of(samples, &Sample::contacts);
}

TEST_CASE("every probe reports the board's true edges within its jitter") {
    for (const ProbeKind& kind : all_kinds) {
        for (const std::uint64_t seed : {1, 2, 3}) {
            INFO(kind.name, " with seed ", seed);
            const sim::BoardSetup bench = bench_with(counting_program(), seed);
            const auto probe = kind.make(bench, with_aux);
            const auto samples = run_with_key(*probe);
            const auto truth = true_samples(kind.make_board(bench), samples, 99ms);
            CHECK(probe->info().is_virtual);
            CHECK(samples.front() == truth.front());
            CHECK(samples.back().time >= 100ms);
            CHECK(std::is_sorted(samples.begin(), samples.end(),
                                 [](auto& left, auto& right) { return left.time < right.time; }));
            CHECK(changes_of(samples, &Sample::lines, 0xFF00).size() == 2);
            CHECK(changes_of(samples, &Sample::lines, emu::aux_lines).size() > 400);
            const auto error = largest_error(changes_of(samples, &Sample::lines),
                                             changes_of(truth, &Sample::lines));
            CHECK(error <= probe->info().jitter.count());
            CHECK(error >= probe->info().jitter.count() * 3 / 4);
        }
    }
}

TEST_CASE("the auxiliary lines read 0 unless they are asked for") {
    for (const ProbeKind& kind : all_kinds) {
        INFO(kind.name);
        const auto samples = read_to(*kind.make(bench_with(counting_program()), {}), 10ms);
        CHECK(std::none_of(samples.begin(), samples.end(), [](const Sample& sample) {
            return (sample.lines & emu::aux_lines) != 0;
        }));
    }
}

TEST_CASE("the model and the firmware describe themselves alike and see the same board") {
    const sim::BoardSetup bench = bench_with(counting_program(), 7);
    const auto firmware = bench::make_virtual_probe(bench);
    const auto model = sim::make_model_probe(bench);
    CHECK(model->info().jitter == firmware->info().jitter);
    CHECK(model->info().shortest_symbol == firmware->info().shortest_symbol);
    const auto real = run_with_key(*firmware);
    const auto modelled = run_with_key(*model);
    CHECK(changes_of(modelled, &Sample::contacts) == changes_of(real, &Sample::contacts));
    CHECK(largest_error(changes_of(modelled, &Sample::lines),
                        changes_of(real, &Sample::lines, ~0ULL, 99ms)) <= probe_tick.count());
    CHECK(model->earliest_start() - modelled.back().time ==
          firmware->earliest_start() - real.back().time);
}

TEST_CASE("a pattern reaches the board when the samples say") {
    constexpr emu::Contact contact = emu::first_spare_contact + 6;
    for (const ProbeKind& kind : all_kinds) {
        for (const Time symbol : {Time(25us), Time(104167)}) {
            INFO(kind.name, " with symbols of ", symbol.count(), " ns");
            const sim::BoardSetup bench = bench_with({}, 1, {}, "UPA");
            const auto probe = kind.make(bench, with_aux);
            ContactPattern pattern{probe->earliest_start(), contact, symbol, {}};
            std::vector<Sample> asked{{}};
            std::mt19937 random(4);
            for (int index = 0; index < 1000; ++index) {
                pattern.closed.push_back(random() % 2 == 0);
                asked.push_back({pattern.start + index * symbol, 0,
                                 pattern.closed.back() ? emu::contact_bit(contact) : 0});
            }
            probe->play(pattern);
            std::vector<Sample> samples;
            while (probe->has_queued_changes()) {
                probe->read_until(Time{0}, samples);
            }
            probe->read_until(samples.back().time + 1ms, samples);
            CHECK(largest_error(changes_of(samples, &Sample::contacts),
                                changes_of(asked, &Sample::contacts)) <= probe_tick.count() * 0.6);
            const auto truth = true_samples(kind.make_board(bench), samples, samples.back().time);
            CHECK(largest_error(changes_of(samples, &Sample::lines),
                                changes_of(truth, &Sample::lines)) <= probe->info().jitter.count());
        }
    }
}

TEST_CASE("a change at the earliest start is on time") {
    for (const ProbeKind& kind : all_kinds) {
        INFO(kind.name);
        const auto probe = kind.make(bench_with(counting_program()), {});
        auto samples = read_to(*probe, 1ms);
        std::vector<Sample> asked;
        for (int index = 0; index < 60; ++index) {
            asked.push_back({probe->earliest_start(), 0, index % 2 == 0 ? 1U : 0U});
            probe->set_contact(asked.back().time, 0, index % 2 == 0);
            probe->read_until(asked.back().time + index * 100us + 10us, samples);
        }
        CHECK(largest_error(changes_of(samples, &Sample::contacts), asked) < probe_tick.count());
    }
}

TEST_CASE("late changes keep their spacing, and two contacts take turns on the switch") {
    for (const ProbeKind& kind : all_kinds) {
        INFO(kind.name);
        const auto changes = late_presses(kind);
        REQUIRE(changes.size() == 3);
        CHECK((changes[0].time > 30ms && changes[0].time < 38ms));
        CHECK(changes[1].time - changes[0].time == 10ms);
        const Time turn = changes[2].time - changes[1].time;
        CHECK((kind.name == "none" ? turn == 0us : turn > 100us && turn < 300us));
    }
}

TEST_CASE("every probe refuses what no probe can play") {
    for (const ProbeKind& kind : all_kinds) {
        const auto probe = kind.make(bench_with({}), {});
        CHECK_THROWS_AS(probe->set_contact(20ms, emu::contact_count, true), std::invalid_argument);
        CHECK_THROWS_AS(probe->play({20ms, 0, 10us, {true, false}}), std::invalid_argument);
    }
}

TEST_CASE("a key that stays closed too long ends the run") {
    for (const ProbeKind& kind : {firmware_kind, model_kind}) {
        INFO(kind.name);
        const auto probe = kind.make(bench_with({}), {.longest_key_closure = 100ms});
        probe->set_contact(20ms, 0, true);
        CHECK_NOTHROW(read_to(*probe, 110ms));
        CHECK_THROWS_WITH_AS(read_to(*probe, 1s), doctest::Contains("closed"), RigError);
        CHECK_THROWS_AS(probe->earliest_start(), RigError);
    }
}

TEST_CASE("tying two outputs together is the rig's failure, unless a fault of the board does it") {
    for (const ProbeKind& kind : all_kinds) {
        INFO(kind.name);
        const auto press = [&](const std::vector<std::string>& faults, emu::Contact second) {
            const auto probe = kind.make(bench_with(counting_program(), 1, faults), {});
            probe->set_contact(10ms, emu::matrix_contact(0, 0), true);
            probe->set_contact(12ms, second, true);
            read_to(*probe, 30ms);
        };
        CHECK_THROWS_WITH_AS(press({}, emu::matrix_contact(1, 0)), doctest::Contains("tied"),
                             RigError);
        for (const char* fault : {"closed:KEY_1", "closed:KEY_4", "bridge:PB0,PB1"}) {
            CHECK_NOTHROW(press({fault}, emu::matrix_contact(1, 1)));
        }
    }
}

TEST_CASE("at an undefined opcode the ideal probe throws, and the other boards stand still") {
    // LDX #50000, LEAX -1,X, BNE: 0.2 s, which outlasts every board's head start.
    const Code program = set_up_port(port_a, 0x7F, 0) + Code{0x8E, 0xC3, 0x50, 0x30, 0x1F} +
                         Code{0x26, 0xFC} + store(port_a, 0x55) + Code{0x01} + store(port_a, 0);
    for (const ProbeKind& kind : all_kinds) {
        INFO(kind.name);
        const auto probe = kind.make(bench_with(program), {});
        std::vector<Sample> samples;
        if (kind.name == "none") {
            CHECK_THROWS_WITH_AS(probe->read_until(200ms, samples), doctest::Contains("F81B"),
                                 RigError);
            CHECK(samples.back().time <= changes_of(samples, &Sample::lines).at(0).time + 1ms);
        } else {
            probe->read_until(200ms, samples);
        }
        CHECK((samples.back().lines & 0x7F) == 0x55);
    }
}

TEST_CASE("power-on RAM follows the seed, but is zero on the ideal board") {
    const Code program = set_up_port(port_b, 0xFF, 0) + copy_byte(0xE123, port_b);
    const auto shown = [&](const ProbeKind& kind, std::uint64_t seed) {
        return read_to(*kind.make(bench_with(program, seed), {}), 0ms).front().lines & 0xFF00;
    };
    CHECK(shown(model_kind, 1) != shown(model_kind, 2));
    CHECK(shown(model_kind, 2) == shown(firmware_kind, 2));
    CHECK(shown(ideal_kind, 2) == 0);
}

TEST_CASE("benches on different threads repeat a run exactly") {
    const auto run = [bench = bench_with(counting_program(), 9)] {
        const auto probe = bench::make_virtual_probe(bench, with_aux);
        probe->set_contact(0ms, 5, true);  // late, so that the USB delays show
        return run_with_key(*probe);
    };
    auto first = std::async(std::launch::async, run);
    auto second = std::async(std::launch::async, run);
    const auto samples = run();
    CHECK(first.get() == samples);
    CHECK(second.get() == samples);
}

TEST_CASE("a copy of the model probe goes on like the original") {
    sim::ModelProbe probe(bench_with(counting_program()));
    probe.set_contact(15ms, emu::reset_contact, true);
    probe.set_contact(18ms, emu::reset_contact, false);
    read_to(probe, 10ms);
    sim::ModelProbe copy = probe;
    const auto samples = run_with_key(probe);
    CHECK(changes_of(samples, &Sample::contacts).size() == 4);
    CHECK(run_with_key(copy) == samples);
}

}  // namespace
}  // namespace kitrig::test
