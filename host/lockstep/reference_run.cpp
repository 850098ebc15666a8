#include "host/lockstep/reference_run.hpp"

#include <algorithm>
#include <utility>

#include "host/lockstep/reset_release.hpp"
#include "host/model/board_clock.hpp"

namespace kitrig::lockstep {
namespace {

// A stride doubles while no line changes, or while the board has long been left alone and meets no
// unknown. Its limits affect only the speed, and were found by trial.
constexpr emu::Cycle shortest_stride = 4096;
constexpr emu::Cycle longest_stride = 1 << 18;
constexpr emu::Cycle cycles_to_idle = 1 << 21;
// In cycles. Either way, this covers every phase of a loop that makes a tape's tone. It is less
// than the room that a profile leaves between two keys, so it cannot explain a key that was lost.
constexpr int longest_summed_error = 256;
// A PROM that changes no line for longer than this is dated by its first slot only.
constexpr double longest_quiet_start = 0.2;
constexpr std::size_t flags_byte = 0;  // among the registers of every CPU

}  // namespace

// Answers the unknowns of one run from its hypothesis.
class ReferenceRun::Oracle final : public emu::UnknownOracle {
public:
    Oracle(ReferenceRun& run, const RunInputs& given) : inputs(given), run_(run) {}

    std::uint8_t resolve(const emu::UnknownRead& read) override {
        was_asked = true;
        if (read.is_opcode && !run_.unknown_code_address_) {
            run_.unknown_code_address_ = read.address;
            run_.unknown_code_cycle_ = read.cycle;
            if (read.source == emu::UnknownRead::Source::ram) {
                run_.unknown_code_address_ = run_.board_.spec().ram_address(read.address);
            }
        }
        if (run_.unknown_code_address_) {
            return read.guess;
        }
        Choice choice{{Unknown::Kind::ram, read.address}, read.guess};
        if (read.source == emu::UnknownRead::Source::floating) {
            choice.unknown = {Unknown::Kind::floating, read.address, run_.next_contact_change_,
                              run_.floating_reads_++};
        }
        const bool is_ram = read.source == emu::UnknownRead::Source::ram;
        choice.unknown_bits = is_ram ? run_.unknown_bits_at(read.address) : read.unknown_bits;
        choice.is_read_by_user_program =
            run_.board_.spec().ram_offset(run_.board_.pc()).has_value();
        return choice.with_bits(choose(choice));
    }

    int choose(Choice choice) {
        choice.answer = inputs.hypothesis.answer(choice.unknown, choice.answer);
        choice.stride = run_.strides_;
        choice.slots = run_.slots();
        if (inputs.choices != nullptr && asked_.insert(choice.unknown).second) {
            inputs.choices->push_back(choice);
        }
        return choice.answer;
    }

