#include <algorithm>

#include "emu/board/peripherals.hpp"

namespace kitrig::emu::inline board {

InterruptLines Peripherals::recent_interrupts(Cycle now) {
    const InterruptLines sampled = interrupts(now, 0) | interrupts(now, 1);
    return sampled | interrupts_.latest();
}

std::optional<Peripherals::Phase> Peripherals::phase(Cycle now) {
    catch_up(now - 1);
    if (system_pulse_end_ != never || user_pulse_end_ != never || !interrupts_.is_settled(now)) {
        return std::nullopt;
    }
    return Phase{.system_pia = system_pia_,
                 .user_pia = user_pia_,
                 .serial = serial_,
                 .trace = trace_,
                 .equipment = equipment_,
                 .levels = levels_,
                 .interrupts = interrupts_.latest(),
                 .is_nmi_low = is_nmi_low_,
                 .is_trace_dozing = is_trace_dozing_,
                 .is_trace_heard = is_trace_heard_,
                 .trace_hearings = trace_hearings_};
}

Cycle Peripherals::repeat(const Phase& earlier, Cycle period, Cycle now, Cycle limit) {
    std::optional<Phase> present = phase(now);
    if (!present) {
        return 0;
    }
    // A running trace counter must come back to the same count, unless it has dozed all along.
    if (trace_.repeats_after(period)) {
        present->trace_hearings = earlier.trace_hearings;
    } else if (is_trace_heard_) {
        return 0;
    }
    if (*present != earlier) {
        return 0;
    }
    const Cycle outside_event =
        std::min({next_contact_change(), serial_.next_event(), equipment_.next_event()});
    const Cycle times = (std::min(limit, outside_event) - now) / period;
    if (next_event_ < outside_event) {
        next_event_ = std::min(outside_event, next_event_ + times * period);
    }
    steady_until_ = -1;
    return times;
}

}  // namespace kitrig::emu::inline board
