#include "host/io/captures/vcd_header.hpp"

#include <algorithm>
#include <sstream>

#include "host/base/units.hpp"
#include "host/base/words.hpp"

namespace kitrig::captures {
namespace {

// A variable's name without its scope, and the indices of "[7:0]" or "[3]" where it has them.
struct VcdName {
    std::string name;
    bool has_indices = false;
    int lowest_bit_index = 0;
    int index_step = 1;
};

VcdName split_vcd_name(const std::string& reference) {
    const std::size_t bracket = reference.find('[');
    VcdName split{to_upper(reference.substr(0, bracket))};
    split.name.erase(0, split.name.find_last_of(".\\") + 1);
    if (bracket != std::string::npos) {
        std::istringstream indices(reference.substr(bracket + 1));
        short left = 0;
        short right = 0;
        char colon = 0;
        split.has_indices = static_cast<bool>(indices >> left);
        const bool is_range = indices >> colon >> right && colon == ':';
        split.lowest_bit_index = is_range ? right : left;
        split.index_step = is_range && left < right ? -1 : 1;
    }
    return split;
}

class VcdHeaderReader {
public:
    VcdHeaderReader(VcdTokens& tokens, const Profile& profile, const ChannelMap& channels)
        : tokens_(tokens), profile_(profile), channels_(channels) {}

    VcdHeader read() {
        for (std::string keyword = first_keyword(); keyword != "$enddefinitions";
             keyword = tokens_.next()) {
            if (keyword.empty()) {
                tokens_.refuse("the file is cut off before $enddefinitions");
            }
            if (!keyword.starts_with('$') || keyword == "$end") {
                tokens_.refuse("expected a declaration or $enddefinitions, not " +
                               in_quotes(keyword));
            }
            read_declaration(keyword, tokens_.section(keyword));
        }
        tokens_.section("$enddefinitions");
        if (header_.tick_nanoseconds == 0) {
            tokens_.refuse("there is no $timescale, so the times mean nothing");
        }
        connect_wires();
        return std::move(header_);
    }

private:
    // Simulators repeat a wire in each module that it enters; the outermost is the board's pin.
    struct Source {
        std::string id;
        int bit = 0;
        int depth = 0;
        long rival_line = 0;  // of another signal with this name at the same depth
    };

    std::string first_keyword() {
        std::string_view token = tokens_.next();
        while (token == "META") {
            const long line = tokens_.line();
            while (!token.empty() && tokens_.line() == line && !token.starts_with('$')) {
                token = tokens_.next();
            }
        }
        if (token.empty()) {
            tokens_.refuse("the capture is empty");
        }
        if (!token.starts_with('$')) {
            tokens_.refuse_line(tokens_.line(),
                                "this is not a VCD file: it starts with " + in_quotes(token));
        }
        return std::string(token);
    }

    void read_declaration(const std::string& keyword, const std::string& text) {
        if (keyword == "$timescale") {
            read_timescale(text);
        } else if (keyword == "$var") {
            read_variable(text);
        } else if (keyword == "$scope" || keyword == "$upscope") {
            depth_ += keyword == "$scope" ? 1 : -1;
        } else if (keyword == "$comment" && text.starts_with(vcd::capture_note)) {
            read_capture_note(text);
        }
    }

    void read_timescale(const std::string& text) {
        static const std::map<std::string, double> nanoseconds = {
            {"FS", 1e-6},     {"PS", 1e-3}, {"NS", 1}, {"US", 1e3},
            {"\u00B5S", 1e3}, {"MS", 1e6},  {"S", 1e9}};
        std::istringstream fields(text);
        double count = 0;
        std::string unit;
        fields >> count >> unit;
        const auto found = nanoseconds.find(to_upper(unit));
        if (found == nanoseconds.end() || count <= 0 || count * found->second > 1e12) {
            tokens_.refuse("bad $timescale " + in_quotes(text) + ": expected one such as 100 ns");
        }
        header_.tick_nanoseconds = count * found->second;
    }

