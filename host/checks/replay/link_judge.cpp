#include "host/checks/replay/link_judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "host/checks/replay/exchange_search.hpp"
#include "host/lockstep/divergence.hpp"
#include "host/model/wire_names.hpp"

namespace kitrig::replay {
namespace {

constexpr const char* check_name = "fast link";
// The host repeats a write once if it comes back wrong, and a command more often only for want of a
// reply with a sound CRC.
constexpr int tries_for_no_reply = 3;
// As in validate: by chance, an empty address follows three values once in 16 million times, and
// noise holds one value for five reads more rarely still.
constexpr std::size_t values_to_show_a_mirror = 3;
constexpr std::size_t reads_to_show_a_chip = 5;

// On a real board such a chip picks up levels and edges that the reference does not have.
bool has_open_inputs(const emu::Region& region, const Profile& profile) {
    return region.device == emu::Device::chip &&
           profile.circuit.lacks_plug(profile.circuit.chips[region.chip]);
}

// With a loopback plug the chip is known to be there.
bool may_be_missing(const emu::Region& region, const Profile& profile) {
    return has_open_inputs(region, profile) && profile.circuit.chips[region.chip].is_optional;
}

// An empty address may read as anything, but it neither follows RAM nor differs steadily from the
// other empty addresses. Returns why these reads show something that drives the bus, if they do.
std::string driven_bus_cause(const std::vector<ExchangeSearch::Choice>& choices,
                             const Profile& profile) {
    struct Reads {
        std::size_t count = 0;
        std::set<int> values;
        std::uint16_t same_as_ram = 0xFFFF;
    };
    std::map<std::uint16_t, Reads> by_address;
    std::set<int> all_values;
    for (const ExchangeSearch::Choice& choice : choices) {
        if (choice.read.source == emu::UnknownRead::Source::floating) {
            Reads& reads = by_address[choice.read.address];
            ++reads.count;
            reads.values.insert(choice.answer);
            reads.same_as_ram &= choice.same_as_ram;
            all_values.insert(choice.answer);
        }
    }
    for (const auto& [address, reads] : by_address) {
        if (reads.values.size() >= values_to_show_a_mirror && reads.same_as_ram != 0) {
            const int line = std::countr_zero(reads.same_as_ram);
            return fmt::format(
                "{:04X} repeats {:04X}, so A{} is stuck, or not decoded (see 'ignores' in the "
                "profile)",
                address, address ^ 1 << line, line);
        }
        const emu::Region* region = profile.region_at(address);
        if (region != nullptr && may_be_missing(*region, profile) &&
            reads.count >= reads_to_show_a_chip && reads.values.size() == 1 &&
            !reads.values.contains(0xFF) && all_values.size() > 1) {
            return fmt::format("the socket at {:04X} is not empty, but its chip answers wrongly",
                               address);
        }
    }
    return "";
}

std::string mismatch_cause(const LinkEvent& event, emu::Lines expected, const Profile& profile) {
    if (event.kind == LinkEvent::Kind::end) {
        return "the reference sends more, but the board stays silent";
    }
    std::vector<std::string> levels;
    for (emu::Lines left = expected ^ event.lines; left != 0; left &= left - 1) {
        levels.push_back(line_name(left, profile) +
                         ((event.lines & left & -left) != 0 ? " high" : " low"));
    }
    return levels.empty() ? "the board sends what the reference does, but at another time"
                          : fmt::format("the board sets {}, where the reference does not",
                                        fmt::join(levels, ", "));
}

}  // namespace

LinkJudge::LinkJudge(const Reference& reference, Time jitter, lockstep::Position position,
                     const Sample& start)
    : reference_(reference),
      resolution_(reference, jitter),
      reader_(resolution_, start),
      run_(std::move(position), resolution_) {}

void LinkJudge::feed(const Sample& sample) {
    if (has_stopped_ || resolution_.is_too_coarse) {
        return;
    }
    if (const std::optional<Exchange> exchange = reader_.feed(sample)) {
        judge(*exchange);
    }
}

// An exchange that differs is put down to noise if the host repeats it and the repeat agrees. The
// reference then sits out the first try.
void LinkJudge::judge(const Exchange& exchange) {
    const long levels = std::ranges::count(exchange, LinkEvent::Kind::level, &LinkEvent::kind);
    if (wrong_ && !is_repeat(wrong_->exchange, exchange, resolution_)) {
        // A command that the board does not answer may be a repeat that was spoilt too.
        has_stopped_ = levels > 0;
    } else if (std::optional<Check> failure = follow(exchange)) {
        if (++failed_tries_ == 1) {
            wrong_ = {run_, exchange};
            failure_ = std::move(*failure);
        }
    } else {
        wrong_.reset();
        failed_tries_ = 0;
        levels_ += levels;
        awaits_reply_ = levels == 0;
        ++exchanges_;
    }
}

// Moves the reference past the exchange, or else gives the result for it.
std::optional<Check> LinkJudge::follow(const Exchange& exchange) {
    const Profile& profile = *reference_.profile;
    std::string cause;
    const auto agrees = [&](ExchangeSearch& search) {
        if (!search.follow() || !(cause = driven_bus_cause(search.choices(), profile)).empty()) {
            return false;
        }
        run_ = search.run();
        return true;
    };
    ExchangeSearch search(run_, exchange);
    if (agrees(search)) {
        return std::nullopt;
    }
    Divergence divergence{exchanges_ + 1, "", from_seconds(exchange.front().time)};
    std::string doubt = reader_.has_seen_unclear_closure()
                            ? "but a closure was neither clearly short nor long, so record it again"
                            : "";
    if (cause.empty()) {
        std::vector<std::uint16_t> addresses;
        const emu::Board board = search.board_at_mismatch(addresses);
        for (std::size_t chip = 0; chip < profile.regions.size(); ++chip) {
            const emu::Region& region = profile.regions[chip];
            if (std::ranges::none_of(
                    addresses, [&](auto each) { return region.offset_of(each).has_value(); })) {
                continue;
            }
            if (reference_.faces_real_board && has_open_inputs(region, profile)) {
                doubt =
                    "but it has just read a chip whose open inputs may pick up anything, so run "
                    "validate on the board, or record with --loopback";
            }
            if (may_be_missing(region, profile)) {
                const emu::Fault missing{emu::BrokenChip{static_cast<emu::BusChip>(chip), true}};
                LinkRun without = run_;
                without.board().inject({&missing, 1});
                if (ExchangeSearch other(without, exchange); agrees(other)) {
                    return std::nullopt;
                }
            }
        }
        const LinkEvent& event = exchange[search.agreed_events()];
        cause =
            cause.empty() ? mismatch_cause(event, search.run().expected().lines, profile) : cause;
        divergence.time =
            from_seconds(std::min(event.time, search.run().time_at(search.run().expected().cycle)));
        lockstep::name_instruction(divergence, board, *reference_.labels);
    }
    divergence.cause = fmt::format("in exchange {} of the link, {}", divergence.step, cause);
    if (!doubt.empty()) {
        return Check{check_name, Verdict::error, divergence.cause + "; " + doubt};
    }
    return Check{check_name, Verdict::fail, divergence.cause, {}, {}, divergence};
}

Check LinkJudge::finish(bool ends_with_reset) {
    if (resolution_.is_too_coarse) {
        return {check_name, Verdict::error,
                "sampled too slowly to follow the link; record at 250 kHz or more"};
    }
    const Exchange last = reader_.finish();
    if (!has_stopped_) {
        judge(last);
    }
    if (wrong_) {
        return failure_;
    }
    if (!ends_with_reset && (awaits_reply_ || run_.goes_on_after(last.back().time))) {
        return {check_name, Verdict::error,
                "the recording ends before the board has answered a command"};
    }
    return {check_name, Verdict::pass,
            fmt::format("{} levels of the lines in {} exchanges agree with the reference", levels_,
                        exchanges_)};
}

bool LinkJudge::was_given_up() const {
    return !has_stopped_ && failed_tries_ >= tries_for_no_reply;
}

emu::MemoryImage LinkJudge::known_ram() const {
    const emu::Board& board = run_.board();
    emu::MemoryImage image;
    for (std::size_t offset = 0; offset < board.ram().size() && !wrong_; ++offset) {
        if (!board.is_unknown(offset)) {
            image.bytes[board.spec().ram_address(offset)] = board.ram()[offset];
        }
    }
    return image;
}

}  // namespace kitrig::replay
