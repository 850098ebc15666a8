#include "host/io/images/image_records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <span>

#include "host/base/errors.hpp"
#include "host/base/words.hpp"

namespace kitrig::images {
namespace {

using RecordBytes = std::vector<std::uint8_t>;
using RecordField = std::span<const std::uint8_t>;

constexpr std::size_t bytes_per_record = 16;  // when writing
constexpr std::string_view record_digits = "0123456789ABCDEFabcdef";

enum IntelType : std::uint8_t {
    intel_data,
    intel_end,
    intel_segment,
    intel_segment_start,
    intel_linear,
    intel_linear_start
};

// The lines that are neither blank nor comments, trimmed.
class RecordLines {
public:
    explicit RecordLines(std::string_view text) : rest_(text) {}

    std::optional<std::string_view> next() {
        // Terminal captures pad with NUL, and CP/M with Ctrl-Z.
        constexpr std::string_view padding(" \t\x1A\0", 4);
        while (!rest_.empty()) {
            const std::string_view line = rest_.substr(0, rest_.find('\n'));
            rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
            ++number_;
            const std::size_t first = line.find_first_not_of(padding);
            if (first != std::string_view::npos && line[first] != ';' && line[first] != '#') {
                return line.substr(first, line.find_last_not_of(padding) + 1 - first);
            }
        }
        return std::nullopt;
    }

    long number() const { return number_; }

private:
    std::string_view rest_;
    long number_ = 0;
};

std::uint8_t byte_sum(RecordField bytes) {
    return static_cast<std::uint8_t>(std::accumulate(bytes.begin(), bytes.end(), 0U));
}

std::uint64_t big_endian_value(RecordField bytes) {
    return std::accumulate(
        bytes.begin(), bytes.end(), std::uint64_t{0},
        [](std::uint64_t value, std::uint8_t byte) { return value << 8 | byte; });
}

class RecordParser {
public:
    RecordParser(std::string_view text, const std::string& file) : lines_(text), file_(file) {}

