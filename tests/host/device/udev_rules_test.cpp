#include <doctest/doctest.h>

#include "probe-firmware/protocol.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig {
namespace {

// The number in the file's name must stay below 73, where udev acts on the uaccess tag.
TEST_CASE("the udev rules admit users to both device files and keep ModemManager away") {
    std::istringstream rules(test::file_content("hw/probe/70-kitrig.rules"));
    std::string all;
    for (std::string rule; std::getline(rules, rule);) {
        if (rule.starts_with('#')) {
            continue;
        }
        all += rule;
        const bool is_for_micro =
            rule.find(R"(ATTRS{idProduct}=="0037|8037")") != std::string::npos;
        CHECK(rule ==
              test::Containing{is_for_micro
                                   ? R"(ATTRS{idVendor}=="2341|2a03")"
                                   : "{product}==\"" + std::string(protocol::usb_product) + '"'});
        CHECK(rule == test::Containing{R"(TAG+="uaccess")"});
        CHECK(rule == test::Containing{R"(GROUP="dialout")"});
        CHECK(rule == test::Containing{R"(ENV{ID_MM_DEVICE_IGNORE}="1")"});
    }
    CHECK(all == test::Containing{R"(SUBSYSTEM=="usb")"});
    CHECK(all == test::Containing{R"(SUBSYSTEM=="tty")"});
}

}  // namespace
}  // namespace kitrig
