#include "host/io/captures/sigrok_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <optional>
#include <sstream>
#include <utility>

#include "host/base/errors.hpp"
#include "host/base/text.hpp"
#include "host/base/text_file.hpp"
#include "host/base/units.hpp"
#include "host/base/words.hpp"
#include "host/base/zip_archive.hpp"

namespace kitrig::captures {
namespace {

// The 7 of "probe7", given "probe".
std::optional<std::size_t> number_after(std::string_view prefix, std::string_view text) {
    return text.starts_with(prefix) ? parse_whole_number<std::size_t>(text.substr(prefix.size()))
                                    : std::nullopt;
}

// A session is a zip archive. Its entry "metadata" names the channels, and numbered entries hold
// the samples, one bit a channel.
class SigrokReader final : public CaptureReader {
public:
    SigrokReader(const std::string& path, const Profile& profile, const ChannelMap& channels)
        : path_(path), board_name_(profile.name), archive_(path), inverted_(channels.inverted()) {
        read_metadata();
        connect_channels(profile, channels);
        list_chunks();
        measure_resolution(period_nanoseconds_, Time{0});
    }

    double fraction_read() const override {
        return static_cast<double>(count_ * unit_size_) / static_cast<double>(total_size_);
    }

private:
    struct Channel {
        std::size_t bit = 0;
        vcd::Levels wire = 0;  // 0 for a key that this board lacks
        std::string name;
    };

    std::string small_entry(const std::string& name) {
        constexpr std::size_t most = std::size_t{1} << 20;
        if (std::ranges::count(archive_.names(), name) == 0) {
            refuse("is a zip archive, but no sigrok session: it has no entry '" + name + "'");
        }
        std::string text;
        archive_.open(name);
        while (archive_.append_to(text, most) > 0) {
            if (text.size() > most) {
                refuse("its entry '" + name + "' is larger than 1 MiB");
            }
        }
        return text.empty() ? text : decode_text(path_, text);
    }

    void read_metadata() {
        const std::string version = small_entry("version");
        if (const std::string number = version.substr(0, version.find('\n'));
            number != "1" && number != "2") {
            refuse("sigrok session version " + in_quotes(number) + " is unknown; 1 and 2 are read");
        }
        std::istringstream lines(small_entry("metadata"));
        int devices = 0;
        for (std::string line; std::getline(lines, line);) {
            if (line.starts_with("[device") && ++devices > 1) {
                refuse("holds several devices; save the one that watched the board");
            }
            if (const std::size_t equals = line.find('='); equals != std::string::npos) {
                metadata_[std::string(trim(line.substr(0, equals)))] =
                    trim(line.substr(equals + 1));
            }
        }
        constexpr std::size_t largest_unit = 128;
        unit_size_ = parse_whole_number<std::size_t>(field("unitsize")).value_or(0);
        if (unit_size_ == 0 || unit_size_ > largest_unit) {
            refuse("bad unitsize " + in_quotes(field("unitsize")));
        }
        const std::string& rate = field("samplerate");
        const auto hertz = parse_frequency(rate);
        if (!hertz || *hertz < 1 || *hertz > 1e12) {
            refuse("bad samplerate " + in_quotes(rate) + ", so the times mean nothing");
        }
        period_nanoseconds_ = 1e9 / *hertz;
    }

    const std::string& field(const std::string& key) const {
        const auto found = metadata_.find(key);
        if (found == metadata_.end()) {
            refuse("its metadata has no " + key + "; is it a capture of logic channels?");
        }
        return found->second;
    }

    void connect_channels(const Profile& profile, const ChannelMap& map) {
        std::vector<std::string> names;
        vcd::Levels found = 0;
        for (const auto& [key, given_name] : metadata_) {
            const auto number = number_after("probe", key);
            if (!number) {
                continue;
            }
            if (*number == 0 || *number > 8 * unit_size_) {
                refuse(fmt::format("{} lies outside its samples of {} bytes", key, unit_size_));
            }
            const std::string bare = given_name.substr(given_name.rfind('.') + 1);
            names.insert(names.end(), {given_name, bare});
            const std::string* mapped = map.find(given_name);
            mapped = mapped != nullptr ? mapped : map.find(bare);
            const std::string name = mapped != nullptr ? *mapped : to_upper(bare);
            const vcd::Levels wire = wire_named(name, profile);
            if (mapped == nullptr && (wire & map.mapped()) != 0) {
                continue;
            }
            if ((found & wire) != 0) {
                refuse("two channels are named " + name +
                       "; rename the one that is not the board's");
            }
            found |= wire;
            note_wires(wire);
            if (wire != 0 || name.starts_with(key_prefix)) {
                channels_.push_back({*number - 1, wire, name});
            }
        }
        for (const std::string& cause :
             {map.absent_channel_cause(names), missing_wires_cause(found, profile)}) {
            if (!cause.empty()) {
                refuse(cause);
            }
        }
    }

