#include "host/cli/board_arguments.hpp"

#include <algorithm>
#include <filesystem>

#include "host/base/errors.hpp"
#include "host/io/images/reference_files.hpp"
#include "host/io/images/rom_file.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "host/io/tapes/sound_file.hpp"
#include "host/io/tapes/tape_edges.hpp"

namespace kitrig::cli {
namespace {

constexpr const char* default_board = "enp6809";

void insert_tape(const std::string& path, Profile& profile) {
    if (!profile.lab.cassette_line) {
        throw InputError("--tape", "the profile of " + profile.name + " has no cassette");
    }
    profile.lab.tape =
        std::make_shared<const emu::TapeEdges>(tapes::tape_edges(tapes::read_tape_channels(path)));
    if (profile.lab.tape->empty()) {
        throw InputError(path, "the recording is silent");
    }
}

void feed_adc(const emu::AnalogSignal& signal, Profile& profile) {
    if (!profile.lab.adc) {
        throw InputError("--adc", "the profile of " + profile.name + " has no ADC");
    }
    profile.lab.adc->input = signal;
    profile.lab.adc->ladder.reset();
    std::erase_if(profile.lab.controls, [](const emu::Control& control) {
        return control.kind == emu::Control::Kind::ladder;
    });
}

}  // namespace

ArgumentGroup BoardArguments::group() {
    return {
        "Board",
        {{"--board", &board, "NAME|FILE",
          std::string("A built-in board or a profile (default: ") + default_board + ")"},
         {"--clock",
          {&clock, clock_frequency()},
          "FREQUENCY",
          "The E clock of a board with another crystal, such as 1MHz"},
         {"--rom", &rom, "FILE|auto",
          "The PROM image that the board should hold (default: kitrig's own monitor); auto reads "
          "it out of the board, and takes it if it is a known good one"},
         {"--loopback", &loopback, "",
          "Loopback plugs are on the board's spare ports and serial port"},
         {"--tape", &tape, "FILE", "A WAV that plays when a virtual board listens for a tape"},
         {"--adc",
          {&adc, analog_signal()},
          "SIGNAL",
          "The ADC's input, such as 2.5V or 'sine 0V 4V 1kHz'"},
         {"--no-skip", &no_skip, "", "Emulate every cycle of delay loops: same result, slower"}}};
}

std::shared_ptr<const Profile> BoardArguments::profile() const {
    auto loaded = std::make_shared<Profile>(profiles::load_profile(board.value_or(default_board)));
    loaded->clock_hz = clock.value_or(loaded->clock_hz);
    if (loopback) {
        profiles::fit_loopback_plugs(*loaded);
    }
    if (tape) {
        insert_tape(*tape, *loaded);
    }
    if (adc) {
        feed_adc(*adc, *loaded);
    }
    return loaded;
}

bool BoardArguments::reads_rom_from_board() const {
    return rom == images::rom_from_board;
}

Reference BoardArguments::reference() const {
    if (reads_rom_from_board()) {
        throw InputError(
            "the PROM 'auto' is read out of a board, and this command has none to read; give the "
            "PROM's file, which kitrig dump can make (./auto for a file of that name)");
    }
    return first_reference();
}

Reference BoardArguments::first_reference() const {
    const std::string name = board.value_or(default_board);
    Reference loaded = reads_rom_from_board() ? images::load_stand_in(profile(), name)
                                              : images::load_reference(profile(), name, rom);
    loaded.skip_loops = !no_skip;
    return loaded;
}

std::vector<std::string> BoardArguments::input_files() const {
    std::vector<std::string> files;
    if (rom && !reads_rom_from_board()) {
        files.push_back(*rom);
    }
    if (tape) {
        files.push_back(*tape);
    }
    std::error_code ignored;
    if (board && std::filesystem::exists(*board, ignored)) {
        files.push_back(*board);
    }
    return files;
}

ArgumentGroup VirtualBoardArguments::group() {
    return {"Virtual board",
            {{"--board-rom", &board_rom, "FILE", "What its PROM really holds (default: --rom)"},
             {"--fault", &faults, "ID",
              "Inject a fault, such as stuck:A3=1 or open:KEY_5; may be repeated"},
             {"--miswire", &miswirings, "ID",
              "Miswire its probe, such as missing:RET2 or swap:DRV0,DRV1; may be repeated"},
             {"--rough", &rough, "",
              "Add a real bench's flaws: a late reset, slow edges and contacts, and spikes"},
             {"--seed",
              {&seed, whole_number(0)},
              "N",
              "The seed of its clock error and power-on RAM (default: 1)"}}};
}

std::optional<std::string> VirtualBoardArguments::any_given() const {
    const std::pair<const char*, bool> options[] = {{"--board-rom", board_rom.has_value()},
                                                    {"--fault", !faults.empty()},
                                                    {"--miswire", !miswirings.empty()},
                                                    {"--rough", rough},
                                                    {"--seed", seed.has_value()}};
    const auto* given = std::ranges::find(options, true, &std::pair<const char*, bool>::second);
    return given != std::end(options) ? std::optional<std::string>(given->first) : std::nullopt;
}

sim::BoardSetup VirtualBoardArguments::bench(const Reference& reference) const {
    sim::BoardSetup options;
    options.profile = reference.profile;
    options.rom = board_rom ? images::load_rom(*board_rom, *reference.profile) : reference.rom;
    options.skip_loops = reference.skip_loops;
    options.rough = rough;
    options.seed = seed.value_or(options.seed);
    for (const std::string& id : faults) {
        try {
            options.faults.push_back(emu::parse_fault(id, *reference.profile));
        } catch (const std::invalid_argument& error) {
            throw InputError("--fault", error.what());
        }
    }
    for (const std::string& id : miswirings) {
        try {
            options.harness.miswire(id);
        } catch (const std::invalid_argument& error) {
            throw InputError("--miswire", error.what());
        }
    }
    return options;
}

}  // namespace kitrig::cli
