#include "host/io/tapes/cassette.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "host/base/errors.hpp"
#include "host/io/tapes/kansas_city.hpp"

namespace kitrig::tapes {
namespace {

using kansas_city::Frame;

constexpr std::uint8_t leader_byte = 0xFF;
constexpr std::uint8_t record_mark = 0x53;
constexpr std::size_t address_bytes = 4;

// Finds the records among the frames of one channel.
class RecordFinder {
public:
    explicit RecordFinder(const Sound& sound) : heard_(kansas_city::demodulate(sound)) {}

    Tape find() {
        Tape tape{heard_.speed, {}};
        while (find_leader()) {
            if (std::optional<TapeRecord> record = read_after_leader()) {
                tape.records.push_back(std::move(*record));
            }
        }
        return tape;
    }

    std::optional<double> last_leader_end() const { return last_leader_end_; }

private:
    const std::vector<Frame>& frames() const { return heard_.frames; }

    // With room for a writer that pauses between bytes, but not for a lost byte.
    bool follows_closely(std::size_t index) const {
        const double bits = (frames()[index].seconds - frames()[index - 1].seconds) *
                            kansas_city::baud * heard_.speed;
        return bits < 2 * kansas_city::frame_bits - 2;
    }

    bool is_leader(std::size_t index) const {
        return index < frames().size() && frames()[index].byte == leader_byte &&
               frames()[index].has_stop_bit;
    }
    bool is_faint(const Frame& frame) const { return frame.strength < 0.15 * leader_strength_; }

    // Stops just behind it. A byte or two may be lost while the receiver falls into step.
    bool find_leader() {
        constexpr int least_run = shortest_leader_bytes - 2;
        int run = 0;
        double strengths = 0;
        for (; next_ < frames().size(); ++next_) {
            if (is_leader(next_) && (run == 0 || follows_closely(next_))) {
                ++run;
                strengths += frames()[next_].strength;
            } else if (run >= least_run) {
                break;
            } else {
                run = 0;
                strengths = 0;
            }
        }
        if (run < least_run) {
            return false;
        }
        leader_strength_ = strengths / run;
        last_leader_end_ = frames()[next_ - 1].seconds;
        return true;
    }

    // A leader may have a flaw and go on. But clear bytes with no mark are a record that was hit.
    std::optional<TapeRecord> read_after_leader() {
        constexpr int bytes_of_a_record = 5;
        std::size_t first_stray = next_;
        int strays = 0;
        for (int run = shortest_leader_bytes; next_ < frames().size(); ++next_) {
            const Frame& frame = frames()[next_];
            if (frame.byte == record_mark && run >= 2 && !is_leader_from(next_ + 1)) {
                return read_record();
            }
            if (is_leader_from(next_)) {
                return std::nullopt;
            }
            run = is_leader(next_) && follows_closely(next_) ? run + 1 : 0;
            if (is_leader(next_) || !frame.has_stop_bit || frame.doubt > 0.5 || is_faint(frame)) {
                continue;
            }
            // The bytes of a record come close together, unlike those that noise makes up.
            if (strays == 0 || next_ - first_stray > 4 * std::size_t{bytes_of_a_record}) {
                first_stray = next_;
                strays = 0;
            }
            if (++strays == bytes_of_a_record) {
                const double seconds = frames()[first_stray].seconds;
                return TapeRecord{seconds,
                                  {},
                                  fmt::format("at {:.2f} s data follows a leader without the "
                                              "mark {:02X}",
                                              seconds, record_mark)};
            }
        }
        return std::nullopt;
    }

    // No record begins with the addresses FFFF to FFFF and two more FF: its checksum would be 05.
    bool is_leader_from(std::size_t index) const {
        for (std::size_t each = index; each < index + address_bytes + 2; ++each) {
            if (!is_leader(each)) {
                return false;
            }
        }
        return true;
    }

