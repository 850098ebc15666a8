#include "host/io/images/image_file.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "host/base/errors.hpp"
#include "host/base/output_file.hpp"
#include "host/base/text_file.hpp"
#include "host/base/words.hpp"
#include "host/io/images/image_records.hpp"

namespace kitrig::images {
namespace {

constexpr std::size_t address_space_size = 0x10000;

std::optional<ImageFormat> format_named_by(const std::string& path) {
    using enum ImageFormat;
    static const std::map<std::string, ImageFormat> endings{
        {".BIN", binary},    {".ROM", binary},    {".S19", s_records}, {".SREC", s_records},
        {".MOT", s_records}, {".HEX", intel_hex}, {".IHX", intel_hex}, {".IHEX", intel_hex}};
    const auto found = endings.find(to_upper(std::filesystem::path(path).extension().string()));
    return found == endings.end() ? std::nullopt : std::optional(found->second);
}

bool is_lines_of_text(const std::string& text) {
    const auto is_control = [](unsigned char byte) {
        return (byte < ' ' && byte != '\n' && byte != '\t') || byte == 0xFF;
    };
    return text.find('\n') != std::string::npos && std::ranges::none_of(text, is_control);
}

std::string encode_binary(const emu::MemoryImage& image) {
    std::string bytes;
    for (const auto& [address, byte] : image.bytes) {
        bytes.resize(address - image.bytes.begin()->first, '\xFF');
        bytes += static_cast<char>(byte);
    }
    return bytes;
}

}  // namespace

const char* format_name(ImageFormat format) {
    if (format == ImageFormat::binary) {
        return "raw binary";
    }
    return format == ImageFormat::s_records ? "Motorola S-records" : "Intel HEX";
}

ImageFile parse_image(const std::string& bytes, const std::string& file) {
    if (bytes.empty()) {
        throw InputError(file, "is empty");
    }
    const std::string text = decode_text(file, bytes);
    const bool is_text = is_lines_of_text(text);
    if (const auto format = find_record_format(text, is_text)) {
        return parse_records(text, *format, file);
    }
    // Machine code can happen to be printable, and then only the file's name tells.
    const auto named = format_named_by(file);
    if (is_text && named != ImageFormat::binary) {
        throw InputError(file, "is text, but holds neither S-records nor Intel HEX");
    }
    if (bytes.size() > address_space_size) {
        throw InputError(file, fmt::format("is too large: {} bytes of raw binary, where the CPU "
                                           "has {} addresses",
                                           bytes.size(), address_space_size));
    }
    ImageFile raw;
    raw.image.add({0, {bytes.begin(), bytes.end()}});
    if (named && named != ImageFormat::binary) {
        raw.warnings.push_back(
            fmt::format("{}: holds no {}, so it is read as raw binary", file, format_name(*named)));
    }
    return raw;
}

ImageFile read_image_file(const std::string& path) {
    const std::vector<std::uint8_t> bytes = read_binary_file(path);
    return parse_image({bytes.begin(), bytes.end()}, path);
}

emu::MemoryImage read_image(const std::string& path, std::optional<std::uint16_t> address) {
    const ImageFile file = read_image_file(path);
    log_warnings(file.warnings);
    if (file.format != ImageFormat::binary) {
        return file.image;
    }
    if (!address) {
        throw InputError(path, "is a raw binary, so it needs the address of its first byte");
    }
    const std::size_t size = file.image.bytes.size();
    if (*address + size > address_space_size) {
        throw InputError(path, fmt::format("{} bytes from {:04X} run past FFFF", size, *address));
    }
    emu::MemoryImage moved;
    moved.add({*address, file.image.blocks().front().bytes});
    return moved;
}

void log_warnings(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        spdlog::warn(warning);
    }
}

ImageFormat format_for_ending(const std::string& path) {
    if (const auto format = format_named_by(path)) {
        return *format;
    }
    throw InputError(path,
                     "the ending names no format; use .bin (raw binary), .s19 (S-records) or "
                     ".hex (Intel HEX)");
}

std::string encode_image(const emu::MemoryImage& image, ImageFormat format) {
    if (format == ImageFormat::binary) {
        return encode_binary(image);
    }
    return format == ImageFormat::s_records ? encode_s_records(image) : encode_intel_hex(image);
}

void write_image(const std::string& path, const emu::MemoryImage& image) {
    const std::string bytes = encode_image(image, format_for_ending(path));
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

}  // namespace kitrig::images
