#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "host/lockstep/lockstep.hpp"
#include "host/model/display_reader.hpp"
#include "host/model/key_schedule.hpp"
#include "host/model/probe.hpp"
#include "host/model/report.hpp"

namespace kitrig::drive {

struct SessionHooks {
    std::function<void(const Sample&)> on_sample;
    std::function<void(const Step&)> on_step;
    std::function<void(std::string_view what, double fraction)> on_progress;
};

// A probe on a board. Hands the probe's samples, one by one, to everything that watches them.
class Session {
public:
    Session(Probe& probe, Reference reference, SessionHooks hooks = {});

    // A snapshot between comparisons, for a copy of the probe. It has no hooks.
    Session(const Session& other, Probe& probe);

    Probe& probe() { return probe_; }
    const Reference& reference() const { return reference_; }
    const Profile& profile() const { return *reference_.profile; }
    const SessionHooks& hooks() const { return hooks_; }

    void show_progress(std::string_view what, double fraction) const {
        if (hooks_.on_progress) {
            hooks_.on_progress(what, fraction);
        }
    }

    Time duration_of(emu::Cycle cycles) const { return model::duration_of(cycles, profile()); }

    // What later comparisons may take the board's RAM to hold.
    void set_known_ram(emu::MemoryImage image) { reference_.known_ram = std::move(image); }

    // The last sample handed on.
    const Sample& latest() const { return latest_; }
    Time now() const { return latest_.time; }
    const DisplayReader& display() const { return display_; }

    // Both return early once a comparison has stopped.
    void wait_until(Time time);
    // Stops at the first sample that makes `is_done` true; false if there is none by `deadline`.
    // No time is spent polling before `not_before`.
    bool wait_for(const std::function<bool()>& is_done, Time deadline, Time not_before = {});

    // Both throw RigError if the probe is seconds late. The first waits for one change, and gives
    // the moment at which it was really made. The second waits for all that are queued.
    Time await_contact(emu::Contact contact, bool closed, Time due);
    void await_contacts(const std::function<bool()>& may_stop_early = {});

    // The first frame after a key can still hold a digit from before it. This waits it out in a
    // fixed time, so that what follows meets a running program at the same moment on every board.
    void wait_one_frame() { wait_until(now() + display_.longest_frame()); }
    // Noise can spoil any frame, so this reads until two agree that lie `apart` or more.
    std::optional<Display> read_steady_display(Time apart = {});

    // Runs `actions` in lockstep with the reference, which joins the board at the next RESET.
    // Trouble with the rig ends them and gives the verdict `error`.
    enum class AfterDivergence { stop, go_on };
    Check compare(const std::string& name, const std::function<void()>& actions,
                  AfterDivergence after = AfterDivergence::stop);
    bool comparison_has_stopped() const {
        return after_divergence_ == AfterDivergence::stop && lockstep_ && lockstep_->has_stopped();
    }
    bool comparison_awaits_start() const { return lockstep_ && lockstep_->is_awaiting_start(); }

private:
    void await_probe(const std::function<bool()>& is_done, Time due, Time not_before);
    void hand_on(const Sample& sample);

    Probe& probe_;
    Reference reference_;
    SessionHooks hooks_;
    DisplayReader display_;
    std::unique_ptr<lockstep::Lockstep> lockstep_;
    AfterDivergence after_divergence_ = AfterDivergence::stop;
    std::vector<Sample> unread_;
    std::size_t next_unread_ = 0;
    Sample latest_;
};

}  // namespace kitrig::drive
