#include <fmt/core.h>

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/sim/model_probe.hpp"

namespace kitrig::sim {
namespace {

// Makes each contact change at the start of a cycle, and reports that very time.
class IdealProbe final : public Probe {
public:
    IdealProbe(const BoardSetup& setup, const ProbeOptions& options)
        : recorder_(SimulatedBoard::ideal(setup), BoardRecorder::Dating::exact, options.senses_aux),
          refuses_undefined_opcode_(setup.refuses_undefined_opcode) {}

    const ProbeInfo& info() const override { return info_; }

    Time earliest_start() const override {
        throw_if_failed();
        return std::max(recorder_.board().soonest_change(),
                        recorder_.last_change() + info_.shortest_symbol);
    }

    void play(const ContactPattern& pattern) override {
        check_pattern(pattern);
        const SimulatedBoard& board = recorder_.board();
        const Time soonest = std::max(board.soonest_change(), recorder_.last_change());
        lateness_ = std::max(has_queued_changes() ? lateness_ : Time{0}, soonest - pattern.start);
        Time due = pattern.start + lateness_;
        for (const bool closed : pattern.closed) {
            const Time at = board.clock().start_of(board.clock().first_cycle_from(due));
            recorder_.schedule(at, pattern.contact, closed);
            due += pattern.symbol;
        }
    }

    bool has_queued_changes() const override {
        throw_if_failed();
        return recorder_.last_change() > recorder_.now();
    }

    // In short stretches, so that samples end soon after an undefined opcode.
    void read_until(Time until, std::vector<Sample>& samples) override {
        if (!has_failed_ && until - recorder_.now() >= shortest_leap) {
            leap_towards(until, samples);
        }
        do {
            if (!has_failed_) {
                recorder_.record_until(recorder_.now() + stretch, samples);
                has_failed_ = is_at_refused_opcode();
            }
            throw_if_failed();
        } while (recorder_.now() < until);
    }

private:
    static constexpr Time stretch = std::chrono::milliseconds(1);
    static constexpr Time shortest_leap = 8 * stretch;

    bool is_at_refused_opcode() const {
        return refuses_undefined_opcode_ && recorder_.board().undefined_opcode_address();
    }

    // Makes all but the last stretch in one call, in which the emulator can skip whole frames.
    void leap_towards(Time until, std::vector<Sample>& samples) {
        const BoardRecorder before = recorder_;
        const std::size_t count = samples.size();
        recorder_.record_until(before.now() + (until - before.now() - Time(1)) / stretch * stretch,
                               samples);
        if (is_at_refused_opcode()) {
            recorder_ = before;
            samples.resize(count);
        }
    }

    void throw_if_failed() const {
        recorder_.board().check_contention();
        if (has_failed_) {
            throw RigError(fmt::format(
                "the CPU met an undefined opcode at {:04X}, and what a real one does next is not "
                "known; check the PROM and any program that was entered",
                recorder_.board().undefined_opcode_address().value_or(0)));
        }
    }

    ProbeInfo info_{.description = "none",
                    .serial = protocol::virtual_serial,
                    .is_virtual = true,
                    .shortest_symbol = shortest_probe_symbol,
                    .longest_read = std::chrono::seconds(2)};
    BoardRecorder recorder_;
    bool refuses_undefined_opcode_;
    Time lateness_{0};
    bool has_failed_ = false;
};

}  // namespace

std::unique_ptr<Probe> make_ideal_probe(const BoardSetup& setup, const ProbeOptions& options) {
    return std::make_unique<IdealProbe>(setup, options);
}

}  // namespace kitrig::sim
