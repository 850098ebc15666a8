#include "host/checks/validation/validation_plan.hpp"

#include <algorithm>
#include <iterator>

#include "host/base/errors.hpp"
#include "host/checks/validation/chips/self_tests.hpp"
#include "host/checks/validation/reach.hpp"
#include "host/drive/keylink/dry_run.hpp"

namespace kitrig::validation {
namespace {

bool shows_memory(const Reference& reference) {
    constexpr std::uint32_t tried = 2;
    keylink::DryRun dry_run(reference, 1);
    try {
        drive::press_reset(dry_run.session());
        return drive::MonitorDriver(dry_run.session())
                   .read({reference.profile->monitor_rom.first, tried})
                   .bytes == std::vector(reference.rom.begin(), reference.rom.begin() + tried);
    } catch (const RigError&) {
        return false;
    }
}

}  // namespace

ValidationPlan::ValidationPlan(Reference board) : reference(std::move(board)) {
    const Profile& profile = *reference.profile;
    exercises = parse_keys(profile.exercise_keys(), profile);
    if (exercises.empty()) {
        not_tested.push_back({"the monitor's commands", drive::keys_file + " has no 'exercises'"});
    }

    why_no_link = find_link();
    if (launch) {
        prepare_linked_parts();
    } else {
        types_prom = profile.monitor && shows_memory(reference);
        not_tested.push_back(
            {std::string(types_prom ? "" : "the PROM's bytes, ") +
                 "RAM, the bus, the keys, the CPU and the other chips",
             why_no_link + (types_prom ? ", so the rig fell back to typing" : "")});
    }
    std::ranges::copy(Reach(profile).untested(), std::back_inserter(not_tested));
    not_tested.push_back({"the LEDs and their drivers",
                          "the probe senses the lines that feed them; look at the display"});
    not_tested.push_back(
        {"the mechanical switches", "the probe closes its own contacts; press each key once"});
    if (const emu::Region* socket = profile.find_region(emu::Device::empty_socket)) {
        not_tested.push_back({"the spare socket at " + keylink::ranges_text({socket->range}),
                              "it is taken to be empty"});
    }
}

// Returns why there is none.
std::string ValidationPlan::find_link() {
    const Profile& profile = *reference.profile;
    if (!profile.monitor) {
        return drive::keys_file + " has no 'monitor' section, which the fast link needs";
    }
    if (!keylink::find_scan_ports(profile)) {
        return "the fast link cannot use a keypad or display that is wired like this one";
    }
    const std::uint32_t size = keylink::LinkCode::size_on(profile);
    // Two places to type the loader, and a third at the top for the link to move to.
    const auto bottom = keylink::first_fit(keylink::user_ram(profile), 3 * size);
    if (!bottom) {
        return "the board has too little RAM for the fast link";
    }
    for (const std::uint32_t offset : {0U, size}) {
        first_places.push_back(
            std::make_shared<const keylink::LinkCode>(profile, *bottom + offset));
    }
    for (const emu::AddressRange range : keylink::all_ram(profile)) {
        if (range.contains(*bottom)) {
            last_place =
                std::make_shared<const keylink::LinkCode>(profile, range.first + range.size - size);
        }
    }
    launch = keylink::working_launch(reference, first_places.front());
    return "the loader of the fast link does not start with this PROM";
}

void ValidationPlan::prepare_linked_parts() {
    const Profile& profile = *reference.profile;
    const auto add = [this](PartId id, const std::string& name, bool needs_last_place,
                            const auto& prepare) {
        try {
            linked_parts.push_back({id, name, prepare(), needs_last_place});
        } catch (const Untestable& reason) {
            not_tested.push_back({name, reason.what()});
        } catch (const keylink::LinkLost&) {
            not_tested.push_back({name, "its program does not run to its end with this PROM"});
        }
    };
    add({PartKind::prom}, part_name(PartKind::prom), false,
        [&] { return prepare_prom_test(reference); });
    auto places = first_places;
    places.push_back(last_place);
    add({PartKind::ram}, part_name(PartKind::ram), false,
        [&] { return prepare_ram_test(profile, places, not_tested); });

    keylink::DryRun dry_run(reference, 1);
    const auto link = dry_run.start_link(first_places.front(), launch.value());
    link->move_to(last_place);
    Observations unused;
    LinkedBoard linked{dry_run.session(), *link, unused};
    const TestContext fresh{linked, not_tested,
                            keylink::without(keylink::all_ram(profile), {last_place->footprint()})};
    const auto add_part = [&](PartKind kind, LinkedTest (*prepare)(TestContext&)) {
        TestContext context = fresh;
        add({kind}, part_name(kind), true, [&] { return prepare(context); });
    };
    const auto add_chips = [&](SelfTest::Turn turn) {
        for (std::size_t index = 0; index < profile.circuit.chips.size(); ++index) {
            const emu::Chip& chip = profile.circuit.chips[index];
            if (const auto test = self_test_of(chip, profile); test && test->turn == turn) {
                TestContext context = fresh;
                add({PartKind::chip, index}, chip.title, true,
                    [&, prepare = test->prepare] { return prepare(context, chip); });
            }
        }
    };
    // In the order in which they run.
    add_part(PartKind::bus, prepare_bus_test);
    add_part(PartKind::lines, prepare_line_test);
    add_part(PartKind::keys, prepare_key_test);
    add_chips(SelfTest::Turn::before_cpu);
    add_part(PartKind::cpu, prepare_cpu_test);
    add_chips(SelfTest::Turn::before_bridges);
    add_part(PartKind::bridges, prepare_bridge_test);
    add_chips(SelfTest::Turn::last);
}

}  // namespace kitrig::validation