    void read_capture_note(const std::string& text) {
        header_.rom.is_of_first_release = true;
        std::istringstream fields(text);
        for (std::string field; fields >> field;) {
            const std::string value = field.substr(field.find('=') + 1);
            if (field.starts_with("format=") && value != std::to_string(vcd::capture_format)) {
                tokens_.refuse("capture format " + in_quotes(value) + " needs a newer kitrig");
            } else if (field.starts_with("virtual=")) {
                header_.is_virtual = value == "yes";
            } else if (field.starts_with("loopback=")) {
                header_.had_loopback = value == "yes";
            } else if (field.starts_with("rom=")) {
                header_.rom = {value};
            } else if (field.starts_with("jitter=")) {
                header_.probe_jitter = parse_duration(value).value_or(Time{0});
            }
        }
    }

    void read_variable(const std::string& text) {
        std::istringstream fields(text);
        std::string type;
        int width = 0;
        std::string id;
        std::string reference;
        if (!(fields >> type >> width >> id) || !std::getline(fields, reference) ||
            reference.find("$var") != std::string::npos) {
            tokens_.refuse("bad $var " + in_quotes(text) +
                           ": expected type, width, identifier, name and $end");
        }
        std::erase(reference, ' ');
        VcdSignal& signal = header_.signals[id];
        const VcdName split = split_vcd_name(reference);
        if (type == "real") {
            return;
        }
        const std::string* mapped = width == 1 ? mapped_name(reference) : nullptr;
        if (mapped == nullptr && width == 1 && !split.has_indices) {
            mapped = mapped_name(split.name);
        }
        const std::string& name = mapped != nullptr ? *mapped : split.name;
        if (const vcd::Levels wire = width == 1 ? wire_named(name, profile_) : 0; wire != 0) {
            offer(wire, {id, 0, mapped != nullptr ? depth_ - mapped_bonus : depth_});
        } else if (width == 1 && name.starts_with(key_prefix)) {
            signal.foreign_key = name;
        } else if (width <= 64 && (width > 1 || split.has_indices)) {
            // A whole port yields to single wires beside it.
            for (int bit = 0; bit < width; ++bit) {
                const int index = split.lowest_bit_index + bit * split.index_step;
                const std::string bit_name = split.name + std::to_string(index);
                if (const std::string* renamed = mapped_name(bit_name)) {
                    offer(wire_named(*renamed, profile_), {id, bit, depth_ - mapped_bonus});
                } else if (!bit_name.starts_with(key_prefix)) {
                    offer(wire_named(bit_name, profile_), {id, bit, depth_ + port_penalty});
                }
            }
        }
    }

    const std::string* mapped_name(const std::string& channel) {
        channel_names_.push_back(channel);
        return channels_.find(channel);
    }

    void offer(vcd::Levels wire, const Source& source) {
        if (wire == 0) {
            return;
        }
        Source& best = sources_.try_emplace(wire, source).first->second;
        if (source.depth < best.depth) {
            best = source;
        } else if (source.depth == best.depth && source.id != best.id) {
            best.rival_line = tokens_.line();
        }
    }

    void connect_wires() {
        if (const auto cause = channels_.absent_channel_cause(channel_names_); !cause.empty()) {
            tokens_.refuse(cause);
        }
        vcd::Levels found = 0;
        for (const auto& [wire, source] : sources_) {
            if (source.rival_line != 0) {
                tokens_.refuse_line(
                    source.rival_line,
                    "a second signal has this wire's name; rename the one that is not the board's");
            }
            std::vector<vcd::Levels>& wires = header_.signals[source.id].wires_by_bit;
            wires.resize(std::max<std::size_t>(wires.size(), source.bit + 1));
            wires[source.bit] |= wire;
            found |= wire;
        }
        if (const std::string cause = missing_wires_cause(found, profile_); !cause.empty()) {
            tokens_.refuse(cause);
        }
    }

    static constexpr int port_penalty = 1000;
    static constexpr int mapped_bonus = 1000;  // over a channel that has the name already

    VcdTokens& tokens_;
    const Profile& profile_;
    const ChannelMap& channels_;
    std::vector<std::string> channel_names_;
    VcdHeader header_;
    std::map<vcd::Levels, Source> sources_;
    int depth_ = 0;
};

}  // namespace

VcdHeader read_vcd_header(VcdTokens& tokens, const Profile& profile, const ChannelMap& channels) {
    return VcdHeaderReader(tokens, profile, channels).read();
}

}  // namespace kitrig::captures
