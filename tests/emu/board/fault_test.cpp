#include "emu/circuit/fault.hpp"

#include <doctest/doctest.h>

#include "host/io/profiles/profile_file.hpp"

using namespace kitrig::emu;

TEST_CASE("A fault's id comes back in one spelling") {
    const Profile profile = kitrig::profiles::load_profile("enp6809");
    const auto respelled = [&](const char* id) {
        return fault_id(parse_fault(id, profile), profile);
    };
    for (const char* id :
         {"stuck:PA2=0",     "stuck:A13=1",    "stuck:D5=0",    "stuck:UCB1=1",
          "stuck:NMI=0",     "bridge:PA1,PA2", "open:KEY_5",    "closed:KEY_RESET",
          "ram:E123.4=1",    "rom:F954.0",     "clock:0.9",     "trace:64",
          "stuck:CS_PROM=1", "stuck:RW=0",     "slow:E123.4=1", "couple:E123.4=1,E122.4=0",
          "alias:E103,E123", "missing:ACIA",   "dead:CPU",      "intermittent:KEY_GO"}) {
        CHECK(respelled(id) == id);
    }
    CHECK(respelled("Bridge:pa2,pa1") == "bridge:PA1,PA2");
    CHECK(respelled("open:key_p/b") == "open:KEY_PB");
    CHECK(respelled("rom:f954.0") == "rom:F954.0");
}

TEST_CASE("A bad fault id names its cause and the valid form") {
    const Profile profile = kitrig::profiles::load_profile("enp6809");
    const std::pair<const char*, const char*> cases[] = {
        {"", "The forms are stuck:LINE=0|1, bridge:"},
        {"short:PA1", "no such kind"},
        {"stuck", "lacks a ':'. The form is stuck:LINE=0|1"},
        {"stuck:PA2", "'PA2' lacks a '='"},
        {"stuck:=1", "'' is not a line"},
        {"stuck:A16=1", "'A16' is not a line. The lines are PA0-PA7"},
        {"stuck:PA2=2", "'2' is not a level"},
        {"bridge:PA1,PA1", "one line twice"},
        {"bridge:PA1,D1", "two address lines"},
        {"open:KEY_Z", "The keys are KEY_0"},
        {"ram:F800.0=1", "'F800' is outside RAM: E000-E7FF"},
        {"rom:E000.0", "outside the PROM: F800-FFFF"},
        {"rom:F800.8", "'8' is not a bit number"},
        {"stuck:VMA=0", "D0-D7, CS_RAM, CS_PIA"},
        {"bridge:RW,E", "two address lines"},
        {"dead:U7", "The chips are CPU RAM PIA UPIA ACIA PROM"},
        {"alias:E000,E000", "one byte twice"},
        {"couple:E000.1=0,E000.1=1", "one bit twice"},
        {"clock:0", "is not a factor"},
        {"clock:nan", "is not a factor"},
        {"trace:-1", "is not a number of cycles"}};
    for (const auto& bad : cases) {
        CHECK_THROWS_WITH_AS(parse_fault(bad.first, profile), doctest::Contains(bad.second),
                             std::invalid_argument);
    }
}

TEST_CASE("Clock faults multiply") {
    const Fault faults[] = {{WrongClock{0.5}}, {WrongTrace{64}}, {WrongClock{1.5}}};
    CHECK(clock_factor(faults) == 0.75);
    CHECK(clock_factor({}) == 1);
}
