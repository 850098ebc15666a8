#include "host/model/control_setting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/base/errors.hpp"
#include "host/base/units.hpp"
#include "host/base/words.hpp"

namespace kitrig::inline model {
namespace {

using emu::Control;

// A whole control, or one switch of a row.
Control control_named(const std::string& name, const emu::BoardSpec& profile) {
    if (const Control* whole = profile.find_control(name)) {
        return *whole;
    }
    std::vector<std::string> names;
    for (const Control& control : profile.lab.controls) {
        names.push_back(control.name);
        for (int bit = 0; control.kind == Control::Kind::switches && bit < control.width; ++bit) {
            if (profile.contact_name(control.first_contact + bit) == to_upper(name)) {
                return {to_upper(name), control.kind, control.first_contact + bit};
            }
        }
    }
    throw InputError(fmt::format("{} has no switch, button or ladder {}{}; {}", profile.name,
                                 in_quotes(name), did_you_mean(name, names),
                                 names.empty() ? "a profile's 'equipment' adds them"
                                               : fmt::format("it has {}", fmt::join(names, " "))));
}

unsigned ladder_setting(const std::string& value, const Control& ladder, double full_scale) {
    const auto volts = parse_volts(value);
    const auto code = parse_address(value);
    const double fraction = volts ? *volts / full_scale : code ? *code / 256.0 : 2;
    if (fraction > 1 || (!volts && fraction == 1)) {
        throw InputError(fmt::format("{} takes 0V to {}V, or a hex code from 00 to FF, not {}",
                                     ladder.name, full_scale, in_quotes(value)));
    }
    return std::min(std::lround(std::ldexp(fraction, ladder.width)), (1L << ladder.width) - 1);
}

unsigned switch_setting(const std::string& value, const Control& switches) {
    const unsigned all = (1U << switches.width) - 1;
    const auto levels = parse_address(value);
    if (!levels || *levels > all) {
        throw InputError(
            fmt::format("{} takes levels from 0 to {:X} in hex, where 0 is closed, not {}",
                        switches.name, all, in_quotes(value)));
    }
    return all & ~*levels;
}

}  // namespace

KeyAction parse_control_setting(const std::string& token, const emu::BoardSpec& profile) {
    const std::size_t equals = token.find('=');
    const Control control = control_named(token.substr(0, equals), profile);
    const std::string value = token.substr(equals + 1);
    const emu::Contacts closed =
        control.kind == Control::Kind::ladder
            ? ladder_setting(value, control, profile.lab.adc.value().full_scale_volts)
            : switch_setting(value, control);
    return {.name = to_upper(token),
            .switched = control.contacts(),
            .left_closed = closed << control.first_contact};
}

}  // namespace kitrig::inline model
