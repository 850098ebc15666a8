#include "host/io/captures/capture_probe.hpp"

#include "host/base/errors.hpp"
#include "host/base/units.hpp"

namespace kitrig::captures {

// The link's own pulses are short, so only those that are shorter still are dropped.
CaptureProbe::CaptureProbe(CaptureReader& reader, ProbeInfo info)
    : reader_(reader),
      filter_([&reader](Sample& sample) { return reader.next(sample); },
              ContactFilter::longest_glitch),
      info_(std::move(info)) {}

bool CaptureProbe::read_next() {
    if (FilteredSample sample; filter_.next(sample)) {
        next_ = sample.without_spikes;
    }
    return next_.has_value();
}

void CaptureProbe::set_contact(Time /*at*/, emu::Contact contact, bool closed) {
    queue(contact, closed, std::nullopt);
}

void CaptureProbe::play(const ContactPattern& pattern) {
    Time closed_for{0};
    for (const bool closed : pattern.closed) {
        queue(pattern.contact, closed,
              closed_for > Time{0} ? std::optional(closed_for) : std::nullopt);
        closed_for = closed ? closed_for + pattern.symbol : Time{0};
    }
}

void CaptureProbe::queue(emu::Contact contact, bool closed, std::optional<Time> closed_for) {
    const emu::Contacts before = queued_.empty() ? given_.contacts : queued_.back().contacts;
    if (((before & emu::contact_bit(contact)) != 0) != closed) {
        queued_.push_back({before ^ emu::contact_bit(contact), closed_for});
    }
}

void CaptureProbe::read_until(Time until, std::vector<Sample>& samples) {
    for (const std::size_t before = samples.size();;) {
        if (!next_ && !read_next()) {
            if (samples.size() > before) {
                return;
            }
            // A wait that ended the recording may end a rounding error later here.
            if (reader_.is_incomplete() || until > recorded_until_ + std::chrono::milliseconds(5)) {
                throw RigError("the recording ends before the run has a verdict");
            }
        }
        if (!next_ || next_->time > until) {
            given_.time = std::max(given_.time, until);
            samples.push_back(given_);
            return;
        }
        if (next_->contacts != given_.contacts) {
            match_change(*next_);
        }
        samples.push_back(given_ = *next_);
        recorded_until_ = given_.time;
        next_.reset();
    }
}

void CaptureProbe::match_change(const Sample& sample) {
    const Time since_last = sample.time - last_change_;
    if (queued_.empty() || queued_.front().contacts != sample.contacts ||
        std::chrono::abs(queued_.front().closed_for.value_or(since_last) - since_last) >
            4 * info_.jitter) {
        throw RigError(
            "after " + duration_text(sample.time) +
            " the recording presses other keys than this run would; give the --board, "
            "--rom, --clock and --loopback that it was made with, and check its key wires");
    }
    queued_.pop_front();
    last_change_ = sample.time;
}

}  // namespace kitrig::captures
