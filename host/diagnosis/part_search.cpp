#include "host/diagnosis/part_search.hpp"

#include <algorithm>
#include <iterator>
#include <limits>
#include <set>
#include <utility>

#include "host/diagnosis/catalogue.hpp"

namespace kitrig::diagnosis {
namespace {

// The misfit of one part. Another verdict must cost more than the worst failure that merely
// differs, which is other_failure and all of other_readings.
constexpr double other_verdict = 25;
constexpr double other_failure = 4;
constexpr double other_readings = 12;  // times the share of wrong readings that differ
// A difference that chance can make, such as power-on RAM. It costs less than any other.
constexpr double by_chance = 3;
// Random readings fit anything, so a fault that gives the very readings must come out ahead.
constexpr double random_readings = 2;
// A fault is dropped this far behind the best: by one verdict, but not by a few readings.
constexpr double furthest_behind = 14;
// Typing the loader again and again takes far longer than any other part.
constexpr std::size_t most_tried_without_link = 12;

// Each address with the bits that were wrong there.
std::set<std::pair<int, int>> wrong_cells(const validation::Observations& observations) {
    std::set<std::pair<int, int>> cells;
    for (const keylink::ByteDifference& byte : observations.ram) {
        cells.emplace(byte.address, byte.expected ^ byte.observed);
    }
    return cells;
}

std::set<int> wrong_addresses(const validation::Observations& observations) {
    std::set<int> addresses;
    for (const keylink::ByteDifference& byte : observations.ram) {
        addresses.insert(byte.address);
    }
    return addresses;
}

bool could_spoil(const emu::Fault& fault, const keylink::ByteDifference& byte) {
    return std::ranges::any_of(spoilt_bits(fault), [&](const MemoryBit& each) {
        return each.address == byte.address &&
               (each.bit < 0 || (byte.expected ^ byte.observed) == 1 << each.bit);
    });
}

// Whether two boards failed one part alike. Some parts leave what they found in the observations.
bool is_same_failure(const Check& one, const validation::Observations& of_one, const Check& other,
                     const validation::Observations& of_other) {
    if (one.result != other.result) {
        return false;
    }
    const PartKind kind = one.part.kind;
    if (kind == PartKind::ram || one.result.ending == PartResult::Ending::not_loaded) {
        return wrong_cells(of_one) == wrong_cells(of_other);
    }
    return (kind != PartKind::prom || of_one.rom == of_other.rom) &&
           (kind != PartKind::keys || of_one.unsteady_keys == of_other.unsteady_keys);
}

using Readings = std::vector<std::uint8_t>;

// Of the readings that are wrong on either board, the share in which the two boards differ. One
// that is wrong on both, but with other values, counts half.
double share_that_differs(const Readings& seen, const Readings& made, const Readings& healthy) {
    if (seen == made) {
        return 0;
    }
    if (seen.size() != made.size() || seen.size() != healthy.size()) {
        return 1;
    }
    double wrong = 0;
    double differing = 0;
    for (std::size_t index = 0; index < seen.size(); ++index) {
        const bool is_seen_wrong = seen[index] != healthy[index];
        const bool is_made_wrong = made[index] != healthy[index];
        wrong += is_seen_wrong || is_made_wrong ? 1 : 0;
        if (seen[index] != made[index]) {
            differing += is_seen_wrong && is_made_wrong ? 0.5 : 1;
        }
    }
    return differing / wrong;
}

// For readings that are random on both boards: 1 for each that is right on only one of them.
double cost_of_luck(const Readings& seen, const Readings& made, const Readings& healthy) {
    if (seen.empty() || seen.size() != made.size() || seen.size() != healthy.size()) {
        return other_verdict;
    }
    double cost = random_readings;
    for (std::size_t index = 0; index < seen.size(); ++index) {
        cost += (seen[index] == healthy[index]) != (made[index] == healthy[index]) ? 1 : 0;
    }
    return cost;
}

}  // namespace

PartSearch::PartSearch(const validation::ValidationPlan& plan, const std::vector<Check>& checks,
                       const validation::Observations& observations)
    : observations_(observations), snapshots_(plan, diagnosis_seed, observations.link_place) {
    for (const Check& check : checks) {
        const std::optional<std::size_t> index =
            validation::Validation::number_of(plan, check.part);
        // A pass in these takes long to simulate, and the other parts tell as much.
        const bool is_slow = check.part.kind == PartKind::link ||
                             check.part.kind == PartKind::prom || check.part.kind == PartKind::ram;
        if (index &&
            (check.verdict == Verdict::fail || (check.verdict == Verdict::pass && !is_slow))) {
            parts_.push_back({*index, &check});
        }
    }
    std::stable_partition(parts_.begin(), parts_.end(),
                          [](const Part& part) { return part.observed->verdict == Verdict::fail; });
}

std::vector<Candidate> PartSearch::explain_ram(const std::vector<emu::Fault>& faults) const {
    constexpr std::size_t most_cells = 4;
    const std::set<int> addresses = wrong_addresses(observations_);
    const auto part = validation::Validation::number_of(snapshots_.plan(), {PartKind::ram});
    if (!part || addresses.empty() || addresses.size() > most_cells) {
        return {};
    }
    std::vector<emu::Fault> tried;
    std::ranges::copy_if(faults, std::back_inserter(tried), [&](const emu::Fault& fault) {
        return std::ranges::any_of(observations_.ram, std::bind_front(could_spoil, fault));
    });
    const emu::Fault pair{emu::AliasedRamBytes{static_cast<std::uint16_t>(*addresses.begin()),
                                               static_cast<std::uint16_t>(*addresses.rbegin())}};
    if (addresses.size() == 2 && std::find(tried.begin(), tried.end(), pair) == tried.end()) {
        tried.push_back(pair);
    }
    const auto cells = wrong_cells(observations_);
    std::vector<Candidate> candidates;
    for (const emu::Fault& fault : tried) {
        const auto run = snapshots_.from_part(*part, fault);
        run->validation.run_next_part();
        const validation::Observations& made = run->validation.observations();
        const auto made_cells = wrong_cells(made);
        if (made.ram == observations_.ram) {
            candidates.push_back({fault, 0, {"with it the RAM test gives exactly these failures"}});
        } else if (wrong_addresses(made) == addresses) {
            candidates.push_back({fault,
                                  made_cells == cells ? by_chance : other_failure,
                                  {"with it the RAM test fails at the same place"}});
        } else if (!made_cells.empty() && std::ranges::includes(cells, made_cells)) {
            candidates.push_back(
                {fault, other_readings, {"it accounts for some of the RAM test's failures"}});
        } else if (std::holds_alternative<emu::StuckRamBit>(fault.kind) && !made_cells.empty()) {
            candidates.push_back({fault, other_verdict, {"the RAM test read this bit wrong"}});
        }
    }
    sort_candidates(candidates);
    return candidates;
}

void PartSearch::refine(Shortlist& shortlist) const {
    for (const Part& part : parts_) {
        shortlist.healthy_misfit += part.observed->verdict == Verdict::fail ? other_verdict : 0;
    }
    if (!observations_.has_link_started && shortlist.candidates.size() > most_tried_without_link) {
        // Where so many fit the lines, this would only reshuffle a group.
        if (shortlist.candidates[most_tried_without_link].rank() <
            shortlist.candidates.front().rank() + by_chance) {
            return;
        }
        shortlist.candidates.resize(most_tried_without_link);
    }
    double best = std::numeric_limits<double>::infinity();
    const auto keeps_up = [&](Candidate& candidate) {
        for (const Part& part : parts_) {
            if (candidate.rank() > best + furthest_behind ||
                candidate.misfit >= shortlist.healthy_misfit) {
                return false;
            }
            const double misfit = misfit_in(part, candidate.fault);
            candidate.misfit += misfit;
            if (part.observed->verdict == Verdict::fail && misfit < other_verdict) {
                candidate.evidence.push_back("it fails '" + part.observed->name +
                                             (misfit == 0 ? "' in the same way" : "' too"));
            }
        }
        best = std::min(best, candidate.rank());
        return true;
    };
    for (Candidate& candidate : std::exchange(shortlist.candidates, {})) {
        if (keeps_up(candidate)) {
            shortlist.candidates.push_back(std::move(candidate));
        }
    }
    sort_candidates(shortlist.candidates);
}

double PartSearch::misfit_in(const Part& part, const emu::Fault& fault) const {
    const bool has_failed = part.observed->verdict == Verdict::fail;
    // A wrong clock cannot be put into a snapshot, and may or may not break a part.
    if (std::holds_alternative<emu::WrongClock>(fault.kind)) {
        return 0;
    }
    // An intermittent contact may have held, or been open whenever it counted.
    if (const auto* contact = std::get_if<emu::IntermittentContact>(&fault.kind)) {
        const bool was_seen =
            (observations_.unsteady_keys & emu::contact_bit(contact->contact)) != 0;
        if (!has_failed || was_seen) {
            return 0;
        }
        // A key of the link spoils any part, so only the very same failure speaks for it.
        const double open = misfit_of_run(part, {emu::StuckContact{contact->contact, false}});
        return open == 0 ? by_chance : other_verdict;
    }
    return misfit_of_run(part, fault);
}

double PartSearch::misfit_of_run(const Part& part, const emu::Fault& fault) const {
    const auto run = snapshots_.from_part(part.index, fault);
    run->validation.run_next_part();
    const Check& made = run->validation.checks().back();
    const Check& seen = *part.observed;
    if (made.part != seen.part) {
        return other_verdict;
    }
    const std::vector<Check>& healthy = snapshots_.healthy().checks();
    const auto sound = std::ranges::find(healthy, made.part, &Check::part);
    const Readings right = sound == healthy.end() ? Readings{} : sound->result.readings;
    double misfit = other_verdict;
    if (made.verdict == seen.verdict) {
        if (made.verdict == Verdict::pass ||
            is_same_failure(seen, observations_, made, run->validation.observations())) {
            return 0;
        }
        misfit = other_failure + other_readings * share_that_differs(seen.result.readings,
                                                                     made.result.readings, right);
    }
    if (const auto* chip = std::get_if<emu::BrokenChip>(&fault.kind);
        chip != nullptr && chip->is_missing) {
        const emu::Fault dead{emu::BrokenChip{chip->chip, false}};
        // An empty socket may read as anything, so a dead chip shows best which parts read it.
        if (made.verdict == Verdict::fail || misfit_of_run(part, dead) < other_verdict) {
            return std::min(misfit,
                            cost_of_luck(seen.result.readings, made.result.readings, right));
        }
    }
    return misfit;
}

}  // namespace kitrig::diagnosis
