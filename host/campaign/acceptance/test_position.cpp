#include "host/campaign/acceptance/test_position.hpp"

#include <algorithm>

#include "host/base/errors.hpp"

namespace kitrig::acceptance {
namespace {

class UnpluggingProbe : public Probe {
public:
    UnpluggingProbe(std::unique_ptr<Probe> probe, std::shared_ptr<Time> time_left)
        : probe_(std::move(probe)), time_left_(std::move(time_left)), end_(*time_left_) {}

    const ProbeInfo& info() const override { return probe_->info(); }
    Time earliest_start() const override { return probe_->earliest_start(); }
    bool has_queued_changes() const override { return probe_->has_queued_changes(); }
    void play(const ContactPattern& pattern) override { probe_->play(pattern); }

    void set_contact(Time at, emu::Contact contact, bool closed) override {
        probe_->set_contact(at, contact, closed);
    }

    void read_until(Time until, std::vector<Sample>& samples) override {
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

OpenProbe unplugged_after(Time span, OpenProbe open) {
    return [time_left = std::make_shared<Time>(span),
            open = std::move(open)](const ProbeOptions& options) {
        return std::make_unique<UnpluggingProbe>(open(options), time_left);
    };
}

}  // namespace kitrig::acceptance
