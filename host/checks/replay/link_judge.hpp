#pragma once

#include <optional>

#include "host/checks/replay/link_run.hpp"

namespace kitrig::replay {

// An exchange that the reference could not follow.
struct WrongExchange {
    LinkRun start;
    Exchange exchange;
};

// Judges the link's traffic, from the first closure that the loader receives until RESET.
class LinkJudge {
public:
    // `start` is the last sample before that closure.
    LinkJudge(const Reference& reference, Time jitter, lockstep::Position position,
              const Sample& start);

    void feed(const Sample& sample);
    bool has_stopped() const { return has_stopped_; }
    Check finish(bool ends_with_reset);

    const std::optional<WrongExchange>& wrong_exchange() const { return wrong_; }
    // The host repeated the wrong exchange in vain, and may start the link anew.
    bool was_given_up() const;
    emu::MemoryImage known_ram() const;

private:
    void judge(const Exchange& exchange);
    std::optional<Check> follow(const Exchange& exchange);

    Reference reference_;
    LinkResolution resolution_;
    ExchangeReader reader_;
    LinkRun run_;

    std::size_t exchanges_ = 0;  // that agreed
    long levels_ = 0;
    bool awaits_reply_ = true;
    std::optional<WrongExchange> wrong_;  // unless a repeat of it has agreed since
    Check failure_;
    int failed_tries_ = 0;
    bool has_stopped_ = false;
};

}  // namespace kitrig::replay
