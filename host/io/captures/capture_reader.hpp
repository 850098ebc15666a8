#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/io/captures/channel_map.hpp"
#include "host/model/recorded_rom.hpp"

namespace kitrig::captures {

// Streams the samples of a capture, in bounded memory. Every call throws InputError on a bad file.
class CaptureReader {
public:
    CaptureReader() = default;
    virtual ~CaptureReader() = default;
    CaptureReader(const CaptureReader&) = delete;
    CaptureReader& operator=(const CaptureReader&) = delete;

    // Gives the first levels, each change, and the capture's last moment.
    bool next(Sample& sample);

    // How far a time may be from the true one: the sample period, or the recording probe's jitter.
    Time resolution() const { return resolution_; }

    // The contacts for which the capture has a wire.
    emu::Contacts wired_contacts() const { return vcd::to_sample(Time{0}, wires_).contacts; }

    // These are known only for kitrig's own recordings, and the last only at the end.
    bool is_of_validate() const { return (ever_high_ & vcd::validate_wire) != 0; }
    bool is_virtual() const { return (ever_high_ & vcd::virtual_wire) != 0; }
    bool is_incomplete() const { return (ever_high_ & vcd::incomplete_wire) != 0; }
    virtual RecordedRom recorded_rom() const { return {}; }
    virtual std::optional<bool> had_loopback() const { return std::nullopt; }

    // From 0 to 1, and 0 for a pipe.
    virtual double fraction_read() const = 0;

protected:
    // Reads ahead to find the resolution, which is no finer than either argument.
    void measure_resolution(double tick_nanoseconds, Time jitter);
    void note_wires(vcd::Levels wires) { wires_ |= wires; }
    void note_levels(vcd::Levels levels) { ever_high_ |= levels; }

private:
    virtual bool read_sample(Sample& sample) = 0;

    Time resolution_{0};
    std::vector<Sample> read_ahead_;
    std::size_t given_ = 0;
    vcd::Levels wires_ = 0;
    vcd::Levels ever_high_ = 0;
};

// A VCD file or a sigrok session, whichever the content is.
std::unique_ptr<CaptureReader> open_capture(const std::string& path, const Profile& profile,
                                            const ChannelMap& channels = {});

}  // namespace kitrig::captures
