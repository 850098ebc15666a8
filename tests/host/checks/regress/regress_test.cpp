#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "host/io/images/reference_files.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/outside_data.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

struct Reported {
    std::string name;
    std::string keys;
    std::string old_result;
    std::string new_result;
};

// The first example of each difference.
std::vector<Reported> reported_in(const std::string& report) {
    std::vector<Reported> found;
    std::istringstream lines(report);
    for (std::string line; std::getline(lines, line);) {
        std::string word;
        std::istringstream words(line);
        words >> word;
        if ((word == "fail" || word == "pass") && line.find("RESET") != std::string::npos) {
            found.push_back({.keys = line.substr(line.find("RESET"))});
            words >> found.back().name;
        } else if (!found.empty() && (word == "OLD:" || word == "NEW:")) {
            words >> (word == "OLD:" ? found.back().old_result : found.back().new_result);
        }
    }
    return found;
}

// Holds old.bin, the board's own monitor.
class Revising : public Workplace {
public:
    explicit Revising(const std::string& board = "enp6809")
        : options_(" --board " + board), monitor_(images::load_reference(board)) {
        patch("old.bin", {});
    }

    struct Flip {
        std::string label;
        int offset = 0;
        int bits = 0;
    };
    void patch(const std::string& name, const std::vector<Flip>& flips) const {
        std::string rom(monitor_.rom.begin(), monitor_.rom.end());
        for (const Flip& flip : flips) {
            rom.at(address_of(flip.label) + flip.offset - monitor_.profile->monitor_rom.first) ^=
                static_cast<char>(flip.bits);
        }
        write(name, rom);
    }

    int address_of(const std::string& label) const {
        for (const auto& [address, name] : *monitor_.labels) {
            if (name == label) {
                return address;
            }
        }
        throw std::invalid_argument("the monitor has no label " + label);
    }

    Outcome regress(const std::string& arguments) const {
        return run("kitrig regress " + arguments + options_ + " --budget 0.2s");
    }

    void check_reproduces(const Outcome& outcome, const std::string& old_rom,
                          const std::string& new_rom) const {
        const auto last_text = [&](const std::string& keys, const std::string& rom) {
            const Outcome typed =
                run(fmt::format("kitrig keys {} --probe none --rom {}{}", keys, rom, options_));
            return typed.status == 0 ? typed.out.substr(typed.out.rfind('\t') + 1) : "stops\n";
        };
        for (const Reported& each : reported_in(outcome.out)) {
            if (each.name == "display") {
                CAPTURE(each.keys);
                CHECK(last_text(each.keys, old_rom) == each.old_result + "\n");
                CHECK(last_text(each.keys, new_rom) == each.new_result + "\n");
            }
        }
    }

private:
    std::string options_;
    Reference monitor_;
};

const Revising::Flip greeting{"TEXT_READY", 0, 0x01};
const Revising::Flip error_message{"TEXT_ERROR", 0, 0x40};
const Revising::Flip stack_message{"TEXT_STACK", 5, 0x08};

TEST_CASE("a PROM does not differ from itself") {
    const Outcome outcome = Revising().regress("old.bin old.bin");
    CHECK(outcome.status == 0);
    CHECK(outcome.out == Containing{"Keys explored: 0\n"});
}

TEST_CASE("each change is one difference, even behind one that shows at RESET") {
    const Revising place;
    place.patch("new.bin", {greeting, stack_message});
    const Outcome outcome = place.regress("old.bin new.bin");
    CHECK(outcome.status == 1);
    CHECK(outcome.out == Containing{"2 in what is shown, 0 in timing"});
    CHECK(outcome.out == Containing{"OLD: ErorSP"});
    CHECK(outcome.out ==
          Containing{fmt::format("changed: {:04X}\n", place.address_of("TEXT_STACK") + 5)});
    place.check_reproduces(outcome, "old.bin", "new.bin");
    CHECK(place.regress("old.bin new.bin").out == outcome.out);
}

TEST_CASE("a byte that nothing uses is unreached, although M can show it") {
    const Revising place;
    place.patch("new.bin", {{"RESET", 0x7E0, 0x01}});
    place.write("look.yaml", "format: 1\nscenarios:\n  Look: FFE0 M\n");
    const Outcome outcome = place.regress("old.bin new.bin --scenarios look.yaml");
    CHECK(outcome.status == 0);
    CHECK(outcome.out == Containing{"never reached: FFE0\n"});
}

TEST_CASE("a slower scan or a longer debounce is a change of timing only") {
    const Revising place;
    for (const Revising::Flip& flip :
         {Revising::Flip{"SCAN_WAIT", -2, 0x01}, {"DEBOUNCE", 1, 0x04}}) {
        CAPTURE(flip.label);
        place.patch("new.bin", {flip});
        const Outcome outcome = place.regress("old.bin new.bin");
        CHECK(outcome.status == 1);
        CHECK(outcome.out == Containing{"0 in what is shown, 1 in timing"});
    }
}

TEST_CASE("accepted differences of format 1 are still read") {
    const Revising place;
    place.write("ok.yaml", file_content("tests/released/accepted.yaml"));
    std::string prom = place.read("scan.bin");
    prom.at(prom.find("\x3F\x06\x5B")) = 0x7F;
    place.write("eight.bin", prom);
    CHECK(place.regress("scan.bin eight.bin").status == 1);
    const Outcome outcome = place.regress("scan.bin eight.bin --accepted ok.yaml");
    CHECK(outcome.status == 0);
    CHECK(outcome.out == Containing{"accepted: yes"});
    CHECK(outcome.out == Containing{"Changed bytes: 0,"});
}

