#pragma once

#include <string>
#include <vector>

#include "host/bench/virtual_bench.hpp"
#include "host/checks/scenario/lab_log.hpp"
#include "host/drive/press_keys.hpp"
#include "host/io/images/assembly_file.hpp"
#include "host/io/images/reference_files.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "host/sim/model_probe.hpp"

namespace kitrig::test {

inline Reference reference_from(const std::string& profile_text) {
    return images::load_reference(
        std::make_shared<const Profile>(profiles::parse_profile(profile_text, "test")), "test");
}

// A D5 with 6800 source in place of its monitor's punch routine, which spares the typing. The
// program first makes port B of the user PIA an output, and port A an input.
inline Reference with_program(Reference d5, const std::string& source) {
    const std::string start =
        "PA EQU $E480\nCRA EQU $E481\nPB EQU $E482\nCRB EQU $E483\n ORG $F630\n"
        " CLR CRB\n LDAA #$FF\n STAA PB\n LDAA #4\n STAA CRB\n STAA CRA\n";
    const emu::Assembly program =
        images::assemble_text(start + source, emu::CpuType::m6800, "test");
    for (const auto& entry : program.image.bytes) {
        d5.rom.at(entry.first - d5.profile->monitor_rom.first) = entry.second;
    }
    return d5;
}

inline std::string launched(const std::string& keys) {
    return "F630 GO " + keys;
}

// Keys pressed in lockstep on a virtual board, and what its equipment did.
struct LabRun {
    struct Options {
        std::uint64_t seed = 1;
        std::string fault;
        bool runs_firmware = false;
    };

    LabRun(const Reference& reference, const std::string& keys, const Options& options)
        : log(*reference.profile, true) {
        sim::BoardSetup bench{reference.profile, reference.rom, {}, options.seed};
        if (!options.fault.empty()) {
            bench.faults.push_back(emu::parse_fault(options.fault, *reference.profile));
        }
        const auto probe =
            (options.runs_firmware ? bench::make_virtual_probe : sim::make_model_probe)(
                bench, {.senses_aux = true});
        drive::SessionHooks hooks;
        hooks.on_sample = [&](const Sample& sample) {
            log.feed(sample);
            samples.push_back(sample);
        };
        hooks.on_step = [&](const Step&) { values.push_back(log.channels().at(0).value); };
        check =
            drive::press_keys(*probe, reference, parse_keys(keys, *reference.profile), true, hooks);
    }

    std::vector<unsigned> last_values(long count) const {
        return {values.end() - count, values.end()};
    }

    scenario::LabLog log;
    std::vector<Sample> samples;
    std::vector<unsigned> values;  // of the first indicator, after each step
    Check check;
};

}  // namespace kitrig::test
