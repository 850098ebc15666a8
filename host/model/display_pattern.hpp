#pragma once

#include <bitset>
#include <optional>
#include <string>
#include <vector>

#include "host/model/display.hpp"

namespace kitrig::inline model {

// What a display should look like. Characters are compared as glyphs, so S and 5 are equal.
class DisplayPattern {
public:
    // One character a digit, where '_' is dark, '?' is anything and '.' is a hex digit. Or one hex
    // byte of segments a digit, with spaces between, where "??" is anything. Throws InputError.
    DisplayPattern(const std::string& text, std::size_t digits);

    const std::string& text() const { return text_; }
    bool fits(const Display& display) const;
    // The display itself, with each digit that does not fit put right.
    Display nearest_to(Display display) const;

    // The number that stands at the dots, if the display fits.
    std::optional<unsigned> number_in(const Display& display) const;
    int number_width() const;

private:
    std::string text_;
    std::vector<std::bitset<128>> allowed_;  // for each digit, the sets of segments
};

// How a monitor shows memory: the address in the first four digits, and its byte in the last two.
// A display that is too short for either never fits.
struct MemoryDisplay {
    static constexpr std::size_t address_digits = 4;

    explicit MemoryDisplay(std::size_t digits);

    DisplayPattern address;
    DisplayPattern byte;
};

}  // namespace kitrig::inline model
