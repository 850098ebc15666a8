#include "host/cli/interruption.hpp"

#include <atomic>
#include <csignal>

#include "host/base/errors.hpp"

namespace kitrig::cli {
namespace {

std::atomic<bool> was_interrupted = false;

class InterruptibleProbe : public Probe {
public:
    explicit InterruptibleProbe(std::unique_ptr<Probe> probe) : probe_(std::move(probe)) {}

    const ProbeInfo& info() const override { return probe_->info(); }
    Time earliest_start() const override { return probe_->earliest_start(); }
    bool has_queued_changes() const override { return probe_->has_queued_changes(); }

    void set_contact(Time at, emu::Contact contact, bool closed) override {
        throw_if_interrupted();
        probe_->set_contact(at, contact, closed);
    }

    void play(const ContactPattern& pattern) override {
        throw_if_interrupted();
        probe_->play(pattern);
    }

    void read_until(Time until, std::vector<Sample>& samples) override {
        throw_if_interrupted();
        probe_->read_until(until, samples);
    }

private:
    std::unique_ptr<Probe> probe_;
};

}  // namespace

void catch_interruptions() {
    // Without SA_RESTART, so that a read from a stalled pipe ends too.
    struct sigaction action {};
    action.sa_handler = [](int) { was_interrupted = true; };
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    struct sigaction hang_up {};
    sigaction(SIGHUP, nullptr, &hang_up);
    if (hang_up.sa_handler != SIG_IGN) {  // as it is under nohup
        sigaction(SIGHUP, &action, nullptr);
    }
    std::signal(SIGPIPE, SIG_IGN);
}

void throw_if_interrupted() {
    if (was_interrupted) {
        throw RigError("interrupted before the end");
    }
}

std::unique_ptr<Probe> make_interruptible(std::unique_ptr<Probe> probe) {
    return std::make_unique<InterruptibleProbe>(std::move(probe));
}

}  // namespace kitrig::cli