    ImageFile parse(ImageFormat format) {
        result_.format = format;
        while (const auto line = lines_.next()) {
            if (format == ImageFormat::s_records) {
                read_s_record(*line);
            } else {
                read_intel_record(*line);
            }
        }
        if (result_.image.bytes.empty()) {
            throw InputError(file_, "holds no data records");
        }
        if (format == ImageFormat::intel_hex && !has_ended_) {
            warn("there is no end record; the file may have been cut short");
        }
        return std::move(result_);
    }

private:
    void read_s_record(std::string_view line) {
        constexpr std::array<std::size_t, 10> address_sizes{2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
        if (line.size() < 2 || (line[0] != 'S' && line[0] != 's') || line[1] < '0' ||
            line[1] > '9' || line[1] == '4') {
            fail(in_quotes(line) + " is not an S-record");
        }
        const int type = line[1] - '0';
        if (type == 9 && line.size() == 2) {  // as Motorola's early monitors end a tape
            return;
        }
        const std::size_t address_size = address_sizes.at(type);
        const RecordBytes record = decode(line.substr(2), address_size + 2);
        check_count(record[0], record.size() - 1);
        const RecordField body = RecordField(record).first(record.size() - 1);
        check_sum(record.back(), ~byte_sum(body));
        const std::uint64_t address = big_endian_value(body.subspan(1, address_size));
        if (type >= 1 && type <= 3) {
            store(address, body.subspan(1 + address_size));
            ++data_records_;
        } else if (type == 5 || type == 6) {
            if (address != data_records_) {
                fail(fmt::format("the record count is {}, but {} data records precede it", address,
                                 data_records_));
            }
        } else {
            data_records_ = 0;  // files may have been joined
            if (type != 0 && address != 0) {
                set_start(address);
            }
        }
    }

    void read_intel_record(std::string_view line) {
        constexpr std::size_t header_size = 4;
        if (line[0] != ':') {
            fail(in_quotes(line) + " is not an Intel HEX record");
        }
        const RecordBytes record = decode(line.substr(1), header_size + 1);
        check_count(record[0], record.size() - header_size - 1);
        const RecordField body = RecordField(record).first(record.size() - 1);
        const std::uint64_t address = big_endian_value(body.subspan(1, 2));
        const std::uint8_t type = record[3];
        const RecordField data = body.subspan(header_size);
        if (type == intel_end && data.empty() && record.back() == 0xFF && byte_sum(record) != 0) {
            warn("the end record's checksum leaves out its start address, as lwasm writes it");
        } else {
            check_sum(record.back(), -byte_sum(body));
        }
        apply_intel_record(type, address, data);
    }

    void apply_intel_record(std::uint8_t type, std::uint64_t address, RecordField data) {
        constexpr std::array<std::size_t, 6> data_sizes{0, 0, 2, 4, 2, 4};
        if (type >= data_sizes.size()) {
            fail(fmt::format("Intel HEX has no record type {:02X}", type));
        }
        if (type != intel_data && data.size() != data_sizes.at(type)) {
            fail(fmt::format("a record of type {:02X} holds {} bytes, not {}", type,
                             data_sizes.at(type), data.size()));
        }
        if (has_ended_) {
            warn("records follow the end record; they are read too");
        }
        has_ended_ = type == intel_end;
        const std::uint64_t value = big_endian_value(data);
        if (type == intel_data) {
            store(base_ + address, data);
        } else if (type == intel_end) {
            base_ = 0;
            if (address != 0) {
                set_start(address);
            }
        } else if (type == intel_segment || type == intel_linear) {
            base_ = value << (type == intel_segment ? 4 : 16);
        } else {
            set_start(type == intel_linear_start ? value : (value >> 16) * 16 + (value & 0xFFFF));
        }
    }

    RecordBytes decode(std::string_view digits, std::size_t least_size) const {
        if (const auto bad = digits.find_first_not_of(record_digits); bad != std::string::npos) {
            fail(in_quotes(digits.substr(bad, 1)) + " is not a hex digit");
        }
        if (digits.size() % 2 != 0 || digits.size() < 2 * least_size) {
            fail("the record is cut short, or has an odd number of digits");
        }
        RecordBytes bytes(digits.size() / 2);
        for (std::size_t index = 0; index < bytes.size(); ++index) {
            bytes[index] =
                parse_whole_number<std::uint8_t>(digits.substr(2 * index, 2), 16).value();
        }
        return bytes;
    }

    void check_count(std::size_t stated, std::size_t actual) const {
        if (stated != actual) {
            fail(fmt::format("bad byte count: the record says {}, but holds {}", stated, actual));
        }
    }

    void check_sum(std::uint8_t stated, int computed) const {
        if (stated != (computed & 0xFF)) {
            fail(fmt::format("bad checksum: the record says {:02X}, but its bytes give {:02X}",
                             stated, computed & 0xFF));
        }
    }

    void store(std::uint64_t address, RecordField data) {
        for (const std::uint8_t byte : data) {
            if (address >= line_of_.size()) {
                fail(fmt::format("address {:X} is out of range: the last is FFFF", address));
            }
            if (line_of_[address] != 0) {
                fail(fmt::format("data at {:04X} overlaps line {}", address, line_of_[address]));
            }
            line_of_[address] = lines_.number();
            result_.image.bytes[static_cast<std::uint16_t>(address++)] = byte;
        }
    }

    void set_start(std::uint64_t address) {
        if (address >= line_of_.size()) {
            fail(fmt::format("start address {:X} is out of range: the last is FFFF", address));
        }
        result_.image.start = static_cast<std::uint16_t>(address);
    }

    void warn(std::string_view cause) {
        result_.warnings.push_back(fmt::format("{}:{}: {}", file_, lines_.number(), cause));
    }

    [[noreturn]] void fail(const std::string& cause) const {
        throw InputError(file_, lines_.number(), cause);
    }

    RecordLines lines_;
    const std::string& file_;
    ImageFile result_;
    std::vector<long> line_of_ =
        std::vector<long>(0x10000);  // by address; 0 where there is no data
    std::uint64_t data_records_ = 0;
    std::uint64_t base_ = 0;
    bool has_ended_ = false;
};

std::string s_record(int type, std::uint16_t address, const RecordBytes& data = {}) {
    const std::size_t count = data.size() + 3;
    const std::size_t sum = count + (address >> 8) + address + byte_sum(data);
    return fmt::format("S{}{:02X}{:04X}{:02X}{:02X}\n", type, count, address, fmt::join(data, ""),
                       ~sum & 0xFF);
}

std::string intel_record(int type, std::uint16_t address, const RecordBytes& data = {}) {
    const std::size_t sum = data.size() + (address >> 8) + address + type + byte_sum(data);
    return fmt::format(":{:02X}{:04X}{:02X}{:02X}{:02X}\n", data.size(), address, type,
                       fmt::join(data, ""), -sum & 0xFF);
}

}  // namespace

std::optional<ImageFormat> find_record_format(std::string_view text, bool past_other_lines) {
    constexpr std::size_t least_digits = 8;
    RecordLines lines(text);
    while (const auto line = lines.next()) {
        if (line->size() > least_digits &&
            line->substr(1, least_digits).find_first_not_of(record_digits) == std::string::npos) {
            if (line->front() == ':') {
                return ImageFormat::intel_hex;
            }
            if (line->front() == 'S' || line->front() == 's') {
                return ImageFormat::s_records;
            }
        }
        if (!past_other_lines) {
            break;
        }
    }
    return std::nullopt;
}

ImageFile parse_records(std::string_view text, ImageFormat format, const std::string& file) {
    return RecordParser(text, file).parse(format);
}

std::string encode_s_records(const emu::MemoryImage& image) {
    std::string text = s_record(0, 0);
    const auto blocks = image.blocks(bytes_per_record);
    for (const emu::MemoryBlock& block : blocks) {
        text += s_record(1, block.address, block.bytes);
    }
    return text + s_record(5, static_cast<std::uint16_t>(blocks.size())) +
           s_record(9, image.start.value_or(0));
}

std::string encode_intel_hex(const emu::MemoryImage& image) {
    std::string text;
    for (const emu::MemoryBlock& block : image.blocks(bytes_per_record)) {
        text += intel_record(intel_data, block.address, block.bytes);
    }
    if (image.start) {
        text += intel_record(intel_linear_start, 0,
                             {0, 0, static_cast<std::uint8_t>(*image.start >> 8),
                              static_cast<std::uint8_t>(*image.start)});
    }
    return text + intel_record(intel_end, 0);
}

}  // namespace kitrig::images
