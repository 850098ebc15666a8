#include "host/checks/replay/exchange_search.hpp"

#include <algorithm>

// A program of the link sends what it has read within a few bytes. So where the reference
// disagrees, the cause is one of the latest choices: a byte that it could not know, or a key that
// closed within the jitter of a poll. Each other answer to those is tried from a snapshot, and the
// first that gets past the disagreement is kept. No answer can mend a reply whose CRC does not fit
// its bytes.

namespace kitrig::replay {
namespace {

// A scan of the keys makes 8 levels, and a few contacts change during it. This covers two scans,
constexpr std::size_t most_snapshots = 32;
// which take less time than this.
constexpr double longest_key_delay = 10e-3;
constexpr int most_choices_tried = 8;
// More unknown reads than this between two levels are a sweep over RAM, whose bytes are not sent.
constexpr int most_reads_for_a_level = 64;
// From a read to the last nibble of its byte, on either CPU, with room to spare.
constexpr emu::Cycle cycles_to_send = 1000;

}  // namespace

ExchangeSearch::ExchangeSearch(const LinkRun& start, const Exchange& exchange)
    : start_(start), exchange_(exchange), run_(start) {}

bool ExchangeSearch::follow() {
    while (next_ < exchange_.size()) {
        if (snapshots_.size() == most_snapshots) {
            snapshots_.pop_front();
        }
        snapshots_.push_back(run_);
        if (take(run_, next_)) {
            ++next_;
        } else if (!revise()) {
            return false;
        }
    }
    return true;
}

bool ExchangeSearch::gets_further_with(const emu::Fault& fault) {
    LinkRun run = start_;
    run.board().inject({&fault, 1});
    return agrees_from(std::move(run), 0);
}

bool ExchangeSearch::take(LinkRun& run, std::size_t event) {
    moving_ = &run;
    asked_ = {event, -1};
    const bool has_cycle = exchange_[event].kind == LinkEvent::Kind::contacts;
    return run.take(exchange_, event, has_cycle ? answer_to(asked_) : 0, *this);
}

std::uint8_t ExchangeSearch::resolve(const emu::UnknownRead& read) {
    if (read.is_opcode) {
        return read.guess;
    }
    return answer_to({asked_.event, ++asked_.count, read.guess, read});
}

int ExchangeSearch::answer_to(const Choice& choice) {
    const auto found = answers_.find({choice.event, choice.count});
    const int answer = found != answers_.end() ? found->second : choice.answer;
    if (moving_ == &run_) {
        Choice& noted = choices_.emplace_back(choice);
        noted.answer = answer;
        const emu::Board& board = run_.board();
        for (int line = 1;
             line <= 0x8000 && choice.read.source == emu::UnknownRead::Source::floating;
             line <<= 1) {
            const std::uint16_t other = choice.read.address ^ line;
            noted.same_as_ram |=
                board.spec().ram_offset(other) && board.peek(other) == answer ? line : 0;
        }
    }
    return answer;
}

bool ExchangeSearch::agrees_from(LinkRun run, std::size_t event) {
    while (event <= next_ && take(run, event)) {
        ++event;
    }
    return event > next_;
}

bool ExchangeSearch::revise() {
    int tried = 0;
    std::optional<std::size_t> sweep;
    for (auto each = choices_.rbegin(); each != choices_.rend() && tried < most_choices_tried &&
                                        next_ - each->event < snapshots_.size();
         ++each) {
        const Choice choice = *each;
        sweep = choice.count > most_reads_for_a_level ? choice.event : sweep;
        if (choice.count < 0
                ? exchange_[next_].time - exchange_[choice.event].time > longest_key_delay
                : sweep == choice.event) {
            continue;
        }
        ++tried;
        int& answer = answers_[{choice.event, choice.count}];
        for (const int other : other_answers(choice)) {
            answer = other;
            if (agrees_from(before(choice.event), choice.event)) {
                run_ = before(choice.event);
                snapshots_.erase(snapshots_.end() - static_cast<long>(next_ - choice.event + 1),
                                 snapshots_.end());
                std::erase_if(choices_,
                              [&](const Choice& later) { return later.event >= choice.event; });
                next_ = choice.event;
                return true;
            }
        }
        answer = choice.answer;
    }
    return false;
}

std::vector<int> ExchangeSearch::other_answers(const Choice& choice) const {
    std::vector<int> answers;
    if (choice.count < 0) {
        // An outcome that any shift gives is most likely given by the largest.
        for (int early = run_.earliest_shift(), late = run_.latest_shift(); early <= late;) {
            answers.insert(answers.end(), {early++, late--});
        }
        return answers;
    }
    // Most often the byte itself is being sent, and the lines that differ are one of its nibbles.
    const int unknown_bits = choice.read.unknown_bits;
    const int nibble = static_cast<int>(run_.expected().lines ^ exchange_[next_].lines) & 0x0F;
    for (const int flips : {nibble << 4, nibble}) {
        answers.push_back(choice.answer ^ (flips & unknown_bits));
    }
    for (int flips = unknown_bits; flips != 0; flips = (flips - 1) & unknown_bits) {
        answers.push_back(choice.answer ^ flips);
    }
    return answers;
}

const LinkRun& ExchangeSearch::before(std::size_t event) const {
    return snapshots_[snapshots_.size() - 1 - (next_ - event)];
}

emu::Board ExchangeSearch::board_at_mismatch(std::vector<std::uint16_t>& addresses) const {
    const emu::Cycle cycle = run_.expected().cycle;
    const auto earlier = std::find_if(
        snapshots_.rbegin(), snapshots_.rend() - 1,
        [&](const LinkRun& each) { return each.board().now() < cycle - cycles_to_send; });
    emu::Board board = earlier->board();
    std::vector<emu::Edge> edges;
    std::vector<emu::BusRead> reads;
    board.run_until(cycle - cycles_to_send, edges);
    board.run_until(cycle, edges, reads);
    std::uint16_t next_code = 0;
    for (const emu::BusRead& read : reads) {
        if (read.is_opcode || read.address == next_code) {
            next_code = read.address + 1;
        } else {
            addresses.push_back(read.address);
        }
    }
    return board;
}

}  // namespace kitrig::replay