TEST_CASE("accepted differences stay accepted beside a later change") {
    const Revising place;
    place.patch("new.bin", {greeting, error_message});
    CHECK(place.regress("old.bin new.bin --accept ok.yaml").status == 0);
    CHECK(place.regress("old.bin new.bin --accepted ok.yaml").status == 0);

    place.patch("harmless.bin", {greeting, error_message, {"RESET", 0x7E0, 0x01}});
    CHECK(place.regress("old.bin harmless.bin --accepted ok.yaml").status == 0);
    place.patch("undone.bin", {greeting});
    CHECK(place.regress("old.bin undone.bin --accepted ok.yaml").status == 0);

    place.patch("later.bin", {greeting, error_message, stack_message});
    const Outcome later = place.regress("old.bin later.bin --accepted ok.yaml");
    CHECK(later.status == 1);
    CHECK(later.out == Containing{"OLD: ErorSP"});
    CHECK(later.out == Containing{"accepted: yes"});

    std::string file = place.read("ok.yaml");
    const std::size_t first = file.find("  - what");
    file.erase(first, file.find("  - what", first + 1) - first);
    place.write("fewer.yaml", file);
    CHECK(place.regress("old.bin new.bin --accepted fewer.yaml").status == 1);
}

TEST_CASE("bad input is refused, and no file is lost") {
    const Revising place;
    const auto refusal = [&](const std::string& options) {
        const Outcome outcome = place.run("kitrig regress old.bin old.bin " + options);
        CHECK(outcome.status == 2);
        return outcome.err;
    };
    const std::string prom = place.read("old.bin");
    CHECK(refusal("--accept old.bin") == Containing{"--accept replaces only"});
    CHECK(place.read("old.bin") == prom);
    CHECK(refusal("--budget soon") == Containing{"--budget"});
    CHECK(refusal("--accepted none.yaml") == Containing{"none.yaml"});
    place.write("bad.yaml", "format: 1\nboard: enp6809\ndifferences:\n  - keys: RESET ZZ\n");
    CHECK(refusal("--accepted bad.yaml") == Containing{"bad.yaml:4"});
    place.write("other.yaml", "format: 1\nboard: d5\ndifferences:\n");
    CHECK(refusal("--accepted other.yaml") == Containing{"of the board d5"});
}

TEST_CASE("a board tells which PROM it holds") {
    const Revising place;
    place.patch("new.bin", {greeting, error_message});
    place.patch("half.bin", {greeting});
    const auto with = [&](const std::string& rom) {
        return place.regress("old.bin new.bin --probe virtual-fast --board-rom " + rom).out;
    };
    CHECK(with("old.bin") == Containing{"The board: behaves like OLD"});
    CHECK(with("new.bin") == Containing{"The board: behaves like NEW"});
    CHECK(with("half.bin") == Containing{"The board: behaves like neither"});
}

TEST_CASE("the D5, and a profile with no scenarios, are searched too") {
    const Revising place("d5");
    std::string rom = place.read("old.bin");
    // The patterns of 0, 1 and 2.
    rom.at(rom.find("\x3F\x06\x5B") + 2) ^= 0x20;
    place.write("new.bin", rom);
    const Outcome outcome = place.regress("old.bin new.bin");
    CHECK(outcome.out == Containing{"1 in what is shown"});
    place.check_reproduces(outcome, "old.bin", "new.bin");

    std::string profile = file_content("hw/boards/d5/profile.yaml");
    place.write("monitor.keys.yaml", "format: 1\nkey_timing: {hold: 2200, gap: 32300}");
    profile.replace(profile.find("name: d5"), 8, "name: bare");
    place.write("bare.yaml", profile);
    CHECK(place.run("kitrig regress old.bin new.bin --board bare.yaml --budget 1").status == 1);
}

TEST_CASE("the faults of the 1987 PROM stand out against our monitor") {
    const auto path = outside_data("enp6809/monitor-1987.bin");
    if (!path) {
        return;
    }
    const Revising place;
    place.write("1987.bin", file_content(*path));
    const Outcome outcome = place.regress("1987.bin old.bin");
    CHECK(outcome.status == 1);
    place.check_reproduces(outcome, "1987.bin", "old.bin");

    struct Fault {
        std::string what;
        std::string key;  // that the sequence must hold
        std::string old_end;
        std::string new_end;
    };
    const std::vector<Fault> faults = {
        {"the first launch fails", "GO", "______", "PC"},
        {"a register cannot be edited", "RD", "0000PC", "PC"},
        {"a second breakpoint stays in memory", "PB", "3F", ""},
        {"a breakpoint cannot be cleared", "PB", "CLr_b?", "CLr___"},
        {"MOVE refuses some data", "MOVE", "Eror__", "00"},
        {"MOVE writes system RAM", "MOVE E7B", "", "Eror__"},
        {"a long offset is taken as short", "OF", "bC", "bL"},
        {"SP is shown below the frame", "GO", "E7F2SP", "E7FESP"},
        {"an SWI is taken for a breakpoint", "PB", "E200PC", "E201PC"},
        {"a refused breakpoint takes a slot", "PB", "b1", "b0"},
        {"M does not read back", "F800 M", "E6", "8E"}};
    const std::vector<Reported> reported = reported_in(outcome.out);
    for (const Fault& fault : faults) {
        CAPTURE(fault.what);
        CHECK(std::any_of(reported.begin(), reported.end(), [&](const Reported& each) {
            return each.keys == Containing{fault.key} && each.old_result.ends_with(fault.old_end) &&
                   each.new_result.ends_with(fault.new_end);
        }));
    }
}

}  // namespace
}  // namespace kitrig::test
