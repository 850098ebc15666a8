#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include "host/checks/validation/findings.hpp"
#include "host/drive/keylink/address_set.hpp"
#include "host/model/plan_revision.hpp"

namespace kitrig::validation {

// Why a part can say nothing about this board.
class Untestable : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// A program could not be loaded, which is a failure of the RAM.
class BadRam : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Outcome {
    bool has_passed = false;
    std::string detail;
};

// A part of the check that runs over the fast link. It may be run again after a lost link.
using LinkedTest = std::function<Outcome(drive::Session&, keylink::FastLink&, Findings&)>;

// What a test is prepared with: the link's last place, and the reference running that link.
struct Workshop {
    const Reference& reference;
    drive::Session& session;
    keylink::FastLink& link;
    std::vector<NotTested>& not_tested;
    PlanRevision revision;

    const Profile& profile() const { return *reference.profile; }
    keylink::AddressSet free_ram() const {
        return keylink::without(keylink::all_ram(profile()), {link.code().footprint()});
    }
};

// Assembles a program for the lowest place in `free` that holds it, and takes that out of `free`.
keylink::BoardProgram place_program(const keylink::LinkCode& code, std::string_view source,
                                    keylink::AddressSet& free,
                                    const keylink::Symbols& symbols = {});
emu::MemoryBlock place_data(std::vector<std::uint8_t> bytes, keylink::AddressSet& free);

// Throws BadRam, and notes the bytes, if RAM does not hold the block.
void load_block(keylink::FastLink& link, const emu::MemoryBlock& block, Findings& findings);

// Each may throw Untestable.
LinkedTest prepare_line_test(Workshop& workshop);
LinkedTest prepare_key_test(Workshop& workshop);
LinkedTest prepare_bus_test(Workshop& workshop);
LinkedTest prepare_cpu_test(Workshop& workshop);
LinkedTest prepare_interrupt_test(Workshop& workshop);
LinkedTest prepare_user_pia_test(Workshop& workshop);
LinkedTest prepare_bridge_test(Workshop& workshop);
LinkedTest prepare_acia_test(Workshop& workshop);

// These work wherever the link is. The RAM tests move it between the given places.
LinkedTest prepare_prom_test(const Reference& reference);
LinkedTest prepare_ram_test(const Reference& reference,
                            const std::vector<std::shared_ptr<const keylink::LinkCode>>& places,
                            const std::shared_ptr<const keylink::LinkCode>& last,
                            std::vector<NotTested>& not_tested);
LinkedTest prepare_first_plan_ram_test(
    const Reference& reference, const std::vector<std::shared_ptr<const keylink::LinkCode>>& places,
    const std::shared_ptr<const keylink::LinkCode>& last, std::vector<NotTested>& not_tested);

// Names each cell once.
std::string ram_failure_text(const std::vector<keylink::ByteDifference>& failures);

}  // namespace kitrig::validation