    const RunInputs& inputs;
    std::vector<emu::Edge> edges;
    bool was_asked = false;

private:
    ReferenceRun& run_;
    std::set<Unknown> asked_;
};

ReferenceRun::ReferenceRun(const Reference& reference, const Observation& observation, double time,
                           double jitter)
    : board_(reference.profile, reference.rom, {.skip_loops = reference.skip_loops}),
      clock_(reference.profile->clock_hz, jitter),
      resolution_(reference.profile->clock_hz, jitter),
      contacts_(emu::contact_bit(emu::reset_contact)),
      stride_cycles_(shortest_stride) {
    for (std::size_t track = 0; track < observation.track_count(); ++track) {
        judges_.emplace_back(track);
    }
    board_.mark_all_ram_unknown();
    for (const auto& [address, byte] : reference.known_ram.bytes) {
        board_.poke(address, byte);
    }
    unknown_register_bits_.fill(0xFF);
    contacts_cycle_ = board_.now();
    board_.set_contacts(contacts_cycle_, contacts_);
    clock_.anchor(contacts_cycle_, time, 0);
}

void ReferenceRun::expect_clock(double hertz, double jitter) {
    const double start = time();
    clock_ = ClockTracker(hertz, jitter);
    clock_.anchor(board_.now(), start, 0);
    resolution_ = Resolution(hertz, jitter);
}

void ReferenceRun::follow_strides(const RunInputs& inputs, long strides) {
    Oracle oracle(*this, inputs);
    while (strides_ < strides && !stopped_ && !stride_was_cut_short_) {
        stride(oracle, inputs.observation.end());
    }
}

void ReferenceRun::follow_until(const RunInputs& inputs, double time) {
    Oracle oracle(*this, inputs);
    while (!stopped_ && board_.now() < last_cycle_before(time)) {
        stride(oracle, time);
    }
}

bool ReferenceRun::follow_to_point(const RunInputs& inputs, const CommitPoint& point) {
    follow_until(inputs, point.time);
    if (point.cycles_into_slot && !stopped_ && !in_reset()) {
        Oracle oracle(*this, inputs);
        run_until(oracle, judges_[display_track].state_since() + *point.cycles_into_slot);
    }
    return !stopped_;
}

emu::Cycle ReferenceRun::last_cycle_before(double time) const {
    const emu::Cycle cycle = clock_.cycle_at(time);
    return cycle - clock_.closure_spread_at(cycle) - summed_error_ - longest_overshoot;
}

void ReferenceRun::stride(Oracle& oracle, double until) {
    if (!has_chosen_registers_) {
        choose_registers(oracle);
    }
    const auto& changes = oracle.inputs.observation.contact_changes();
    emu::Cycle target = board_.now() + stride_cycles_;
    if (changes.has(next_contact_change_)) {
        target = std::min(target, last_cycle_before(changes[next_contact_change_].time));
    }
    if (target <= board_.now()) {
        change_contacts(oracle, changes[next_contact_change_]);
    } else {
        const emu::Cycle last = last_cycle_before(until);
        stride_was_cut_short_ = stride_was_cut_short_ || last < target;
        run_until(oracle, std::min(target, last));
    }
    // Only whole strides count, so that a stride has the same number when more has been observed.
    strides_ += stride_was_cut_short_ ? 0 : 1;
}

void ReferenceRun::choose_registers(Oracle& oracle) {
    emu::RegisterBytes bytes = board_.register_bytes();
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        Choice choice{{Unknown::Kind::registers, index}, bytes[index]};
        choice.unknown_bits = std::exchange(unknown_register_bits_[index], 0);
        if (choice.unknown_bits != 0) {
            bytes[index] = choice.with_bits(oracle.choose(choice));
        }
    }
    board_.set_register_bytes(bytes);
    has_chosen_registers_ = true;
}

void ReferenceRun::change_contacts(Oracle& oracle, const ContactChange& change) {
    const bool was_in_reset = in_reset();
    const bool opens = (contacts_ & ~change.contacts) != 0;
    contacts_ = change.contacts;
    floating_reads_ = 0;
    const Unknown unknown{Unknown::Kind::closure, next_contact_change_++};
    stride_cycles_ = shortest_stride;
    if (!was_in_reset) {
        place_contact_change(oracle, unknown, change.time, opens);
    } else if (in_reset()) {
        contacts_cycle_ = std::max({clock_.cycle_at(change.time), contacts_cycle_, board_.now()});
        board_.set_contacts(contacts_cycle_, contacts_);
    } else {
        leave_reset(oracle, unknown.index);
    }
}

void ReferenceRun::place_contact_change(Oracle& oracle, const Unknown& unknown, double time,
                                        bool opens) {
    const double lag = opens ? longest_opening_lag : 0;
    const emu::Cycle cycle = clock_.cycle_at(time);
    const auto spread = static_cast<int>(clock_.closure_spread_at(cycle));
    const long slots_since = slots() - std::exchange(slots_at_last_change_, slots());
    if (in_reset() || slots_since >= std::ssize(board_.spec().display.digit_lines)) {
        summed_error_ = 0;
    }
    Choice choice{unknown};
    choice.is_reset = in_reset();
    choice.earliest = -spread;
    choice.latest =
        spread + static_cast<int>(clock_.cycles_in(
                     in_reset() ? to_seconds(board_.spec().reset_timing.press_delay) : lag));
    // A release moves with its press, so that no key is held for less than it was.
    choice.summed_error = opens ? 0 : summed_error_;
    summed_error_ = std::min(summed_error_ + spread, longest_summed_error);

    const int offset = std::clamp(oracle.choose(choice), choice.earliest - choice.summed_error,
                                  choice.latest + choice.summed_error);
    contacts_cycle_ = std::max({cycle + offset, contacts_cycle_, board_.now()});
    board_.set_contacts(contacts_cycle_, contacts_);
    if (offset < choice.earliest || offset > choice.latest) {
        clock_.anchor(contacts_cycle_, time, 0);
    } else if (!in_reset()) {
        clock_.observe_closure(contacts_cycle_, time + lag / 2, lag / 2);
    }
}

