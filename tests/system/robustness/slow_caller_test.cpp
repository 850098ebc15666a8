#include <doctest/doctest.h>

#include "host/sim/model_probe.hpp"
#include "tests/system/robustness/trial_boards.hpp"

namespace kitrig::test {
namespace {

using namespace std::chrono_literals;

// A probe whose caller is held up before some of its commands, while the link's thread runs on.
class SlowlyCalledProbe final : public Probe {
public:
    explicit SlowlyCalledProbe(const sim::BoardSetup& bench) : probe_(bench), random_(bench.seed) {}

    const ProbeInfo& info() const override { return probe_.info(); }
    Time earliest_start() const override { return probe_.earliest_start(); }
    bool has_queued_changes() const override {
        return probe_.has_queued_changes() || !unread_.empty();
    }

    void set_contact(Time at, emu::Contact contact, bool closed) override {
        stall_one_in(50);
        probe_.set_contact(at, contact, closed);
    }

    void play(const ContactPattern& pattern) override {
        stall_one_in(20);
        probe_.play(pattern);
    }

    void read_until(Time until, std::vector<Sample>& samples) override {
        stall_one_in(200);
        receive_until(until);
        samples.insert(samples.end(), unread_.begin(), unread_.end());
        unread_.clear();
    }

    int stalls = 0;

private:
    void receive_until(Time until) {
        probe_.read_until(until, unread_);
        now_ = unread_.back().time;
    }

    void stall_one_in(unsigned calls) {
        if (random_() % calls == 0) {
            receive_until(now_ + random_time(random_, 5ms, random_() % 4 == 0 ? 1500ms : 100ms));
            ++stalls;
        }
    }

    sim::ModelProbe probe_;
    std::mt19937 random_;
    std::vector<Sample> unread_;
    Time now_{0};
};

TEST_CASE("a program that is held up between its calls reaches the same verdict") {
    for (unsigned seed = 0; seed < 16; ++seed) {
        const std::string board = seed % 2 == 0 ? "enp6809" : "d5";
        const bool is_faulty = seed % 8 < 2;
        SlowlyCalledProbe probe(bench_with(board, is_faulty ? "ram:E323.4=1" : "", seed));
        const Report report = validated(plan_for(board), probe);
        INFO("seed ", seed, "\n", details_of(report));
        CHECK(outcome_of(report) == (is_faulty ? "fail RAM" : "pass"));
        CHECK(details_of(report).find("second try") == std::string::npos);
        CHECK(probe.stalls > 3);
    }
}

}  // namespace
}  // namespace kitrig::test