    TapeRecord read_record() {
        const std::size_t mark = next_++;
        TapeRecord record{frames()[mark].seconds, {}, ""};
        std::vector<std::uint8_t> bytes;
        std::size_t size = address_bytes;
        const auto name_of = [&](std::size_t index) {
            if (index < address_bytes) {
                return std::string("the addresses");
            }
            return index + 1 == size ? "the checksum"
                                     : fmt::format("the byte for {:04X}",
                                                   record.block.address + index - address_bytes);
        };
        for (; bytes.size() < size; ++next_) {
            if (const char* flaw = flaw_of_next()) {
                record.damage = fmt::format("at {:.2f} s, in {}, {}", end_of_frame(next_ - 1),
                                            name_of(bytes.size()), flaw);
                return record;
            }
            bytes.push_back(frames()[next_].byte);
            if (bytes.size() == address_bytes) {
                record.block.address = bytes[0] << 8 | bytes[1];
                const int last = bytes[2] << 8 | bytes[3];
                if (last < record.block.address) {
                    record.damage = fmt::format(
                        "at {:.2f} s the range {:04X}-{:04X} ends before "
                        "it starts",
                        record.seconds, record.block.address, last);
                    return record;
                }
                size += last - record.block.address + 2;
            }
        }
        record.block.bytes.assign(bytes.begin() + address_bytes, bytes.end() - 1);
        if (std::accumulate(bytes.begin(), bytes.end(), 0U) % 256 != 0) {
            const Frame* const first = &frames()[mark + 1];
            const Frame* const worst =
                std::max_element(first, first + size,
                                 [](const Frame& a, const Frame& b) { return a.doubt < b.doubt; });
            record.damage = fmt::format(
                "the checksum at {:.2f} s is wrong; least clear is {}, at "
                "{:.2f} s",
                frames()[next_ - 1].seconds, name_of(worst - first), worst->seconds);
        }
        return record;
    }

    const char* flaw_of_next() const {
        if (next_ == frames().size()) {
            return "the signal ends";
        }
        if (!follows_closely(next_) || is_faint(frames()[next_])) {
            return "the signal drops out";
        }
        return frames()[next_].has_stop_bit ? nullptr : "a stop bit is missing";
    }

    double end_of_frame(std::size_t index) const {
        return frames()[index].seconds + kansas_city::frame_bits / kansas_city::baud / heard_.speed;
    }

    kansas_city::Reception heard_;
    std::size_t next_ = 0;
    double leader_strength_ = 0;
    std::optional<double> last_leader_end_;
};

std::pair<long, std::size_t> tape_merit(const Tape& tape) {
    return {std::count_if(tape.records.begin(), tape.records.end(),
                          [](const TapeRecord& record) { return record.damage.empty(); }),
            tape.records.size()};
}

}  // namespace

std::vector<std::uint8_t> cassette_bytes(const emu::MemoryImage& image, int leader_bytes) {
    std::vector<std::uint8_t> bytes;
    for (const emu::MemoryBlock& block : image.blocks()) {
        bytes.insert(bytes.end(), leader_bytes, leader_byte);
        bytes.push_back(record_mark);
        const auto summed_from = static_cast<long>(bytes.size());
        for (const std::size_t address :
             {std::size_t{block.address}, block.address + block.bytes.size() - 1}) {
            bytes.push_back(address >> 8);
            bytes.push_back(address);
        }
        bytes.insert(bytes.end(), block.bytes.begin(), block.bytes.end());
        bytes.push_back(-std::accumulate(bytes.begin() + summed_from, bytes.end(), 0U));
    }
    return bytes;
}

Tape decode_cassette(const std::vector<Sound>& channels, const std::string& file) {
    Tape best;
    std::string cause = "no leader of Kansas City tones (1200 and 2400 Hz) was heard";
    for (const Sound& channel : channels) {
        RecordFinder finder(channel);
        Tape tape = finder.find();
        if (tape_merit(tape) > tape_merit(best)) {
            best = std::move(tape);
        }
        if (const auto end = finder.last_leader_end()) {
            cause = fmt::format("a leader ends at {:.2f} s, and no record follows", *end);
        }
    }
    if (best.records.empty()) {
        throw InputError(file, cause);
    }
    return best;
}

emu::MemoryImage tape_image(const Tape& tape, const std::string& file,
                            std::optional<std::size_t> only) {
    if (only && (*only == 0 || *only > tape.records.size())) {
        throw InputError(
            file, fmt::format("there is no record {}: the last is {}", *only, tape.records.size()));
    }
    emu::MemoryImage image;
    for (std::size_t number = only.value_or(1); number <= only.value_or(tape.records.size());
         ++number) {
        const TapeRecord& record = tape.records[number - 1];
        if (!record.damage.empty()) {
            throw InputError(file, fmt::format("record {} is damaged: {}", number, record.damage));
        }
        std::uint16_t address = record.block.address;
        for (const std::uint8_t byte : record.block.bytes) {
            if (image.bytes.emplace(address, byte).first->second != byte) {
                throw InputError(file, fmt::format("record {} and an earlier one differ at {:04X}; "
                                                   "choose one with cassette decode --record",
                                                   number, address));
            }
            ++address;
        }
    }
    return image;
}

}  // namespace kitrig::tapes
