#include <doctest/doctest.h>

#include "tests/support/contains.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

TEST_CASE("doctor passes a right rig and names a mistake, through the real firmware") {
    const Workplace here;
    const Outcome right = here.run("kitrig doctor --probe virtual");
    CHECK(right.status == 0);
    CHECK(right.out == Containing{"RESET are right"});
    const Outcome wrong =
        here.run("kitrig doctor --board d5 --probe virtual --miswire swap:DRV1,DRV2");
    CHECK(wrong.status == 3);
    CHECK(wrong.out == Containing{"DRV1 (J2 pin 2) and DRV2 (J2 pin 3) are swapped"});
}

TEST_CASE("doctor checks permissions, firmware and power on both transports") {
    const Workplace here;
    for (const std::string kind : {"usb", "serial"}) {
        const Outcome dead =
            here.run("with-virtual-probe --miswire missing:5V -- kitrig doctor --probe " + kind);
        CHECK(dead.status == 3);
        CHECK(dead.out == Containing{"ok       permissions"});
        CHECK(dead.out == Containing{"ok       firmware"});
        CHECK(dead.out == Containing{"PROBLEM  board power"});
    }
    const Outcome loose = here.run("with-virtual-probe --miswire missing:RESET -- kitrig doctor");
    CHECK(loose.status == 3);
    CHECK(loose.out == Containing{"RESET (J2 pins 11 and 12) is missing"});
}

TEST_CASE("doctor says which wires a PROM cannot confirm") {
    const Outcome outcome = Workplace().run("kitrig doctor --rom scan.bin --probe virtual-fast");
    CHECK(outcome.out == Containing{"not confirmed"});
    CHECK(outcome.out == Containing{"DRV0 DRV1 DRV2 DRV3 DRV4 DRV5 RET0 RET1 RET2 RET3"});
}

TEST_CASE("doctor's next command is for the same board and PROM") {
    CHECK(Workplace().run("kitrig doctor --board d5 --rom auto --probe virtual-fast").out ==
          Containing{"Next: kitrig validate --board d5 --probe virtual-fast --rom auto\n"});
}

TEST_CASE("probes lists each probe with its state") {
    const Workplace here;
    const Outcome two = here.run(
        "with-virtual-probe --probes 2 --miswire missing:5V@1 -- kitrig probes | cut -f1,2,4");
    CHECK(two.out ==
          "serial\tport\tstate\nVIRTUAL\t/dev/ttyACM0\tready\n"
          "VIRTUAL1\t/dev/ttyACM1\tno board power\n");
    const Outcome none = here.run("with-virtual-probe --probes 0 -- kitrig probes");
    CHECK(none.status == 0);
    CHECK(none.err == Containing{"No probe is attached"});
}

TEST_CASE("flash explains why it wrote nothing") {
    const Workplace here;
    const Outcome stays = here.run("with-virtual-probe -- kitrig flash --wait 100ms");
    CHECK(stays.status == 3);
    CHECK(stays.err == Containing{"the bootloader did not appear"});
    const Outcome none = here.run("with-virtual-probe --probes 0 -- kitrig flash");
    CHECK(none.status == 3);
    CHECK(none.err == Containing{"no probe or Arduino Micro found"});
    CHECK(here.run("kitrig flash --probe virtual").status == 2);
    CHECK(here.run("kitrig flash --wait soon").status == 2);
    CHECK(here.run("kitrig doctor --probe virtual --miswire missing:PA9").status == 2);
}

}  // namespace
}  // namespace kitrig::test
