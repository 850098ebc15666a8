#include "host/checks/scenario/monitor_reader.hpp"

#include <fmt/core.h>

#include "host/base/units.hpp"
#include "host/drive/keylink/typed_memory.hpp"

namespace kitrig::scenario {

void type_text(Performance& performance, const std::string& keys) {
    const Profile& profile = performance.session.profile();
    drive::type_keys(performance.session, parse_keys(keys, profile), profile.key_timing);
    performance.let_display_settle();
}

void go_to_prompt(Performance& performance) {
    constexpr int most_presses = 4;
    const MonitorKeys& monitor = keylink::monitor_keys(performance.session.profile());
    const DisplayPattern prompt(monitor.prompt, performance.display().size());
    for (int presses = 0; presses < most_presses; ++presses) {
        type_text(performance, monitor.leave);
        if (prompt.fits(performance.display())) {
            return;
        }
    }
    performance.note_display(prompt);
    throw StepFailure(fmt::format("{} does not bring the monitor's prompt; the display shows {}",
                                  monitor.leave, performance.display_text(performance.display())));
}

unsigned find_register(Performance& performance, const DisplayPattern& shown_as) {
    const RegisterKeys& keys = keylink::monitor_keys(performance.session.profile()).registers;
    for (std::size_t presses = 0; presses <= keys.displays.size(); ++presses) {
        if (const auto value = shown_as.number_in(performance.display())) {
            return *value;
        }
        type_text(performance, keys.next);
    }
    throw StepFailure("the monitor never shows the register as " + shown_as.text());
}

void await_program_stop(Performance& performance, Time within) {
    drive::Session& session = performance.session;
    const MonitorKeys& monitor = keylink::monitor_keys(session.profile());
    const DisplayPattern stopped(monitor.registers.displays.at("PC"), performance.display().size());
    if (session.wait_for([&] { return stopped.fits(performance.display()); },
                         session.now() + within)) {
        return performance.note_display(stopped);
    }
    performance.note_display(stopped);
    const std::string shown = performance.display_text(performance.display());
    type_text(performance, monitor.leave);
    const auto address = stopped.number_in(performance.display());
    throw StepFailure(fmt::format("the program did not stop within {}; {}", duration_text(within),
                                  address ? fmt::format("it was still running at {:04X}", *address)
                                          : "the display showed " + shown));
}

}  // namespace kitrig::scenario
