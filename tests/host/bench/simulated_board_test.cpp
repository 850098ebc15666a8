#include <random>

#include "host/bench/live_board.hpp"
#include "tests/host/bench/benches.hpp"

namespace kitrig::test {
namespace {

using namespace std::chrono_literals;

double hertz_at(const BoardClock& clock, Time time) {
    return static_cast<double>(clock.first_cycle_from(time + 10s) - clock.first_cycle_from(time)) /
           10;
}

std::vector<emu::Edge> edges_between(sim::SimulatedBoard& board, Time from, Time until) {
    std::vector<emu::Edge> edges;
    board.run_until(board.clock().first_cycle_from(until), edges);
    std::erase_if(edges, [&](const emu::Edge& edge) { return board.clock().time_of(edge) < from; });
    return edges;
}

TEST_CASE("seeds spread the clock over half a percent, and it drifts a little") {
    sim::BoardSetup bench = bench_with({});
    std::vector<double> errors;
    double largest_drift = 0;
    for (bench.seed = 0; bench.seed < 30; ++bench.seed) {
        const BoardClock clock = sim::SimulatedBoard::realistic(bench).clock();
        errors.push_back(hertz_at(clock, 1h) / 2e6 - 1);
        largest_drift =
            std::max(largest_drift, std::abs(hertz_at(clock, 1h) / hertz_at(clock, 0s) - 1));
        for (const Time time : {Time(0), Time(1234567), Time(17s), Time(5h)}) {
            const emu::Cycle cycle = clock.first_cycle_from(time);
            CHECK(clock.start_of(cycle) >= time);
            CHECK(clock.start_of(cycle - 1) < time);
        }
    }
    std::sort(errors.begin(), errors.end());
    CHECK((errors.front() > -0.005 && errors.front() < -0.003));
    CHECK((errors.back() < 0.005 && errors.back() > 0.003));
    CHECK((largest_drift > 20e-6 && largest_drift < 50e-6));
}

TEST_CASE("a clock fault scales the clock, and the ideal clock is exact") {
    const auto hertz = [](const sim::SimulatedBoard& board) { return hertz_at(board.clock(), 0s); };
    CHECK(hertz(sim::SimulatedBoard::realistic(bench_with({}, 5, {"clock:0.9"}))) ==
          doctest::Approx(0.9 * hertz(sim::SimulatedBoard::realistic(bench_with({}, 5)))));
    CHECK(hertz(sim::SimulatedBoard::ideal(bench_with({}, 5))) == 2e6);
}

TEST_CASE("RESET lags behind its relay, within the profile's timing") {
    sim::BoardSetup bench = bench_with(set_up_port(port_a, 0x7F, 0));
    constexpr emu::Contacts reset = emu::contact_bit(emu::reset_contact);
    Time least = 250us;
    Time most = 1001us;
    SUBCASE("a slow board") {}
    SUBCASE("a quick board") {
        Profile quick = *bench.profile;
        quick.reset_timing.press_delay = 40us;
        bench.profile = std::make_shared<const Profile>(quick);
        least = 10us;
        most = 41us;
    }
    sim::SimulatedBoard board = sim::SimulatedBoard::realistic(bench);
    board.drive_contacts(1ms, reset);
    board.drive_contacts(1001us, reset | emu::contact_bit(emu::first_spare_contact));
    const auto edges = edges_between(board, 0ms, 5ms);
    REQUIRE(edges.size() == 1);
    CHECK(board.clock().time_of(edges[0]) - 1ms > least);
    CHECK(board.clock().time_of(edges[0]) - 1ms < most);
}

TEST_CASE("a pulse too short for the relay resets nothing") {
    sim::SimulatedBoard board =
        sim::SimulatedBoard::realistic(bench_with(set_up_port(port_a, 0x7F, 0)));
    board.drive_contacts(1ms, emu::contact_bit(emu::reset_contact));
    board.drive_contacts(1025us, 0);
    CHECK(edges_between(board, 0ms, 5ms).empty());
}

TEST_CASE("a board that is told of contacts as they change acts like one that knew ahead") {
    const sim::SimulatedBoard start =
        sim::SimulatedBoard::realistic(bench_with(counting_program()));
    bench::LiveBoard live(start);
    sim::SimulatedBoard told = start;
    std::mt19937 random(1);
    std::vector<Sample> seen;
    emu::Contacts closed = 0;
    for (Time now{0}; now < 200ms; now += Time(random() % 4000)) {
        if (random() % (now < 20ms ? 10 : 1500) == 0) {
            closed ^= emu::contact_bit(random() % 8 == 0 ? emu::reset_contact : 0);
            live.drive_contacts(now, closed);
            told.drive_contacts(now, closed);
        }
        seen.push_back({now, live.lines_at(now)});
    }
    emu::Lines lines = told.lines();
    const auto edges = edges_between(told, Time::min(), 201ms);
    REQUIRE(edges.size() > 500);
    auto edge = edges.begin();
    int wrong = 0;
    for (const Sample& sample : seen) {
        for (; edge != edges.end() && told.clock().time_of(*edge) <= sample.time; ++edge) {
            lines = edge->lines;
        }
        wrong += sample.lines == lines ? 0 : 1;
    }
    CHECK(wrong == 0);
}

}  // namespace
}  // namespace kitrig::test
