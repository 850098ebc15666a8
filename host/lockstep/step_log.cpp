#include "host/lockstep/step_log.hpp"

#include <algorithm>

namespace kitrig::lockstep {
namespace {

constexpr std::size_t most_steps = 2000;
// A contact that closes again sooner than this is bouncing.
constexpr Time longest_bounce = std::chrono::milliseconds(15);

}  // namespace

StepLog::StepLog(const emu::BoardSpec& profile)
    : profile_(profile), observed_(profile), expected_(profile) {}

void StepLog::observe(const Sample& sample) {
    observed_.feed(sample);
    for (emu::Contacts changed = sample.contacts ^ contacts_; changed != 0;
         changed &= changed - 1) {
        const emu::Contact contact = std::countr_zero(changed);
        if ((sample.contacts & emu::contact_bit(contact)) == 0) {
            opened_at_.at(contact) = sample.time;
        } else if (contact != latest_contact_ ||
                   sample.time - opened_at_.at(contact) > longest_bounce) {
            begin_step(contact, sample.time);
        }
    }
    contacts_ = sample.contacts;
}

void StepLog::begin_step(emu::Contact contact, Time time) {
    if (!steps_.empty()) {
        steps_.back().observed = observed_.read();
    }
    latest_contact_ = contact;
    steps_.push_back({profile_.contact_name(contact), time});
    if (steps_.size() > most_steps && predicted_steps_ > 0) {
        steps_.pop_front();
        ++dropped_steps_;
        --predicted_steps_;
    }
}

void StepLog::predict(const Sample& sample) {
    while (predicted_steps_ + 1 < steps_.size() &&
           steps_[predicted_steps_ + 1].start <= sample.time) {
        const Time step_end = steps_[predicted_steps_ + 1].start;
        expected_.feed({std::max(step_end, latest_prediction_.time), latest_prediction_.lines});
        steps_[predicted_steps_++].expected = expected_.read();
    }
    latest_prediction_ = {std::max(sample.time, latest_prediction_.time), sample.lines};
    expected_.feed(latest_prediction_);
}

void StepLog::locate(Divergence& divergence) const {
    // With the jitter of both, a key's own effect can be timed this much before the key.
    constexpr Time longest_lead = std::chrono::microseconds(20);
    const std::vector<Step> begun = steps(divergence.time + longest_lead);
    divergence.step = dropped_steps_ + begun.size();
    divergence.key = begun.empty() ? "" : begun.back().label;
}

std::vector<Step> StepLog::steps(Time until) const {
    std::vector<Step> begun;
    for (std::size_t index = 0; index < steps_.size() && steps_[index].start <= until; ++index) {
        Step& step = begun.emplace_back(steps_[index]);
        if (index >= predicted_steps_) {
            step.expected = expected_.read();
        }
        if (index + 1 == steps_.size()) {
            step.observed = observed_.read();
        }
    }
    return begun;
}

}  // namespace kitrig::lockstep
