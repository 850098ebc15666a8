#include <sys/mman.h>
#include <unistd.h>

#include "emu/assembler/disassembler.hpp"
#include "host/base/errors.hpp"
#include "host/io/captures/vcd_reader.hpp"
#include "host/io/images/image_file.hpp"
#include "host/io/tapes/cassette.hpp"
#include "host/io/tapes/kansas_city.hpp"
#include "host/io/tapes/sound_file.hpp"
#include "host/io/tapes/tape_edges.hpp"
#include "host/model/key_script.hpp"
#include "tests/fuzz/fuzz_target.hpp"
#include "tests/support/keypad_profile.hpp"

namespace kitrig::test {
namespace {

// The path of a file in memory that holds `content`, until the next call.
std::string as_file(const std::string& content) {
    static const int file = memfd_create("input", 0);
    require(ftruncate(file, 0) == 0 &&
                pwrite(file, content.data(), content.size(), 0) == std::ssize(content),
            "the input can be stored");
    return "/proc/self/fd/" + std::to_string(file);
}

template <void (*Read)(const std::string&)>
bool unless_refused(const std::string& input) {
    try {
        Read(input);
        return true;
    } catch (const InputError&) {
        return false;
    }
}

void read_any_image(const std::string& input) {
    const images::ImageFile read = images::parse_image(input, "f");
    if (read.format != images::ImageFormat::binary) {
        require(
            images::parse_image(images::encode_image(read.image, read.format), "f").image.bytes ==
                read.image.bytes,
            "records come back as they were read");
    }
}

void read_any_vcd(const std::string& input) {
    static const Profile profile = keypad_profile();
    captures::VcdReader reader(as_file(input), profile);
    require(reader.resolution() >= Time{0}, "the resolution is a span of time");
    Time latest{0};
    for (Sample sample; reader.next(sample); latest = sample.time) {
        require(sample.time >= latest, "time never goes back");
    }
}

// libsndfile's other formats are not ours to fuzz. What is no WAV is played as a tape's bytes,
// which changes to a WAV's samples would seldom reach.
void read_any_tape(const std::string& input) {
    constexpr std::size_t most_bytes = 64;
    const std::string bytes = input.substr(0, most_bytes);
    const std::vector<tapes::Sound> channels =
        input.starts_with("RIFF")
            ? tapes::read_tape_channels(as_file(input))
            : std::vector{tapes::kansas_city::modulate({bytes.begin(), bytes.end()}, 8000)};
    if (!channels[0].samples.empty()) {
        tapes::tape_edges(channels);
        require(!tapes::tape_image(tapes::decode_cassette(channels, "f"), "f").bytes.empty(),
                "a tape has data");
    }
}

void read_any_keys(const std::string& input) {
    static const Profile profile = keypad_profile();
    for (const KeyAction& action : parse_keys(input, profile)) {
        require(action.wait >= Time{0}, "no wait is negative");
        require(!action.contact || find_key(action.name, profile)->contact == action.contact,
                "a key has its own contact");
    }
}

bool assembles_any(const std::string& input) {
    constexpr std::size_t most_bytes_to_disassemble = 300;
    bool is_accepted = false;
    for (const emu::CpuType cpu : {emu::CpuType::m6809, emu::CpuType::m6800}) {
        emu::MemoryImage image;
        try {
            image = emu::assemble(input, cpu).image;
            is_accepted = true;
        } catch (const emu::AssemblyError& error) {
            require(error.mistakes().at(0).line > 0, "a mistake has a line");
        }
        if (!image.bytes.empty() && image.bytes.size() <= most_bytes_to_disassemble) {
            require(
                emu::assemble(emu::disassemble(cpu, image, {image.entry()}), cpu).image == image,
                "a disassembly gives the same bytes");
        }
    }
    return is_accepted;
}

std::vector<std::string> vcd_seeds() {
    std::string wires;
    std::string levels;
    for (int line = 0; line < 15; ++line) {
        const char id = static_cast<char>('a' + line);
        wires += std::string("$var wire 1 ") + id + (line < 7 ? " PA" : " PB") +
                 std::to_string(line < 7 ? line : line - 7) + " $end\n";
        levels += std::string(" 0") + id;
    }
    const std::string rest = "$var wire 1 r KEY_RESET $end $enddefinitions $end\n";
    return {
        "$comment kitrig-capture format=1 virtual=yes jitter=4250ns $end $timescale 10ns $end\n"
        "$scope module m $end\n" +
            wires + "$upscope $end " + rest + "#0 $dumpvars 1r" + levels +
            " $end\n#100 1a 0r\n#200 xb\n#201 1b\n#900\n",
        "$timescale 1 us $end $var wire 7 p PA [6:0] $end $var reg 8 q PB[0:7] $end\n"
        "$var real 64 v volts $end $var wire 1 k KEY_MOVE $end " +
            rest + "#0 b0 p b101 q 1r 0k r1.5 v\n#5 b1111111 p 0r\n#9 1k\n"};
}

}  // namespace

std::vector<FuzzTarget> file_targets() {
    const emu::MemoryImage image{{{0xE000, 0x86}, {0xE001, 0x3F}}, 0xE000};
    const std::vector<std::uint8_t> tape =
        tapes::cassette_bytes(image, 2 * tapes::shortest_leader_bytes);
    return {
        {"images",
         unless_refused<read_any_image>,
         {images::encode_image(image, images::ImageFormat::s_records),
          images::encode_image(image, images::ImageFormat::intel_hex),
          ":020000020E00EE\r\n:02000000863F39\r\n:00000001FF\r\n", "S20600E000863F54\n",
          "\x86\x3F"}},
        {"vcd", unless_refused<read_any_vcd>, vcd_seeds()},
        {"wav",
         unless_refused<read_any_tape>,
         {tapes::encode_wav(tapes::kansas_city::modulate(tape, 8000), 8),
          {tape.begin(), tape.end()}}},
        {"keys", unless_refused<read_any_keys>, {"reset E000 MOVE $FC 0xfc t/b +2.5s +100ms"}},
        {"assembler",
         assembles_any,
         {" ORG $E000\nN EQU (1+%10)*@7<<1\nGO: LDA A #'A' load\n STA B N,X\n BNE GO\n END GO\n",
          " SETDP $E0\nV SET ~1\n IFEQ V&1\n LEAX [T,PCR]\n ELSE\n RMB 2\n ENDC\n LDD ,--Y\n"
          " PSHS A, PC\n TFR A,DP\n CMPY <<1,U\n LBRA *\nT FCC /A/,1\n FCB \"B\",0FH\n FDB T\n"
          " BSZ 2\n FCC 1,A\n"}}};
}

}  // namespace kitrig::test
