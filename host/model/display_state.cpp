#include "host/model/display_state.hpp"

namespace kitrig::inline model {

DisplayDecoder::DisplayDecoder(const emu::DisplayWiring& wiring) {
    const auto connect = [this](int line, bool active_high, std::size_t bit) {
        for (unsigned levels = 0; levels < 256; ++levels) {
            if (((levels >> (line % 8) & 1) != 0) == active_high) {
                by_port_.at(line / 8)[levels] |= 1U << bit;
            }
        }
    };
    for (std::size_t segment = 0; segment < wiring.segment_lines.size(); ++segment) {
        connect(wiring.segment_lines[segment], wiring.segment_lit_high, segment);
    }
    for (std::size_t digit = 0; digit < wiring.digit_lines.size(); ++digit) {
        connect(wiring.digit_lines[digit], wiring.digit_selected_high, 8 + digit);
    }
}

}  // namespace kitrig::inline model