    void list_chunks() {
        const std::string& stem = field("capturefile");
        std::map<std::size_t, std::string> by_number;
        for (const std::string& name : archive_.names()) {
            if (const auto number = name == stem ? 1 : number_after(stem + "-", name)) {
                by_number[*number] = name;
            }
        }
        for (const auto& [number, name] : by_number) {
            if (number != chunks_.size() + 1) {
                refuse(fmt::format("part {} of its samples is missing", chunks_.size() + 1));
            }
            chunks_.push_back(name);
            total_size_ += archive_.size_of(name);
        }
        if (total_size_ == 0 || total_size_ % unit_size_ != 0) {
            refuse(total_size_ == 0 ? "holds no samples" : "its last sample is cut off");
        }
    }

    bool read_sample(Sample& sample) override {
        while (has_unit()) {
            const std::string_view unit(buffer_.data() + at_, unit_size_);
            const vcd::Levels levels = levels_of(unit);
            const std::uint64_t index = count_;
            skip_equal_units();
            if (std::exchange(levels_, levels) != levels || index == 0) {
                note_levels(levels);
                sample = vcd::to_sample(time_of(index), levels);
                return true;
            }
        }
        sample = vcd::to_sample(time_of(count_), levels_);
        return !std::exchange(has_ended_, true);
    }

    bool has_unit() {
        constexpr std::size_t piece_size = std::size_t{1} << 16;
        while (at_ + unit_size_ > buffer_.size()) {
            buffer_.erase(0, std::exchange(at_, 0));
            if (archive_.append_to(buffer_, piece_size) == 0) {
                if (next_chunk_ == chunks_.size()) {
                    return false;
                }
                archive_.open(chunks_[next_chunk_++]);
            }
        }
        return true;
    }

    // Nearly every sample repeats the one before, so the buffer is compared with itself, shifted.
    void skip_equal_units() {
        constexpr std::size_t stride = 64;
        const char* const start = buffer_.data() + at_;
        const char* const end = buffer_.data() + buffer_.size();
        const char* next = start + unit_size_;
        while (static_cast<std::size_t>(end - next) >= stride &&
               std::memcmp(next, next - unit_size_, stride) == 0) {
            next += stride;
        }
        next = std::mismatch(next, end, next - unit_size_).first;
        const std::size_t units = static_cast<std::size_t>(next - start) / unit_size_;
        at_ += units * unit_size_;
        count_ += units;
    }

    vcd::Levels levels_of(std::string_view unit) const {
        vcd::Levels levels = 0;
        for (const Channel& channel : channels_) {
            if ((unit[channel.bit / 8] >> (channel.bit % 8) & 1) == 0) {
                continue;
            }
            if (channel.wire == 0) {
                refuse(fmt::format("{} closes, but {} has no such key; is --board right?",
                                   in_quotes(channel.name), board_name_));
            }
            levels |= channel.wire;
        }
        return levels ^ inverted_;
    }

    Time time_of(std::uint64_t index) const {
        return Time(std::llrint(static_cast<double>(index) * period_nanoseconds_));
    }

    [[noreturn]] void refuse(const std::string& cause) const { throw InputError(path_, cause); }

    std::string path_;
    std::string board_name_;
    ZipArchive archive_;
    vcd::Levels inverted_;
    std::map<std::string, std::string> metadata_;
    std::size_t unit_size_ = 0;  // the bytes of one sample
    double period_nanoseconds_ = 0;
    std::vector<Channel> channels_;
    std::vector<std::string> chunks_;
    std::uint64_t total_size_ = 0;

    std::size_t next_chunk_ = 0;
    std::string buffer_;
    std::size_t at_ = 0;
    std::uint64_t count_ = 0;
    vcd::Levels levels_ = 0;
    bool has_ended_ = false;
};

}  // namespace

std::unique_ptr<CaptureReader> open_sigrok_session(const std::string& path, const Profile& profile,
                                                   const ChannelMap& channels) {
    return std::make_unique<SigrokReader>(path, profile, channels);
}

}  // namespace kitrig::captures
