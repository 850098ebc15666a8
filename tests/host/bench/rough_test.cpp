#include <algorithm>

#include "host/bench/live_board.hpp"
#include "tests/host/bench/benches.hpp"

namespace kitrig::test {
namespace {

using namespace std::chrono_literals;

sim::BoardSetup rough(sim::BoardSetup bench) {
    bench.rough = true;
    return bench;
}

// From the opening of a contact to the next edge, which is late by up to a cycle as well.
Time answer_to_opening(const sim::BoardSetup& bench, emu::Contact contact) {
    sim::SimulatedBoard board = sim::SimulatedBoard::realistic(bench);
    std::vector<emu::Edge> edges;
    board.drive_contacts(1ms, emu::contact_bit(contact));
    board.run_until(board.clock().first_cycle_from(9ms), edges);
    edges.clear();
    board.drive_contacts(10ms, 0);
    for (Time until = 11ms; edges.empty() && until < 2s; until += 1ms) {
        board.run_until(board.clock().first_cycle_from(until), edges);
    }
    return board.clock().time_of(edges.at(0)) - 10ms;
}

// The sizes of a flaw over some seeds, in rising order.
template <typename Measure>
auto sizes_of(const Measure& measure) {
    std::vector<decltype(measure(1))> sizes;
    for (std::uint64_t seed = 1; seed <= 40; ++seed) {
        sizes.push_back(measure(seed));
    }
    std::sort(sizes.begin(), sizes.end());
    return sizes;
}

TEST_CASE("on a rough bench the CPU leaves reset up to 1 s late") {
    const auto lags = sizes_of([](std::uint64_t seed) {
        return answer_to_opening(rough(bench_with(set_up_port(port_a, 0x7F, 0), seed)),
                                 emu::reset_contact);
    });
    CHECK(lags.front() < 200ms);
    CHECK((lags.back() > 985ms && lags.back() < 1s + 30us));
}

TEST_CASE("on a rough bench a contact opens up to 20 us late") {
    const auto lags = sizes_of([](std::uint64_t seed) {
        return answer_to_opening(rough(bench_with({}, seed, {}, "UPA")), emu::first_spare_contact);
    });
    CHECK(lags.front() < 4us);
    CHECK((lags.back() > 17us && lags.back() <= 21us));
}

TEST_CASE("on a rough bench the probe's crystal is up to 100 ppm off") {
    const auto errors = sizes_of([](std::uint64_t seed) {
        const auto time_of_run = [](const sim::BoardSetup& bench) {
            return to_seconds(sim::SimulatedBoard::realistic(bench).clock().start_of(200'000'000));
        };
        return time_of_run(rough(bench_with({}, seed))) / time_of_run(bench_with({}, seed)) - 1;
    });
    CHECK(errors.front() == doctest::Approx(-100e-6).epsilon(0.01).scale(0));
    CHECK(errors.back() == doctest::Approx(100e-6).epsilon(0.01).scale(0));
}

TEST_CASE("on a rough bench lines rise up to 1 us late, and fall on time") {
    const Code square_wave = forever(store(port_a, 1) + pause(9) + store(port_a, 0) + pause(9));
    const auto lags = sizes_of([&](std::uint64_t seed) {
        sim::SimulatedBoard board = sim::SimulatedBoard::realistic(
            rough(bench_with(set_up_port(port_a, 0x7F, 0) + square_wave, seed)));
        bench::LiveBoard live(board);
        std::vector<emu::Edge> edges;
        board.run_until(board.clock().first_cycle_from(200us), edges);
        Time rise_lag{0};
        for (const emu::Edge& edge : edges) {
            const Time driven = board.clock().time_of(edge);
            Time seen = driven;
            while (driven > 0us && ((live.lines_at(seen) ^ edge.lines) & 1) != 0) {
                seen += 10ns;
            }
            CHECK(((edge.lines & 1) != 0 || seen == driven));
            rise_lag = std::max(rise_lag, seen - driven);
        }
        return rise_lag;
    });
    CHECK(lags.front() < 200ns);
    CHECK(lags.back() == 1us);
}

TEST_CASE("spikes are rare, shorter than a tick, and come on every line") {
    sim::SenseWires wires(0, sim::Roughness::from_seed(3));
    emu::Lines spiked = 0;
    std::vector<Time> lengths;
    for (Time start = wires.next_change(); start < 200s; start = wires.next_change()) {
        spiked |= wires.lines_at(start);
        lengths.push_back(wires.next_change() - start);
        REQUIRE(wires.lines_at(wires.next_change()) == 0);
    }
    CHECK(lengths.size() == 400);
    CHECK(spiked == (emu::port_lines | emu::aux_lines));
    CHECK(std::ranges::min(lengths) < 200ns);
    CHECK((std::ranges::max(lengths) > 6us && std::ranges::max(lengths) < probe_tick));
}

TEST_CASE("both probes see some spikes, for one tick each, and only on a rough bench") {
    for (const ProbeKind& kind : {firmware_kind, model_kind}) {
        INFO(kind.name);
        const auto changes = [&](const sim::BoardSetup& bench) {
            return changes_of(read_to(*kind.make(bench, {.senses_aux = true}), 3s), &Sample::lines);
        };
        CHECK(changes(bench_with({}, 2)).empty());
        const auto spikes = changes(rough(bench_with({}, 2)));
        REQUIRE((!spikes.empty() && spikes.size() <= 12 && spikes.size() % 2 == 0));
        for (std::size_t index = 0; index < spikes.size(); index += 2) {
            CHECK(spikes[index + 1].time - spikes[index].time == probe_tick);
        }
    }
}

TEST_CASE("a rough bench tells the host nothing of its flaws") {
    for (const ProbeKind& kind : {firmware_kind, model_kind}) {
        const auto smooth = kind.make(bench_with({}), {});
        const auto flawed = kind.make(rough(bench_with({})), {});
        CHECK(flawed->info().description == smooth->info().description);
        CHECK(flawed->info().jitter == smooth->info().jitter);
        for (Probe* probe : {smooth.get(), flawed.get()}) {
            probe->play({20ms, 3, 10ms, {true, false}});
        }
        CHECK(changes_of(read_to(*flawed, 40ms), &Sample::contacts) ==
              changes_of(read_to(*smooth, 40ms), &Sample::contacts));
    }
}

}  // namespace
}  // namespace kitrig::test
