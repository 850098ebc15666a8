#pragma once

#include <array>
#include <deque>

#include "host/model/display_reader.hpp"
#include "host/model/report.hpp"

namespace kitrig::lockstep {

// Cuts a stream of samples into key presses, each with the display that it left.
class StepLog {
public:
    explicit StepLog(const emu::BoardSpec& profile);

    void observe(const Sample& sample);
    // The reference's lines, which arrive later than the board's.
    void predict(const Sample& sample);

    // Names the step that was under way at the divergence's time.
    void locate(Divergence& divergence) const;

    // The steps that began by `until`. Only the latest are kept, so that memory stays bounded.
    std::vector<Step> steps(Time until) const;

private:
    void begin_step(emu::Contact contact, Time time);

    const emu::BoardSpec& profile_;
    DisplayReader observed_;
    DisplayReader expected_;
    emu::Contacts contacts_ = 0;
    std::array<Time, emu::contact_count> opened_at_{};
    emu::Contact latest_contact_ = -1;
    Sample latest_prediction_;
    std::deque<Step> steps_;
    std::size_t dropped_steps_ = 0;
    std::size_t predicted_steps_ = 0;  // how many of steps_ have their expected display
};

}  // namespace kitrig::lockstep
