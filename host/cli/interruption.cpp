#include "host/cli/interruption.hpp"

#include <algorithm>
#include <atomic>
#include <csignal>

#include "host/base/errors.hpp"

namespace kitrig::cli {
namespace {

std::atomic<bool> was_interrupted = false;

class InterruptibleProbe : public Probe {
public:
    InterruptibleProbe(std::unique_ptr<Probe> probe, std::shared_ptr<Time> time_left)
        : probe_(std::move(probe)), time_left_(std::move(time_left)), end_(*time_left_) {}

    const ProbeInfo& info() const override { return probe_->info(); }
    Time earliest_start() const override { return probe_->earliest_start(); }
    bool has_queued_changes() const override { return probe_->has_queued_changes(); }

    void play(const ContactPattern& pattern) override {
        throw_if_interrupted();
        probe_->play(pattern);
    }

    void read_until(Time until, std::vector<Sample>& samples) override {
        throw_if_interrupted();
        *time_left_ = std::min(*time_left_, end_ - until);
        if (*time_left_ < Time{0}) {
            throw RigError("the probe was unplugged");
        }
        probe_->read_until(until, samples);
    }

private:
    std::unique_ptr<Probe> probe_;
    std::shared_ptr<Time> time_left_;
    Time end_;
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

std::unique_ptr<Probe> make_interruptible(std::unique_ptr<Probe> probe,
                                          std::shared_ptr<Time> time_left) {
    return std::make_unique<InterruptibleProbe>(
        std::move(probe), time_left ? std::move(time_left) : std::make_shared<Time>(Time::max()));
}

}  // namespace kitrig::cli
