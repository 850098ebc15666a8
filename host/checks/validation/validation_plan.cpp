#include "host/checks/validation/validation_plan.hpp"

#include <algorithm>
#include <iterator>

#include "host/base/errors.hpp"
#include "host/checks/validation/chips/self_tests.hpp"
#include "host/checks/validation/reach.hpp"
#include "host/drive/keylink/dry_run.hpp"

namespace kitrig::validation {
namespace {

// A part that runs with the link at its last place.
struct Recipe {
    PartId id;
    std::string name;
    std::function<LinkedTest(TestContext&)> prepare;
};

// In the order in which they run.
std::vector<Recipe> recipes_for(const Profile& profile) {
    std::vector<Recipe> recipes;
    const auto add = [&](PartKind kind, auto prepare) {
        recipes.push_back({{kind}, part_name(kind), prepare});
    };
    const auto add_chips = [&](SelfTest::Turn turn) {
        for (std::size_t index = 0; index < profile.circuit.chips.size(); ++index) {
            const emu::Chip& chip = profile.circuit.chips[index];
            if (const auto test = self_test_of(chip, profile); test && test->turn == turn) {
                recipes.push_back({{PartKind::chip, index},
                                   chip.title,
                                   [&chip, prepare = test->prepare](TestContext& context) {
                                       return prepare(context, chip);
                                   }});
            }
        }
    };
    add(PartKind::bus, prepare_bus_test);
    add(PartKind::lines, prepare_line_test);
    add(PartKind::keys, prepare_key_test);
    add_chips(SelfTest::Turn::before_cpu);
    add(PartKind::cpu, prepare_cpu_test);
    add_chips(SelfTest::Turn::before_bridges);
    add(PartKind::bridges, prepare_bridge_test);
    add_chips(SelfTest::Turn::last);
    return recipes;
}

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
    std::string keys;
    for (const Exercise& exercise : profile.exercises) {
        keys += " RESET " + exercise.keys;
    }
    exercises = parse_keys(keys, profile);
    if (exercises.empty()) {
        not_tested.push_back({"the monitor's commands", "the profile has no exercises"});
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
        return "the profile has no 'monitor' section, which the fast link needs";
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
    const auto add = [this](PartId id, const std::string& name, LinkedPart::Place place,
                            const auto& prepare) {
        try {
            linked_parts.push_back({id, name, prepare(), place});
        } catch (const Untestable& reason) {
            not_tested.push_back({name, reason.what()});
        } catch (const keylink::LinkLost&) {
            not_tested.push_back({name, "its program does not run to its end with this PROM"});
        }
    };
    add({PartKind::prom}, part_name(PartKind::prom), LinkedPart::Place::any,
        [&] { return prepare_prom_test(reference); });
    add({PartKind::ram}, part_name(PartKind::ram), LinkedPart::Place::first,
        [&] { return prepare_ram_test(reference, first_places, last_place, not_tested); });

    keylink::DryRun dry_run(reference, 1);
    const auto link = dry_run.start_link(first_places.front(), launch.value());
    link->move_to(last_place);
    TestContext context{reference, dry_run.session(), *link, not_tested};
    for (const Recipe& recipe : recipes_for(*reference.profile)) {
        add(recipe.id, recipe.name, LinkedPart::Place::last,
            [&] { return recipe.prepare(context); });
    }
}

}  // namespace kitrig::validation
