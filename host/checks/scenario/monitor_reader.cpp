#include "host/checks/scenario/monitor_reader.hpp"

#include <fmt/core.h>

#include "host/base/units.hpp"
#include "host/drive/keylink/typed_memory.hpp"

namespace kitrig::scenario {

void type_text(ScenarioContext& context, const std::string& keys) {
    const Profile& profile = context.session.profile();
    drive::type_keys(context.session, parse_keys(keys, profile), profile.key_timing);
    context.session.wait_one_frame();
}

void go_to_prompt(ScenarioContext& context) {
    constexpr int most_presses = 4;
    const MonitorKeys& monitor = keylink::monitor_keys(context.session.profile());
    const DisplayPattern prompt(monitor.prompt, context.display().size());
    for (int presses = 0; presses < most_presses; ++presses) {
        type_text(context, monitor.leave);
        if (prompt.fits(context.display())) {
            return;
        }
    }
    context.note_display(prompt);
    throw StepFailure(fmt::format("{} does not bring the monitor's prompt; the display shows {}",
                                  monitor.leave, context.display_text(context.display())));
}

unsigned find_register(ScenarioContext& context, const DisplayPattern& shown_as) {
    const RegisterKeys& keys = keylink::monitor_keys(context.session.profile()).registers;
    for (std::size_t presses = 0; presses <= keys.displays.size(); ++presses) {
        if (const auto value = shown_as.number_in(context.display())) {
            return *value;
        }
        type_text(context, keys.next);
    }
    throw StepFailure("the monitor never shows the register as " + shown_as.text());
}

void await_program_stop(ScenarioContext& context, Time within) {
    drive::Session& session = context.session;
    const MonitorKeys& monitor = keylink::monitor_keys(session.profile());
    const DisplayPattern stopped(monitor.registers.displays.at("PC"), context.display().size());
    if (session.wait_for([&] { return stopped.fits(context.display()); }, session.now() + within)) {
        return context.note_display(stopped);
    }
    context.note_display(stopped);
    const std::string shown = context.display_text(context.display());
    type_text(context, monitor.leave);
    const auto address = stopped.number_in(context.display());
    throw StepFailure(fmt::format("the program did not stop within {}; {}", duration_text(within),
                                  address ? fmt::format("it was still running at {:04X}", *address)
                                          : "the display showed " + shown));
}

}  // namespace kitrig::scenario
