#include <doctest/doctest.h>

#include "host/base/builtin.hpp"
#include "host/base/errors.hpp"
#include "host/device/flasher.hpp"
#include "host/device/probe_lock.hpp"
#include "tests/host/checks/doctor/mock_micro.hpp"
#include "tests/support/contains.hpp"

namespace kitrig::test {
namespace {

using State = MockMicro::State;

device::Flasher flasher_for(const MockMicro& micro) {
    device::Flasher flasher;
    flasher.list_devices = [&micro] { return std::vector{micro.device()}; };
    return flasher;
}

std::string mock_avrdude(const ScratchFolder& folder, const std::string& script) {
    std::string path = folder.write("avrdude", "#!/bin/sh\n" + script + "\n");
    std::filesystem::permissions(path, std::filesystem::perms::owner_all);
    return path;
}

std::string rig_error_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const RigError& error) {
        return error.what();
    }
    return "no error";
}

TEST_CASE("the real avrdude puts the built-in firmware into a model of the bootloader") {
    const auto image = builtin_file("probe/firmware.bin").value();
    for (const State state : {State::sketch, State::bootloader}) {
        const MockMicro micro(state);
        const device::Flasher flasher = flasher_for(micro);
        CHECK(flasher.flash(flasher.device_at(micro.device().port)).product == "kitrig probe");
        CHECK((micro.flash().substr(0, image.size()) == std::string(image.begin(), image.end())));
    }
}

TEST_CASE("a failure of avrdude is shown with its own words and a way out") {
    const ScratchFolder folder;
    const MockMicro micro(State::sketch);
    device::Flasher flasher = flasher_for(micro);
    flasher.avrdude = mock_avrdude(folder, "echo \"mismatch after $*\" >&2; exit 1");
    const std::string error = rig_error_of([&] { flasher.flash(micro.device()); });
    CHECK(error ==
          Containing{"mismatch after -q -p atmega32u4 -c avr109 -P " + micro.device().port});
    CHECK(error == Containing{"reset button"});
    const std::size_t file = error.find("flash:w:") + 8;
    CHECK_FALSE(std::filesystem::exists(error.substr(file, error.find(":r", file) - file)));
}

TEST_CASE("a device that does not restart is reported") {
    const ScratchFolder folder;
    for (const State state : {State::deaf_sketch, State::bootloader}) {
        const MockMicro micro(state);
        device::Flasher flasher = flasher_for(micro);
        flasher.avrdude = mock_avrdude(folder, "exit 0");
        flasher.patience = Time{0};
        CHECK(rig_error_of([&] { flasher.flash(micro.device()); }) ==
              Containing{state == State::bootloader ? "no probe appeared" : "nothing was written"});
    }
}

TEST_CASE("a device is left alone if avrdude is missing or the device is in use") {
    const MockMicro micro(State::sketch);
    device::Flasher flasher = flasher_for(micro);
    flasher.tell = [](const std::string& step) { FAIL(step); };
    const device::ProbeLock lock(micro.device());
    CHECK(rig_error_of([&] { flasher.flash(micro.device()); }) == Containing{"in use"});
    flasher.avrdude = "no-such-avrdude";
    CHECK(rig_error_of([&] { flasher.flash(micro.device()); }) ==
          Containing{"apt install avrdude"});
    CHECK((micro.state() == State::sketch));
}

TEST_CASE("only a probe is chosen unasked, and other devices are refused") {
    const MockMicro micro(State::sketch);
    const MockMicro probe(State::probe);
    std::vector devices{micro.device()};
    device::Flasher flasher;
    flasher.list_devices = [&] { return devices; };
    CHECK(rig_error_of([&] { flasher.only_probe(); }) == Containing{"--port " + devices[0].port});
    devices.push_back(probe.device());
    CHECK(flasher.only_probe().port == probe.device().port);
    devices.push_back(probe.device());
    CHECK(rig_error_of([&] { flasher.only_probe(); }) == Containing{"several probes"});

    const ScratchFolder folder;
    std::filesystem::create_symlink(devices[0].port, folder.path("by-id"));
    CHECK(flasher.device_at(folder.path("by-id")).port == devices[0].port);
    devices[0].usb_id = "2341:0043";
    CHECK(rig_error_of([&] { flasher.device_at(devices[0].port); }) ==
          Containing{"nothing was sent"});
}

}  // namespace
}  // namespace kitrig::test
