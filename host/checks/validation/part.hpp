#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include "host/checks/validation/observations.hpp"
#include "host/drive/keylink/address_set.hpp"
#include "host/drive/keylink/scan_ports.hpp"
#include "host/model/report.hpp"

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

// The name in reports, for any kind but `chip`. Scripts rely on these names.
const char* part_name(PartKind kind);
Check part_check(PartKind kind, Verdict verdict, std::string detail = {});

// What a LinkedTest returns. Validation adds the part's name and identity.
Check passed(std::string detail, std::vector<std::uint8_t> readings = {});
Check failed(std::string detail, std::vector<std::uint8_t> readings = {});

// A part of validate that runs over the fast link. It may be run again after a lost link.
using LinkedTest = std::function<Check(drive::Session&, keylink::FastLink&, Observations&)>;

// What a test is prepared with: the link's last place, and the reference running that link.
struct TestContext {
    const Reference& reference;
    drive::Session& session;
    keylink::FastLink& link;
    std::vector<NotTested>& not_tested;

    keylink::ScanPorts ports() const { return keylink::find_scan_ports(profile()).value(); }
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
void load_block(keylink::FastLink& link, const emu::MemoryBlock& block, Observations& observations);

// Each may throw Untestable.
LinkedTest prepare_line_test(TestContext& context);
LinkedTest prepare_key_test(TestContext& context);
LinkedTest prepare_bus_test(TestContext& context);
LinkedTest prepare_cpu_test(TestContext& context);
LinkedTest prepare_bridge_test(TestContext& context);

// These work wherever the link is. The RAM tests move it between the given places.
LinkedTest prepare_prom_test(const Reference& reference);
LinkedTest prepare_ram_test(const Reference& reference,
                            const std::vector<std::shared_ptr<const keylink::LinkCode>>& places,
                            const std::shared_ptr<const keylink::LinkCode>& last,
                            std::vector<NotTested>& not_tested);

// Names each cell once.
std::string ram_failure_text(const std::vector<keylink::ByteDifference>& failures);

}  // namespace kitrig::validation
