#include "host/io/tapes/cassette.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "host/io/tapes/kansas_city.hpp"
#include "host/io/tapes/sound_file.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/scratch_folder.hpp"

using namespace kitrig;
using namespace kitrig::test;

namespace {

using Bytes = std::vector<std::uint8_t>;

constexpr int leader = 20;

emu::MemoryImage sample_image() {
    emu::MemoryImage image;
    image.add({0x0010, {0x53, 0x00, 0xFF, 0x55, 0xAA}});
    image.add({0xE0F8, {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x53, 0x01, 0x80, 0x7E}});
    return image;
}

// A worn tape, made without the product's modulator.
struct Deck {
    double rate = 22050;
    double speed = 1;
    double level = 0.5;  // negative for the other polarity
    double treble = 1;   // the level of a 1 over that of a 0
    double noise = 0;    // RMS, over the level
    double wow = 0;
    bool is_square = false;

    tapes::Sound play(const Bytes& bytes, unsigned seed = 1) const {
        constexpr double turn = 2 * std::numbers::pi;
        std::mt19937 engine(seed);
        std::normal_distribution<double> hiss;
        tapes::Sound sound{rate, {}};
        for (double bits = -30; bits < 11 * static_cast<double>(bytes.size()) + 30;) {
            const double seconds = static_cast<double>(sound.samples.size()) / rate;
            const auto bit = static_cast<std::size_t>(std::max(bits, 0.0));
            double wave = 0;
            if (bits >= 0 && bit / 11 < bytes.size()) {
                const std::size_t place = bit % 11;
                const bool is_one =
                    place > 8 || (place > 0 && (bytes[bit / 11] >> (place - 1) & 1) != 0);
                wave = std::sin(turn * bits * (is_one ? 8 : 4));
                wave = (is_square ? std::copysign(1.0, wave) : wave) * (is_one ? treble : 1);
            }
            const double hum = 0.3 + 0.2 * std::sin(turn * 50 * seconds);
            sound.samples.push_back(
                static_cast<float>(level * (wave + hum + noise * hiss(engine))));
            bits += 300 * speed * (1 + wow * std::sin(turn * 3 * seconds)) / rate;
        }
        return sound;
    }
};

emu::MemoryImage heard(const std::vector<tapes::Sound>& channels) {
    return tapes::tape_image(tapes::decode_cassette(channels, "tape"), "tape");
}

void check_tape_refused(const tapes::Sound& sound, const std::string& cause) {
    CHECK(input_error([&] { heard({sound}); }) == Containing{cause});
}

}  // namespace

TEST_CASE("A record has the kit's layout") {
    emu::MemoryImage image;
    image.add({0xE000, {0x12, 0x34}});
    CHECK(tapes::cassette_bytes(image, 2) ==
          Bytes{0xFF, 0xFF, 0x53, 0xE0, 0x00, 0xE0, 0x01, 0x12, 0x34, 0xF9});
    CHECK(tapes::cassette_bytes(image).size() == 848);
}

TEST_CASE("An image comes back from a WAV at each usual rate and width") {
    const ScratchFolder folder;
    for (const double rate : {8000, 11025, 22050, 44100, 48000, 96000}) {
        for (const int bits : {8, 16}) {
            const tapes::Sound sound = tapes::kansas_city::modulate(
                tapes::cassette_bytes(sample_image(), tapes::shortest_leader_bytes), rate);
            CHECK(heard(tapes::read_tape_channels(
                      folder.write("a.wav", tapes::encode_wav(sound, bits)))) == sample_image());
        }
    }
}

TEST_CASE("Worn tapes are read") {
    const Bytes bytes = tapes::cassette_bytes(sample_image(), leader);
    for (unsigned seed = 0; seed < 48; ++seed) {
        CAPTURE(seed);
        const Deck deck{.rate = seed % 5 == 0 ? 11025.0 : 22050.0,
                        .speed = 0.92 + 0.16 * seed / 47,
                        .level = (seed % 2 == 0 ? 1 : -1) * (seed % 3 == 0 ? 0.002 : 0.3),
                        .treble = seed % 4 < 2 ? 1 : 0.5,
                        .noise = 0.2,
                        .wow = 0.01,
                        .is_square = seed % 7 == 0};
        const tapes::Tape tape = tapes::decode_cassette({deck.play(bytes, seed)}, "tape");
        CHECK(tape.speed == doctest::Approx(deck.speed).epsilon(0.005));
        CHECK(tapes::tape_image(tape, "tape") == sample_image());
    }
}

TEST_CASE("The channel that holds the tape is found") {
    const Bytes bytes = tapes::cassette_bytes(sample_image(), leader);
    const tapes::Sound signal = Deck{.level = 0.01}.play(bytes);
    CHECK(heard({Deck{.noise = 9}.play(Bytes(9)), signal}) == sample_image());
    CHECK(heard({signal, Deck{.level = 0}.play(bytes)}) == sample_image());
}

TEST_CASE("A flaw in a leader does no harm") {
    Bytes bytes = tapes::cassette_bytes(sample_image(), leader);
    bytes[8] = 0x53;
    bytes[leader - 4] = 0xF7;
    CHECK(heard({Deck{}.play(bytes)}) == sample_image());
}

TEST_CASE("Damage is named with its place") {
    const Bytes bytes = tapes::cassette_bytes(sample_image(), leader);
    const auto changed = [&](std::size_t index, std::uint8_t byte) {
        Bytes copy = bytes;
        copy[index] = byte;
        return Deck{}.play(copy);
    };
    check_tape_refused(changed(leader + 6, 1),
                       "record 1 is damaged: the checksum at 1.20 s is wrong");
    check_tape_refused(changed(leader, 0x52),
                       "record 1 is damaged: at 0.83 s data follows a leader");
    check_tape_refused(changed(leader + 4, 2), "the range 0010-0002 ends before it starts");
    check_tape_refused(Deck{}.play({bytes.begin(), bytes.begin() + leader + 7}),
                       "at 1.09 s, in the byte for 0012, the signal");
    check_tape_refused(Deck{}.play(Bytes(leader, 0xFF)), "and no record follows");
    check_tape_refused(Deck{.noise = 50}.play(bytes), "no leader");

    tapes::Sound dropout = Deck{}.play(bytes);
    std::fill_n(dropout.samples.begin() + 24400, 200, 0.15F);
    check_tape_refused(dropout, "at 1.09 s, in the byte for 0012, the signal drops out");
    CHECK(tapes::tape_image(tapes::decode_cassette({dropout}, "tape"), "tape", 2).bytes.size() ==
          12);
}

TEST_CASE("Records that disagree are not merged") {
    Bytes bytes = tapes::cassette_bytes(sample_image(), leader);
    const Bytes later = tapes::cassette_bytes({{{0x0011, 7}}}, leader);
    bytes.insert(bytes.end(), later.begin(), later.end());
    check_tape_refused(Deck{}.play(bytes), "record 3 and an earlier one differ at 0011");
}
