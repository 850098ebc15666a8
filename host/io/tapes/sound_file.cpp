#include "host/io/tapes/sound_file.hpp"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <memory>

#include "host/base/errors.hpp"
#include "host/base/text_file.hpp"
#include "host/base/words.hpp"

namespace kitrig::tapes {
namespace {

constexpr int lowest_rate = 6000;
constexpr int sufficient_rate = 16000;
constexpr int most_channels = 8;
constexpr int longest_minutes = 120;

void append_little_endian(std::string& bytes, std::uint32_t value, int size) {
    for (int byte = 0; byte < size; ++byte) {
        bytes += static_cast<char>(value >> (8 * byte));
    }
}

}  // namespace

std::vector<Sound> read_tape_channels(const std::string& path) {
    SF_INFO info{};
    const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(sf_open(path.c_str(), SFM_READ, &info),
                                                           sf_close);
    if (!file) {
        // InputFile words the trouble with a file that cannot be read at all.
        std::string first_byte;
        const bool is_empty = InputFile(path).append_to(first_byte, 1) == 0;
        throw InputError(path, is_empty ? "the file is empty"
                                        : fmt::format("this is not a sound file such as WAV: {}",
                                                      sf_strerror(nullptr)));
    }
    if (info.samplerate < lowest_rate || info.channels > most_channels) {
        throw InputError(
            path,
            fmt::format("it has {} channels at {} Hz; a tape needs at most {}, at {} Hz or more",
                        info.channels, info.samplerate, most_channels, lowest_rate));
    }
    const int merged = std::clamp(info.samplerate / sufficient_rate, 1, 64);
    std::vector<Sound> channels(info.channels, {static_cast<double>(info.samplerate) / merged, {}});
    const sf_count_t block_frames = sf_count_t{1024} * merged;
    std::vector<float> block(block_frames * info.channels);
    while (const sf_count_t frames = sf_readf_float(file.get(), block.data(), block_frames)) {
        for (int channel = 0; channel < info.channels; ++channel) {
            for (sf_count_t first = 0; first + merged <= frames; first += merged) {
                float sum = 0;
                for (sf_count_t frame = first; frame < first + merged; ++frame) {
                    sum += block[frame * info.channels + channel];
                }
                channels[channel].samples.push_back(
                    std::isfinite(sum) ? sum / static_cast<float>(merged) : 0);
            }
        }
        if (static_cast<double>(channels[0].samples.size()) >
            60 * longest_minutes * channels[0].rate) {
            throw InputError(path, fmt::format("it is longer than {} minutes", longest_minutes));
        }
    }
    if (channels[0].samples.empty()) {
        throw InputError(path, "the file holds no sound");
    }
    return channels;
}

std::string encode_wav(const Sound& sound, int bits) {
    const int width = bits / 8;
    const auto size = static_cast<std::uint32_t>(sound.samples.size() * width);
    const auto rate = static_cast<std::uint32_t>(sound.rate);
    std::string bytes = "RIFF";
    append_little_endian(bytes, 36 + size + size % 2, 4);
    bytes += "WAVEfmt ";
    append_little_endian(bytes, 16, 4);
    append_little_endian(bytes, 1, 2);  // PCM
    append_little_endian(bytes, 1, 2);  // channels
    append_little_endian(bytes, rate, 4);
    append_little_endian(bytes, rate * width, 4);
    append_little_endian(bytes, width, 2);
    append_little_endian(bytes, bits, 2);
    bytes += "data";
    append_little_endian(bytes, size, 4);
    for (const float sample : sound.samples) {
        const float level = std::clamp(sample, -1.0F, 1.0F);
        append_little_endian(
            bytes, bits == 8 ? 128 + std::lrint(level * 127) : std::lrint(level * 32767), width);
    }
    bytes.append(size % 2, '\0');
    return bytes;
}

bool is_wav_path(const std::string& path) {
    return to_upper(std::filesystem::path(path).extension().string()) == ".WAV";
}

}  // namespace kitrig::tapes
