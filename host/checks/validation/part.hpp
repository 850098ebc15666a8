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

// A board, or the reference, that runs the fast link.
struct LinkedBoard {
    drive::Session& session;
    keylink::FastLink& link;
    Observations& observations;

    // Throws BadRam, and notes the bytes, if RAM does not hold the block.
    void load(const emu::MemoryBlock& block);
};

// A part of validate that runs over the fast link. It may be run again after a lost link.
using LinkedTest = std::function<Check(LinkedBoard&)>;

// What one test is prepared with.
struct TestContext {
    LinkedBoard& dry_run;  // the reference, with the link at its last place
    std::vector<NotTested>& not_tested;
    keylink::AddressSet free;  // the RAM that the test has not yet taken

    const Profile& profile() const { return dry_run.session.profile(); }
    const keylink::LinkCode& link_code() const { return dry_run.link.code(); }
    keylink::ScanPorts ports() const { return keylink::find_scan_ports(profile()).value(); }

    // Each takes the lowest free place that is large enough, or throws Untestable.
    std::uint16_t take_place(std::size_t size);
    keylink::BoardProgram place_program(std::string_view source,
                                        const keylink::Symbols& symbols = {});
};

// Each may throw Untestable.
LinkedTest prepare_line_test(TestContext& context);
LinkedTest prepare_key_test(TestContext& context);
LinkedTest prepare_bus_test(TestContext& context);
LinkedTest prepare_cpu_test(TestContext& context);
LinkedTest prepare_bridge_test(TestContext& context);

// These work wherever the link is. The RAM tests move it between the given places.
LinkedTest prepare_prom_test(const Reference& reference);
LinkedTest prepare_ram_test(const Profile& profile,
                            const std::vector<std::shared_ptr<const keylink::LinkCode>>& places,
                            std::vector<NotTested>& not_tested);

}  // namespace kitrig::validation
