#pragma once

#include <deque>
#include <map>

#include "host/checks/replay/link_run.hpp"

namespace kitrig::replay {

// Follows one exchange, and looks for the values of unknown reads and the exact cycles of contact
// changes under which the reference agrees with all of it.
class ExchangeSearch final : emu::UnknownOracle {
public:
    // An answer that the reference needed and the recording does not give.
    struct Choice {
        std::size_t event = 0;  // on the way to which it came up
        int count = 0;          // of the unknown reads since the event before; -1 for its own cycle
        int answer = 0;
        emu::UnknownRead read;
        std::uint16_t same_as_ram = 0;  // address lines whose change leads to RAM with that value
    };

    // Both must outlive the search.
    ExchangeSearch(const LinkRun& start, const Exchange& exchange);

    // Returns whether all of the exchange agrees.
    bool follow();
    // Whether the reference with this fault gets further, on the same answers.
    bool gets_further_with(const emu::Fault& fault);

    // These tell where follow() ended.
    const LinkRun& run() const { return run_; }
    std::size_t agreed_events() const { return next_; }
    const std::vector<Choice>& choices() const { return choices_; }
    // The reference in the cycle of its disagreement. Appends the addresses of the data that it had
    // just read.
    emu::Board board_at_mismatch(std::vector<std::uint16_t>& addresses) const;

private:
    std::uint8_t resolve(const emu::UnknownRead& read) override;
    int answer_to(const Choice& choice);
    bool take(LinkRun& run, std::size_t event);
    bool agrees_from(LinkRun run, std::size_t event);
    bool revise();
    std::vector<int> other_answers(const Choice& choice) const;
    const LinkRun& before(std::size_t event) const;

    const LinkRun& start_;
    const Exchange& exchange_;
    LinkRun run_;
    std::size_t next_ = 0;
    std::deque<LinkRun> snapshots_;  // from before the latest events, the last from before `next_`
    std::map<std::pair<std::size_t, int>, int> answers_;  // by a choice's event and count
    std::vector<Choice> choices_;

    // The run that is being moved, and how far it is.
    const LinkRun* moving_ = nullptr;
    Choice asked_;
};

}  // namespace kitrig::replay
