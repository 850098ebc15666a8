#pragma once

#include "host/checks/replay/capture_judge.hpp"
#include "host/checks/replay/link_judge.hpp"

namespace kitrig::replay {

// Judges a whole recording. Lockstep follows the monitor until the link's loader begins to receive.
// The same reference then follows the link, and at the next RESET lockstep takes over again, with
// the RAM that the link left.
class RecordingJudge {
public:
    // `wired` are the contacts for which the recording has a wire.
    RecordingJudge(const Reference& reference, Time jitter, emu::Contacts wired,
                   captures::ChannelMap channels = {});

    void feed(const captures::FilteredSample& sample);
    // True once further samples cannot change the result.
    bool has_stopped() const;
    // One check for each stretch of the monitor or the link, up to the first that does not pass.
    std::vector<Check> finish();

    bool has_judged_link() const { return has_judged_link_; }
    const std::optional<WrongExchange>& wrong_exchange() const { return wrong_; }

private:
    void watch_for_link(const captures::FilteredSample& sample);
    void start_link();
    void release_held();
    void end_link(bool ends_with_reset);
    void end_lockstep(Check check);

    Reference reference_;
    Time jitter_;
    Time link_unit_;
    emu::Contacts wired_;
    captures::ChannelMap channels_;

    // At most one of these is at work.
    std::optional<CaptureJudge> lockstep_;
    std::optional<LinkJudge> link_;

    Sample latest_;
    Sample before_held_;
    std::vector<captures::FilteredSample> held_;  // from a closure that may be the link's first
    int held_changes_ = 0;
    Time last_change_{0};
    bool may_start_link_ = true;

    std::vector<Check> checks_;
    bool has_judged_link_ = false;
    std::optional<WrongExchange> wrong_;
    std::optional<std::size_t> given_up_;  // the check of a link that the host gave up
};

}  // namespace kitrig::replay
