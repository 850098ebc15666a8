#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "emu/circuit/board_spec.hpp"

namespace kitrig::inline model {

// Long enough for the board's monitor to accept a key and then show every digit.
struct KeyTiming {
    emu::Cycle hold = 0;
    emu::Cycle gap = 0;
    emu::Cycle unread_gap = 0;  // enough for the next key, when the display need not be read
};

// A key script that validate types after RESET.
struct Exercise {
    std::string name;
    std::string keys;
};

struct RegisterKeys {
    std::string open;  // from the prompt
    std::string next;
    std::map<std::string, std::string> displays;  // by name; dots stand for the value's digits
};

// Each of `keys` changes the display in a harmless way after RESET and `after`.
struct KeyTrial {
    std::string after;
    std::string keys;
};

// How a program works the monitor. In these keys the word ADDRESS stands for four hex digits.
struct MonitorKeys {
    std::string examine;  // shows the address and its byte, which two hex keys then replace
    std::string next;     // goes on to the next byte
    std::string leave;
    std::vector<std::string> launches;        // ways to run a program, tried in order
    std::vector<emu::AddressRange> work_ram;  // the monitor's own
    std::string prompt;                       // the display after `leave`; may be empty
    RegisterKeys registers;
    std::vector<KeyTrial> key_trials;
};

// A kind of board, and how to work the monitor in its PROM.
struct Profile : emu::BoardSpec {
    KeyTiming key_timing;
    std::vector<std::string> display_words;  // displays in which 5 and 1 stand for S and I
    std::optional<MonitorKeys> monitor;
    std::vector<Exercise> exercises;

    // Of the profiles that this one extends, the nearest first.
    std::vector<std::string> base_names;
    std::vector<std::string> base_files;

    // Every exercise, each after RESET.
    std::string exercise_keys() const {
        std::string script;
        for (const Exercise& exercise : exercises) {
            script += " RESET " + exercise.keys;
        }
        return script;
    }
};

}  // namespace kitrig::inline model