void ReferenceRun::leave_reset(Oracle& oracle, std::size_t release) {
    const Observation& observation = oracle.inputs.observation;
    const double opened = observation.contact_changes()[release].time;
    const double lag = to_seconds(board_.spec().reset_timing.release_delay);
    const auto seen = find_reset_release(observation, release, lag, resolution_.longest_spike);
    if (seen) {
        contacts_ = observation.contact_changes()[seen->last_change].contacts;
        next_contact_change_ = seen->last_change + 1;
    } else {
        stopped_ = true;
    }
    if (in_reset()) {
        return;
    }
    oracle.edges.clear();
    board_.run_until(contacts_cycle_ + longest_overshoot, oracle.edges, &oracle);
    if (unknown_code_address_ || oracle.inputs.hypothesis.runaways.contains(resets_)) {
        // A runaway program may have written anywhere.
        board_.mark_all_ram_unknown();
        unknown_nibbles_.clear();
        unknown_code_address_.reset();
    }
    ++resets_;
    contacts_cycle_ = std::max(clock_.cycle_at(opened), board_.now());
    board_.set_contacts(contacts_cycle_, contacts_);
    // Keys that come before the first slot must find the reference about where the board was.
    const double start =
        seen && seen->first_activity
            ? std::clamp(earliest_start(*seen->first_activity), opened, opened + lag)
            : opened;
    clock_.anchor(contacts_cycle_, start, 0);
    judges_[display_track].await_start(context_for(oracle.inputs), contacts_cycle_,
                                       opened + lag - start,
                                       observation.state_of(display_track, board_.lines()));
    aux_joined_ = false;
}

double ReferenceRun::earliest_start(double first_activity) const {
    const double sure_to_show = resolution_.longest_spike + 2 * resolution_.length_error;
    emu::Board board = board_;
    std::vector<emu::Edge> edges;
    board.run_until(contacts_cycle_, edges);
    const auto cycles = cycles_to_first_activity(std::move(board), clock_.cycles_in(sure_to_show),
                                                 clock_.cycles_in(longest_quiet_start));
    return cycles ? first_activity - clock_.most_seconds_in(*cycles) - sure_to_show : -HUGE_VAL;
}

void ReferenceRun::run_until(Oracle& oracle, emu::Cycle cycle) {
    oracle.edges.clear();
    oracle.was_asked = false;
    board_.run_until(cycle, oracle.edges, &oracle);
    const bool is_idle = !oracle.was_asked && board_.now() - contacts_cycle_ > cycles_to_idle;
    stride_cycles_ = oracle.edges.empty() || is_idle ? std::min(2 * stride_cycles_, longest_stride)
                                                     : shortest_stride;
    if (!in_reset() && !mismatch_) {
        MatchContext context = context_for(oracle.inputs);
        const bool goes_on = judge(context, oracle.edges);
        mismatch_ = context.mismatch;
        if (goes_on && board_.undefined_opcode_address() && !unknown_code_address_ &&
            board_.now() > contacts_cycle_) {
            mismatch_ = {.kind = Mismatch::Kind::undefined_opcode, .time = time()};
        }
        stopped_ = mismatch_ ? !oracle.inputs.runs_past_mismatch
                             : !goes_on || has_met_unknown_code_by(oracle.inputs.known_code_until);
    }
    if (oracle.inputs.predicted != nullptr) {
        for (const emu::Edge& edge : oracle.edges) {
            oracle.inputs.predicted->push_back(
                {from_seconds(clock_.time_at(edge.cycle)), edge.lines, contacts_});
        }
    }
}

