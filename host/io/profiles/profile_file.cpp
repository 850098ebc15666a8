#include "host/io/profiles/profile_file.hpp"

#include "host/base/errors.hpp"
#include "host/base/words.hpp"
#include "host/io/profiles/profile_sections.hpp"
#include "host/io/profiles/profile_source.hpp"

namespace kitrig::profiles {
namespace {

double read_cpu_clock(const YamlNode& node) {
    const double hertz = node.frequency();
    if (hertz < 1e4 || hertz > 1e8) {
        node.fail("'clock' must be from 10 kHz to 100 MHz; a number with no unit is in hertz");
    }
    return hertz;
}

KeyTiming read_key_timing(const YamlNode& node) {
    constexpr emu::Cycle longest = 100'000'000;
    node.allow_only({"hold", "gap", "unread_gap"});
    const emu::Cycle gap = node.at("gap").integer(1, longest);
    const YamlNode* unread_gap = node.find("unread_gap");
    return {node.at("hold").integer(1, longest), gap,
            unread_gap != nullptr ? unread_gap->integer(1, gap) : gap};
}

std::chrono::microseconds read_reset_delay(const YamlNode& node) {
    const Time delay = node.duration();
    if (delay > std::chrono::seconds(10)) {
        node.fail(in_quotes(node.key()) + " must be 10 s or less");
    }
    return std::chrono::ceil<std::chrono::microseconds>(delay);
}

emu::ResetTiming read_reset_timing(const YamlNode& node) {
    node.allow_only({"press_delay", "release_delay"});
    return {read_reset_delay(node.at("press_delay")), read_reset_delay(node.at("release_delay"))};
}

}  // namespace

Profile parse_profile(const std::string& text, const std::string& file) {
    Profile profile;
    const YamlNode root = parse_with_bases({text, file}, profile);
    root.allow_only({"format", "name", "description", "cpu", "clock", "memory", "interrupts",
                     "display", "keypad", "key_timing", "reset_timing", "trace", "serial", "aux",
                     "monitor", "exercises", "extends", "equipment", "cassette"});
    root.require_format(profile_format);

    profile.name = root.at("name").text();
    if (const YamlNode* description = root.find("description")) {
        profile.description = description->text();
    }
    const bool is_6809 = root.at("cpu").choice({"6809", "6800", "6802"}) == 0;
    profile.cpu = is_6809 ? emu::CpuType::m6809 : emu::CpuType::m6800;
    profile.clock_hz = read_cpu_clock(root.at("clock"));
    read_memory_map(root.at("memory"), profile);
    read_wiring(root, profile);
    profile.key_timing = read_key_timing(root.at("key_timing"));
    profile.reset_timing = read_reset_timing(root.at("reset_timing"));
    read_key_scripts(root, profile);
    return profile;
}

Profile load_profile(const std::string& name_or_path) {
    const ProfileSource source = find_profile_source(name_or_path);
    return parse_profile(source.text, source.file);
}

void fit_loopback_plugs(Profile& profile) {
    const emu::LabSetup& lab = profile.lab;
    if (lab.adc || !lab.controls.empty() || !lab.indicators.empty()) {
        throw InputError("--loopback", "the plug leaves no room for the equipment of " +
                                           profile.name + "; give --board the bare board");
    }
    profile.aux.loopback = profile.find_region(emu::Device::user_pia) != nullptr;
    profile.serial.loopback = profile.find_region(emu::Device::acia) != nullptr;
}

}  // namespace kitrig::profiles
