#pragma once

#include <deque>
#include <optional>

#include "host/io/captures/capture_reader.hpp"
#include "host/io/captures/contact_filter.hpp"
#include "host/model/probe.hpp"

namespace kitrig::captures {

// Gives a recorded run to the program that made it. To that program each contact change is merely
// late. Reading throws RigError once the recording ends, or holds other changes than were queued.
class CaptureProbe final : public Probe {
public:
    CaptureProbe(CaptureReader& reader, ProbeInfo info);

    const ProbeInfo& info() const override { return info_; }
    Time earliest_start() const override { return given_.time; }
    void set_contact(Time at, emu::Contact contact, bool closed) override;
    void play(const ContactPattern& pattern) override;
    bool has_queued_changes() const override { return !queued_.empty(); }
    void read_until(Time until, std::vector<Sample>& samples) override;

private:
    struct Change {
        emu::Contacts contacts = 0;
        std::optional<Time> closed_for;  // where it ends a pulse of a pattern
    };

    bool read_next();
    void queue(emu::Contact contact, bool closed, std::optional<Time> closed_for);
    void match_change(const Sample& sample);

    CaptureReader& reader_;
    ContactFilter filter_;
    ProbeInfo info_;
    std::deque<Change> queued_;
    Sample given_;
    std::optional<Sample> next_;
    Time recorded_until_{0};
    Time last_change_{0};
};

}  // namespace kitrig::captures
