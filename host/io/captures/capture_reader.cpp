#include "host/io/captures/capture_reader.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "host/io/captures/sample_period.hpp"
#include "host/io/captures/sigrok_reader.hpp"
#include "host/io/captures/vcd_reader.hpp"

namespace kitrig::captures {
namespace {

// A pipe is left unread: it cannot be rewound, and a zip archive is read from its end.
bool is_zip_file(const std::string& path) {
    std::error_code ignored;
    std::string start;
    if (std::filesystem::is_regular_file(path, ignored)) {
        InputFile(path).append_to(start, 2);
    }
    return start == "PK";
}

}  // namespace

bool CaptureReader::next(Sample& sample) {
    if (given_ < read_ahead_.size()) {
        sample = read_ahead_[given_++];
        return true;
    }
    return read_sample(sample);
}

void CaptureReader::measure_resolution(double tick_nanoseconds, Time jitter) {
    constexpr std::size_t samples_read_ahead = 4096;
    for (Sample sample; read_ahead_.size() < samples_read_ahead && read_sample(sample);) {
        read_ahead_.push_back(sample);
    }
    const Time tick(std::max(1LL, std::llround(tick_nanoseconds)));
    // A probe dates each edge in the middle of its tick, which its declared jitter allows for.
    const Time period = infer_sample_period(read_ahead_, tick);
    resolution_ = period <= 2 * jitter ? jitter : period;
}

std::unique_ptr<CaptureReader> open_capture(const std::string& path, const Profile& profile,
                                            const ChannelMap& channels) {
    if (is_zip_file(path)) {
        return open_sigrok_session(path, profile, channels);
    }
    return std::make_unique<VcdReader>(path, profile, channels);
}

}  // namespace kitrig::captures
