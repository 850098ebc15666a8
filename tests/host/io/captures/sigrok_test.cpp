#include <doctest/doctest.h>
#include <zip.h>

#include "host/io/captures/capture_reader.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig::test {
namespace {

using namespace std::chrono_literals;

// Sixteen channels named D0 to D15, and three samples.
class SigrokSession : public ScratchFolder {
public:
    SigrokSession() {
        for (int channel = 0; channel < 16; ++channel) {
            entries["metadata"] +=
                "probe" + std::to_string(channel + 1) + "=D" + std::to_string(channel) + "\n";
        }
    }

    std::string save() const {
        zip_t* archive = zip_open(path("a.sr").c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
        for (const auto& [name, bytes] : entries) {
            const auto index =
                zip_file_add(archive, name.c_str(),
                             zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
            zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
        }
        REQUIRE(zip_close(archive) == 0);
        return path("a.sr");
    }

    std::vector<Sample> read(const std::string& file) const {
        captures::ChannelMap channels;
        channels.add(pairs, profile);
        const auto reader = captures::open_capture(file, profile, channels);
        std::vector<Sample> samples;
        for (Sample sample; reader->next(sample);) {
            samples.push_back(sample);
        }
        return samples;
    }

    std::string error() const {
        return input_error([&] { read(save()); });
    }

    Profile profile = profiles::load_profile("enp6809");
    std::string pairs = "D0-D6=PA0-PA6, d7=/key_reset, D8-D15=PB0-PB7";
    std::map<std::string, std::string> entries{
        {"version", "2"},
        {"metadata", "[device 1]\ncapturefile=logic-1\nsamplerate=2.5 MHz\nunitsize=2\n"},
        {"logic-1-1", "\x81\x02\x81\x02\x01\x80"}};
    std::vector<Sample> expected{{0ns, 0x0201, 0},
                                 {800ns, 0x8001, emu::contact_bit(emu::reset_contact)},
                                 {1200ns, 0x8001, emu::contact_bit(emu::reset_contact)}};
};

TEST_CASE_FIXTURE(SigrokSession, "a session gives its changes under the mapped names") {
    SUBCASE("as it is") {}
    SUBCASE("in version 1") {
        entries["version"] = "1";
        entries["logic-1"] = entries.extract("logic-1-1").mapped();
    }
    SUBCASE("in more than nine parts that split samples") {
        const std::string bytes = entries["logic-1-1"];
        for (std::size_t part = 1; part <= 12; ++part) {
            entries["logic-1-" + std::to_string(part)] = bytes.substr((part - 1) / 2, 1 - part % 2);
        }
    }
    SUBCASE("with the map in a file") {
        pairs =
            write("map.yaml",
                  "format: 1\nchannels:\n  D6-D0: PA6-PA0\n  D7: /KEY_RESET\n  D8-D15: PB0-PB7");
    }
    CHECK(read(save()) == expected);
}

TEST_CASE_FIXTURE(SigrokSession, "the same map serves a VCD file") {
    const std::string file = write("a.vcd",
                                   "$timescale 100 ns $end $var wire 15 ! D [14:0] $end\n"
                                   "$var wire 1 % D 15 $end $enddefinitions $end\n"
                                   "#0 b1010000001 ! 0% #8 b1 ! 1% #12\n");
    CHECK(read(file) == expected);
    pairs += ",D16=KEY_GO";
    CHECK(input_error([&] { read(file); }) == Containing{"'D16', which the capture lacks"});
}

TEST_CASE_FIXTURE(SigrokSession, "a bad map is refused") {
    for (const auto& row : std::map<std::string, std::string>{
             {"D0=KEY_REST", "did you mean KEY_RESET"},
             {"D0-D7=PA0-PA6", "differ in length"},
             {"D0=PA0,D1=PA0", "two channels are mapped to PA0"},
             {"D0=PA0,D0=PA1", "mapped twice"},
             {"D0=PA0,D1", "is not CHANNEL=WIRE"},
             {"X0=PA0", "which the capture lacks"},
             {"D0-D6=PA0-PA6,D8-D15=PB0-PB7", "no wire is named KEY_RESET"}}) {
        pairs = row.first;
        CHECK(error() == Containing{row.second});
    }
}

TEST_CASE_FIXTURE(SigrokSession, "a damaged session is refused") {
    std::string bytes = file_content(save());
    CHECK(input_error([&] { read(write("b.sr", bytes.substr(0, 100))); }) == Containing{"cut off"});
    bytes[bytes.find(entries["logic-1-1"])] ^= 1;
    CHECK(input_error([&] { read(write("b.sr", bytes)); }) == Containing{"CRC"});
    entries["logic-1-1"] += "x";
    CHECK(error() == Containing{"last sample is cut off"});
    entries["logic-1-3"] = "x";
    CHECK(error() == Containing{"part 2 of its samples is missing"});
    entries["metadata"] += "probe17=PA0\n";
    CHECK(error() == Containing{"probe17 lies outside"});
    entries["metadata"] += "samplerate=0 Hz\n";
    CHECK(error() == Containing{"bad samplerate"});
    entries["version"] = "3";
    CHECK(error() == Containing{"version '3'"});
    entries.erase("version");
    CHECK(error() == Containing{"no sigrok session"});
}

}  // namespace
}  // namespace kitrig::test
