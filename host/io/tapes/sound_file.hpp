#pragma once

#include <string>
#include <vector>

#include "host/io/tapes/sound.hpp"

namespace kitrig::tapes {

// Each channel of a WAV, or of any other format of libsndfile, at no more than twice the rate that
// a tape's tones need. Throws InputError.
std::vector<Sound> read_tape_channels(const std::string& path);

// A mono WAV of 8 or 16 bits.
std::string encode_wav(const Sound& sound, int bits = 16);

bool is_wav_path(const std::string& path);

}  // namespace kitrig::tapes