bool ReferenceRun::judge(MatchContext& context, const std::vector<emu::Edge>& edges) {
    const std::size_t tracks = aux_joined_ ? judges_.size() : 1;
    for (const emu::Edge& edge : edges) {
        for (std::size_t track = 0; track < tracks; ++track) {
            const TrackState state = context.observation.state_of(track, edge.lines);
            if (!judges_[track].change(context, edge.cycle, state)) {
                return false;
            }
        }
    }
    for (std::size_t track = 0; track < tracks; ++track) {
        if (!judges_[track].reach(context, board_.now())) {
            return false;
        }
    }
    // The auxiliary lines are judged once the display has shown when the board started.
    if (!aux_joined_ && !judges_[display_track].is_awaiting_start()) {
        for (std::size_t track = 1; track < judges_.size(); ++track) {
            judges_[track].join(context, board_.now(),
                                context.observation.state_of(track, board_.lines()));
        }
        aux_joined_ = true;
    }
    return true;
}

MatchContext ReferenceRun::context_for(const RunInputs& inputs) {
    return {inputs.observation, resolution_, inputs.hypothesis, clock_, inputs.possible_ends};
}

double ReferenceRun::matched_until() const {
    double time = 0;
    for (const TrackJudge& judge : judges_) {
        time = std::max(time, judge.matched_until());
    }
    return time;
}

std::optional<double> ReferenceRun::runaway_time() const {
    if (!unknown_code_address_ && !board_.undefined_opcode_address()) {
        return std::nullopt;
    }
    // The CPU stands at an undefined opcode, so the last edge that it made is as good a date.
    const emu::Cycle cycle =
        unknown_code_address_ ? unknown_code_cycle_ : judges_[display_track].state_since();
    const double time = clock_.time_at(cycle) - clock_.tolerance_at(cycle);
    return mismatch_ && mismatch_->time < time ? std::nullopt : std::optional(time);
}

bool ReferenceRun::has_met_unknown_code_by(double time) const {
    return unknown_code_address_ && runaway_time().value_or(-HUGE_VAL) <= time;
}

void note_runaway(const ReferenceRun& run, Hypothesis& hypothesis) {
    if (run.runaway_time()) {
        hypothesis.runaways.insert(run.resets());
    }
}

std::uint8_t ReferenceRun::unknown_bits_at(std::size_t offset) const {
    const auto nibble = unknown_nibbles_.find(offset);
    return !board_.is_unknown(offset)         ? 0
           : nibble != unknown_nibbles_.end() ? nibble->second
                                              : 0xFF;
}

// A monitor shifts a typed digit into a byte, and that digit stays known. Only a copy differs in
// just the four bits of the other digit; anything else may have been worked out from them.
bool ReferenceRun::forget_bits(std::size_t offset, std::uint8_t bits) {
    const std::uint8_t before = unknown_bits_at(offset);
    if ((bits & ~before) == 0) {
        return false;
    }
    board_.mark_unknown(offset);
    unknown_nibbles_.erase(offset);
    if (before == 0 && (bits == 0xF0 || bits == 0x0F)) {
        unknown_nibbles_[offset] = bits;
    }
    return true;
}

bool ReferenceRun::forget_differences(const ReferenceRun& other) {
    bool has_lost_any = false;
    const auto ram = std::as_const(board_).ram();
    const auto other_ram = other.board_.ram();
    for (std::size_t offset = 0; offset < ram.size(); ++offset) {
        if (ram[offset] != other_ram[offset] ||
            (other.board_.is_unknown(offset) && !board_.is_unknown(offset))) {
            has_lost_any |= forget_bits(
                offset, (ram[offset] ^ other_ram[offset]) | other.unknown_bits_at(offset));
        }
    }
    const emu::RegisterBytes bytes = board_.register_bytes();
    const emu::RegisterBytes other_bytes = other.board_.register_bytes();
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        // Flags stand each for itself. In a number, a bit that is alike here may differ elsewhere.
        const int differing = bytes[index] ^ other_bytes[index];
        const int in_doubt = index == flags_byte || differing == 0 ? differing : 0xFF;
        const int lost_bits = in_doubt & ~unknown_register_bits_[index];
        unknown_register_bits_[index] |= lost_bits;
        has_lost_any = has_lost_any || lost_bits != 0;
    }
    return has_lost_any;
}

void ReferenceRun::rebase() {
    std::erase_if(unknown_nibbles_,
                  [this](const auto& each) { return !board_.is_unknown(each.first); });
    has_chosen_registers_ = false;
    strides_ = 0;
    stride_was_cut_short_ = false;
}

}  // namespace kitrig::lockstep
