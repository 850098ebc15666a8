#include "host/diagnosis/reply_search.hpp"

#include <algorithm>

#include "host/checks/replay/exchange_search.hpp"
#include "host/diagnosis/advice.hpp"
#include "host/diagnosis/catalogue.hpp"

// Each fault of the catalogue is put into the reference at the start of the wrong exchange, and
// those that follow it furthest are the suspects. Faults of memory are too many for that, so only
// those are tried whose address the board has sent, or the reference has just read.

namespace kitrig::diagnosis {
namespace {

// As many as a screen has room for.
constexpr std::size_t most_reply_suspects = 8;

// Each run of four nibbles among the first that the board sent after leaving the reference.
std::vector<std::uint16_t> words_sent(std::span<const replay::LinkEvent> events) {
    constexpr std::size_t nibbles_in_word = 4;
    std::vector<std::uint16_t> words;
    std::uint16_t word = 0;
    for (std::size_t index = 0; index < std::min(events.size(), 2 * nibbles_in_word); ++index) {
        word = word << 4 | (events[index].lines & 0x0F);
        if (index + 1 >= nibbles_in_word) {
            words.push_back(word);
        }
    }
    return words;
}

}  // namespace

std::vector<Suspect> diagnose(const replay::WrongExchange& wrong, const Profile& profile) {
    replay::ExchangeSearch healthy(wrong.start, wrong.exchange);
    if (healthy.follow()) {
        return {};
    }
    std::vector<std::uint16_t> addresses =
        words_sent(std::span(wrong.exchange).subspan(healthy.agreed_events()));
    healthy.board_at_mismatch(addresses);

    std::vector<Suspect> suspects;
    std::size_t furthest = 0;
    const auto is_at_hand = [&](MemoryBit bit) {
        return std::ranges::count(addresses, bit.address) > 0;
    };
    for (const FaultClass& each : fault_catalogue(profile)) {
        for (const emu::Fault& fault : each.faults) {
            if ((is_memory_fault(fault) && std::ranges::none_of(spoilt_bits(fault), is_at_hand)) ||
                !healthy.gets_further_with(fault)) {
                continue;
            }
            replay::LinkRun start = wrong.start;
            start.board().inject({&fault, 1});
            replay::ExchangeSearch faulty(start, wrong.exchange);
            const bool agrees = faulty.follow();
            if (faulty.agreed_events() > furthest) {
                furthest = faulty.agreed_events();
                suspects.clear();
            }
            if (faulty.agreed_events() == furthest && suspects.size() < most_reply_suspects) {
                suspects.emplace_back(suspect_for(fault, profile)).evidence =
                    agrees ? "with it, the reference sends all of the board's wrong reply"
                           : "with it, the reference sends the start of the board's wrong reply";
            }
        }
    }
    return suspects;
}

}  // namespace kitrig::diagnosis
