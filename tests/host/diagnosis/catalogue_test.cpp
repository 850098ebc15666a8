#include <doctest/doctest.h>

#include <algorithm>
#include <set>

#include "host/base/errors.hpp"
#include "host/campaign/grading/selection.hpp"
#include "host/checks/validation/reach.hpp"
#include "host/io/profiles/profile_file.hpp"

using namespace kitrig;

namespace {

std::multiset<std::string> ids_in(const diagnosis::Catalogue& catalogue, const Profile& profile) {
    std::multiset<std::string> ids;
    for (const diagnosis::FaultClass& each : catalogue) {
        for (const emu::Fault& fault : each.faults) {
            ids.insert(emu::fault_id(fault, profile));
        }
    }
    return ids;
}

}  // namespace

TEST_CASE("The catalogue follows the profile") {
    const Profile kit = profiles::load_profile("enp6809");
    const Profile d5 = profiles::load_profile("d5");
    const auto size_of = [](const Profile& profile, const char* name) {
        return grading::select_faults(diagnosis::fault_catalogue(profile), {.classes = {name}})
            .at(0)
            .faults.size();
    };
    CHECK(size_of(kit, "rom") == 16384);
    CHECK(size_of(kit, "ram") == 2048 * 16);
    CHECK(size_of(d5, "ram") == 1280 * 16);
    CHECK(size_of(kit, "key") == 2 * 25);
    CHECK(size_of(kit, "select") == 2 * 5);
    CHECK(size_of(d5, "select") == 2 * 7);
}

TEST_CASE("Each id is listed once, and is read back as its fault") {
    for (const char* board : {"enp6809", "d5"}) {
        const Profile profile = profiles::load_profile(board);
        const diagnosis::Catalogue catalogue =
            grading::select_faults(diagnosis::catalogue_of_any_pairs(profile, 4), {.sample = 300});
        const auto ids = ids_in(catalogue, profile);
        CHECK(std::set(ids.begin(), ids.end()).size() == ids.size());
        for (const diagnosis::FaultClass& each : catalogue) {
            for (const emu::Fault& fault : each.faults) {
                REQUIRE(emu::parse_fault(emu::fault_id(fault, profile), profile) == fault);
            }
        }
    }
}

TEST_CASE("The grade's pairs come from all pairs, and follow the seed") {
    const Profile profile = profiles::load_profile("enp6809");
    const auto drawn = [&](const char* name, std::uint64_t seed) {
        return grading::select_faults(diagnosis::catalogue_of_any_pairs(profile, seed),
                                      {.classes = {name}});
    };
    CHECK(ids_in(drawn("bridge", 1), profile).contains("bridge:PA0,UCB2"));
    for (const char* name : {"couple", "alias"}) {
        CHECK(ids_in(drawn(name, 1), profile) == ids_in(drawn(name, 1), profile));
        CHECK(ids_in(drawn(name, 1), profile) != ids_in(drawn(name, 2), profile));
    }
    // Of all pairs of cells, a quarter lie more than half the RAM apart.
    const std::vector<emu::Fault> aliases = drawn("alias", 1).at(0).faults;
    const auto far = std::ranges::count_if(aliases, [&](const emu::Fault& fault) {
        const auto& pair = std::get<emu::AliasedRamBytes>(fault.kind);
        return pair.second > pair.first + profile.ram_size() / 2;
    });
    CHECK(static_cast<double>(far) / static_cast<double>(aliases.size()) ==
          doctest::Approx(0.25).epsilon(0.15).scale(0));
}

TEST_CASE("Shards add up to their sample, which follows its seed") {
    const Profile profile = profiles::load_profile("d5");
    const diagnosis::Catalogue whole = diagnosis::fault_catalogue(profile);
    std::multiset<std::string> joined;
    for (std::size_t shard = 0; shard < 3; ++shard) {
        joined.merge(ids_in(grading::select_faults(whole, {{}, 10, 5, shard, 3}), profile));
    }
    CHECK(joined == ids_in(grading::select_faults(whole, {{}, 10, 5}), profile));
    CHECK(joined != ids_in(grading::select_faults(whole, {{}, 10, 6}), profile));
    CHECK_THROWS_WITH_AS(grading::select_faults(whole, {.classes = {"brige"}}),
                         doctest::Contains("did you mean bridge"), InputError);
}

TEST_CASE("Reach depends on the wiring") {
    Profile profile = profiles::load_profile("enp6809");
    const auto is_hidden = [&](const char* id) {
        return validation::Reach(profile).limit_for(emu::parse_fault(id, profile)).has_value();
    };
    for (const char* id :
         {"stuck:UPB3=0", "bridge:UPB0,UPB1", "stuck:NMI=1", "stuck:CA1=0", "bridge:A14,A15"}) {
        CHECK(is_hidden(id));
    }
    for (const char* id : {"stuck:UPA3=0", "bridge:UPA7,UPB0", "stuck:IRQ=1", "stuck:FIRQ=0",
                           "stuck:A15=1", "rom:F800.0"}) {
        CHECK_FALSE(is_hidden(id));
    }
    profile = profiles::parse_profile(
        "{format: 2, extends: enp6809, plug: {fitted: true}, chips: {PIA: {irqb: NMI}}}", "test");
    CHECK_FALSE(is_hidden("stuck:UPB3=0"));
    CHECK_FALSE(is_hidden("stuck:NMI=1"));
    CHECK(is_hidden("bridge:UPA4,UPB4"));
    CHECK_FALSE(is_hidden("bridge:UPA4,UPB5"));
}
