#include "host/checks/scenario/lab_log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>

namespace kitrig::scenario {

using IndicatorKind = emu::Indicator::Kind;

LabLog::LabLog(const Profile& profile, bool keeps_history) : keeps_history_(keeps_history) {
    for (const emu::Indicator& indicator : profile.lab.indicators) {
        channels_.push_back({indicator, 0, {}});
    }
}

void LabLog::feed(const Sample& sample) {
    has_samples_ = true;
    for (Channel& channel : channels_) {
        channel.value = channel.indicator.value(sample.lines);
        if (keeps_history_) {
            channel.values.set(to_seconds(sample.time), channel.value);
        }
    }
}

const LabLog::Channel* LabLog::find(IndicatorKind kind) const {
    const auto found =
        std::ranges::find(channels_, kind, [](auto& each) { return each.indicator.kind; });
    return found == channels_.end() ? nullptr : &*found;
}

std::vector<Fact> LabLog::facts() const {
    std::vector<Fact> facts;
    for (const Channel& channel : channels_) {
        const emu::Indicator& device = channel.indicator;
        if (!has_samples_ || device.kind == IndicatorKind::speaker) {
            continue;
        }
        const std::string meaning =
            device.kind == IndicatorKind::dac
                ? fmt::format("{:.3f} V", device.volts(channel.value))
                : fmt::format("{:0{}b}", channel.value, device.lines.size());
        facts.push_back(
            {device.name + " at the end", fmt::format("{:02X} ({})", channel.value, meaning)});
    }
    return facts;
}

std::string LabLog::csv() const {
    std::multimap<double, std::string> rows;
    for (const Channel& channel : channels_) {
        const emu::Indicator& device = channel.indicator;
        if (device.kind == IndicatorKind::speaker) {
            continue;
        }
        for (const tapes::LevelTrace::Change& change : channel.values.changes) {
            const auto value = static_cast<unsigned>(change.level);
            const std::string volts =
                device.kind == IndicatorKind::dac ? fmt::format("{:.4f}", device.volts(value)) : "";
            rows.emplace(change.seconds, fmt::format("{:.6f},{},{},{}\n", change.seconds,
                                                     device.name, value, volts));
        }
    }
    std::string text = "seconds,device,value,volts\n";
    for (const auto& row : rows) {
        text += row.second;
    }
    return text;
}

tapes::LevelTrace speaker_drive(const LabLog::Channel& speaker) {
    tapes::LevelTrace drive;
    for (const tapes::LevelTrace::Change& change : speaker.values.changes) {
        drive.set(change.seconds, std::popcount(static_cast<unsigned>(change.level)) /
                                      static_cast<double>(speaker.indicator.lines.size()));
    }
    drive.end = speaker.values.end;
    return drive;
}

}  // namespace kitrig::scenario
