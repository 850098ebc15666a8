#pragma once

#include <optional>
#include <vector>

#include "host/drive/keylink/line_code.hpp"
#include "host/model/reference.hpp"
#include "host/model/sample.hpp"

namespace kitrig::replay {

constexpr emu::Contacts data_bit = emu::contact_bit(keylink::data_contact);

// How finely a recording shows the link's traffic, in seconds.
struct LinkResolution {
    LinkResolution(const Reference& reference, Time jitter);

    emu::Lines lines;      // those that are compared
    double unit;           // of the link's closures
    double longest_spike;  // and so the most that an edge is seen early or late
    double steady;         // a level that is seen for this long is no spike
    double sure;           // a level that the board holds for this long is seen as steady
    bool is_too_coarse;    // for a nibble to be seen as steady
};

// A change of the contacts, the start of a steady level of the lines, or the end of an exchange.
struct LinkEvent {
    enum class Kind { contacts, level, end };

    Kind kind = Kind::end;
    double time = 0;
    emu::Lines lines = 0;
    emu::Contacts contacts = 0;
};

// One command of the link, and all that happens until the next. In order of time.
using Exchange = std::vector<LinkEvent>;

// Whether the host sent the same command again, as it does after a reply that noise has spoilt.
bool is_repeat(const Exchange& first, const Exchange& second, const LinkResolution& resolution);

// Cuts samples into exchanges, each of which begins with the link's break.
class ExchangeReader {
public:
    ExchangeReader(const LinkResolution& resolution, const Sample& start);

    // Gives the exchange that this sample has ended, if any.
    std::optional<Exchange> feed(const Sample& sample);
    Exchange finish() { return take_until(now_); }

    // The board may have read one of the closures otherwise than the reference does.
    bool has_seen_unclear_closure() const { return has_seen_unclear_closure_; }

private:
    struct Level {
        emu::Lines lines = 0;
        double start = 0;
        double end = 0;
    };

    void follow_lines(emu::Lines lines);
    Exchange take_until(double time);

    LinkResolution resolution_;
    Exchange events_;
    double now_;
    Level level_;
    Level before_spike_;  // the level that goes on if the present one is a spike
    std::optional<emu::Lines> steady_;
    emu::Contacts contacts_;
    double contacts_since_;
    bool has_seen_unclear_closure_ = false;
};

}  // namespace kitrig::replay
