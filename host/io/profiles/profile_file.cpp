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
    const ProfileDocuments documents = parse_with_bases({text, file}, profile);
    const YamlNode& root = documents.circuit;
    root.allow_only({"format", "extends", "name", "description", "clock", "inferred", "chips",
                     "unused_nets", "pulled_up", "display", "probe", "plug", "reset_timing",
                     "cassette", "equipment"});
    profile.name = root.at("name").text();
    profile.description = root.text_or("description");
    profile.clock_hz = read_cpu_clock(root.at("clock"));
    profile.inferred = read_inferred(root);
    NetReader nets(profile.circuit);
    read_chips(root.at("chips"), nets, profile);
    if (const YamlNode* unused = root.find("unused_nets")) {
        nets.add_all(*unused, 0, emu::most_nets);
    }
    read_hook_up(root, nets, profile);
    if (const YamlNode* plug = root.find("plug"); plug != nullptr && !plug->is_empty()) {
        read_plug(*plug, documents.is_plug_inherited, nets, profile.circuit);
    }
    if (const YamlNode* equipment = root.find("equipment")) {
        read_equipment(*equipment, nets, profile);
    }
    profile.reset_timing = read_reset_timing(root.at("reset_timing"));
    if (documents.monitor_keys) {
        read_monitor_keys(*documents.monitor_keys, profile);
    }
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
    profile.circuit.is_plug_fitted = profile.circuit.plug.has_value();
    for (emu::Chip& chip : profile.circuit.chips) {
        std::visit([](auto& model) { model.fit_plug(); }, chip.model);
        chip.is_optional = false;
    }
}

std::shared_ptr<const Profile> with_keys_beside(std::shared_ptr<const Profile> profile,
                                                const std::string& rom_path) {
    const auto keys = find_keys_beside(rom_path);
    if (!keys) {
        return profile;
    }
    auto changed = std::make_shared<Profile>(*profile);
    read_monitor_keys(*keys, *changed);
    return changed;
}

}  // namespace kitrig::profiles
