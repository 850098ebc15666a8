#include <doctest/doctest.h>
#include <fmt/core.h>

#include <random>

#include "host/io/captures/vcd_reader.hpp"
#include "host/io/captures/vcd_writer.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/keypad_profile.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig::test {
namespace {

using namespace std::chrono_literals;
using Samples = std::vector<Sample>;

constexpr emu::Contacts reset_closed = emu::contact_bit(emu::reset_contact);

Samples read_capture(const std::string& path) {
    captures::VcdReader reader(path, keypad_profile());
    Samples samples;
    for (Sample sample; reader.next(sample);) {
        samples.push_back(sample);
    }
    return samples;
}

Samples parse_capture(const std::string& text) {
    return read_capture(ScratchFolder().write("c.vcd", text));
}

// One line, with the ports as the vectors p and q.
std::string vector_header(const std::string& timescale = "1 us") {
    return "$timescale " + timescale +
           " $end $var wire 7 p PA [6:0] $end $var wire 8 q PB [7:0] $end "
           "$var wire 1 r KEY_RESET $end $var wire 1 k KEY_FOO $end $enddefinitions $end\n";
}

// Ends with a change, which is where sigrok loses one.
Samples random_samples() {
    std::mt19937 random(1);
    Samples samples{{0us, 0x0001, reset_closed}};
    while (samples.size() < 300) {
        const auto lines = static_cast<emu::Lines>((random() | 1) & emu::port_lines);
        samples.push_back({samples.back().time + 1us * (1 + random() % 40),
                           samples.back().lines ^ lines, emu::contact_bit(random() % 19)});
    }
    return samples;
}

void write_capture(const std::string& path, const Samples& samples, bool is_complete = true) {
    OutputFile file(path);
    captures::VcdWriter writer(file, keypad_profile(), {.is_virtual = true, .jitter = 3us});
    for (const Sample& sample : samples) {
        writer.write(sample);
    }
    writer.finish(is_complete);
    file.commit();
}

Samples without_last(Samples samples) {
    REQUIRE(!samples.empty());
    samples.pop_back();
    return samples;
}

TEST_CASE("a recording reads back, with its jitter and whether it was virtual and complete") {
    const ScratchFolder folder;
    for (const bool is_complete : {true, false}) {
        write_capture(folder.path("c.vcd"), random_samples(), is_complete);
        CHECK(without_last(read_capture(folder.path("c.vcd"))) == random_samples());
        captures::VcdReader reader(folder.path("c.vcd"), keypad_profile());
        CHECK(reader.is_virtual());
        CHECK(reader.resolution() == 3500ns);
        CHECK(reader.is_incomplete() == !is_complete);
    }
}

TEST_CASE("a recording is as fine as its probe's jitter, unless it was sampled anew") {
    const ScratchFolder folder;
    for (const auto& [period, resolution] : {std::pair<Time, Time>{6us, 3500ns}, {20us, 20us}}) {
        Samples samples = random_samples();
        for (Sample& sample : samples) {
            sample.time = sample.time / 1us * period;
        }
        write_capture(folder.path("c.vcd"), samples);
        CHECK(captures::VcdReader(folder.path("c.vcd"), keypad_profile()).resolution() ==
              resolution);
    }
}

TEST_CASE("a recording has one-bit wires, values at 0, a coarse timescale and a closing time") {
    const ScratchFolder folder;
    write_capture(folder.path("c.vcd"), {{5us, 0, 0}, {9us, 1, 0}});
    const std::string text = file_content(folder.path("c.vcd"));
    CHECK(text == Containing{"$timescale 1 us $end"});
    CHECK(text == Containing{"$enddefinitions $end\n#0\n0%\n0&"});
    CHECK(text.ends_with("\n#9\n1%\n#10\n"));
    for (auto at = text.find("$var"); at != std::string::npos; at = text.find("$var", at + 1)) {
        CHECK(text.substr(at, 12) == "$var wire 1 ");
    }
}

TEST_CASE("a recording passes through sigrok with every edge") {
    if (std::system("command -v sigrok-cli >/dev/null") != 0) {
        std::puts("skipped: sigrok-cli is not installed");
        return;
    }
    const ScratchFolder folder;
    write_capture(folder.path("ours.vcd"), random_samples());
    const std::string command = fmt::format("sigrok-cli -I vcd -i '{}' -O vcd >'{}'",
                                            folder.path("ours.vcd"), folder.path("theirs.vcd"));
    REQUIRE(std::system(command.c_str()) == 0);
    CHECK(without_last(read_capture(folder.path("theirs.vcd"))) == random_samples());
}

TEST_CASE("the layout of a capture does not matter") {
    const Samples wanted{
        {0us, 0xFF05, 0}, {7us, 0xFF02, reset_closed}, {9us, 0xFF02, reset_closed}};
    CHECK(parse_capture(vector_header() +
                        "#0\n$dumpvars\nb101 p\nb11111111 q\n0r\n$end\n#7\nb10 p\n1r\n#9\n") ==
          wanted);
    CHECK(parse_capture("META samplerate: 1000000\n" + vector_header() +
                        "#0 b101 p bz q 0r\r\n#7 b10 p 1r #9") == wanted);
}

TEST_CASE("the timescale is honoured") {
    const std::string body = "#0 b0 p b0 q 0r #3000\n";
    CHECK(parse_capture(vector_header("100 ns") + body).back().time == 300us);
    CHECK(parse_capture(vector_header("10ps") + body).back().time == 30ns);
    CHECK(parse_capture(vector_header("\n1\nms\n") + body).back().time == 3s);
}

TEST_CASE("a sample period coarser than the timescale is found") {
    std::string text = vector_header("1 ns") + "#0 b0 p b0 q 0r\n";
    for (int edge = 1; edge < 100; ++edge) {
        text += fmt::format("#{} b{} p\n", edge * edge * 10000, edge % 2);
    }
    CHECK(
        captures::VcdReader(ScratchFolder().write("c.vcd", text), keypad_profile()).resolution() ==
        10us);
}

TEST_CASE("a broken capture is refused with its line and cause") {
    const std::string start = vector_header() + "#10 b0 p b0 q 0r\n";
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"", "the capture is empty"},
        {"time,PA0\n", "c.vcd:1: this is not a VCD file"},
        {"$timescale 1 us $end\n$enddefinitions $end\n", "no wire is named PA0, PA1"},
        {"$enddefinitions $end\n", "there is no $timescale"},
        {vector_header("3 weeks"), "c.vcd:1: bad $timescale"},
        {vector_header(), "ends before its first value"},
        {start + "#5\n", "c.vcd:3: time goes backwards"},
        {start + "#1x\n", "c.vcd:3: bad timestamp"},
        {start + "1?\n", "c.vcd:3: no $var declares"},
        {start + "1k\n", "is --board right?"},
        {start + "#20 1r #30 0r bx p #90\n", "PA0 has had no known level"}};
    for (const auto& each : cases) {
        CHECK(input_error([&] { parse_capture(each.first); }) == Containing{each.second});
    }
}

}  // namespace
}  // namespace kitrig::test
