#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "emu/base/memory_image.hpp"

namespace kitrig::images {

enum class ImageFormat { binary, s_records, intel_hex };

const char* format_name(ImageFormat format);

struct ImageFile {
    ImageFormat format = ImageFormat::binary;
    emu::MemoryImage image;             // a raw binary starts at 0
    std::vector<std::string> warnings;  // each names the file
};

// The format is told by the content. All of these throw InputError.
ImageFile parse_image(const std::string& bytes, const std::string& file);
ImageFile read_image_file(const std::string& path);

// A program, with warnings logged. A raw binary needs `address`; the other formats hold their own
// addresses and ignore it.
emu::MemoryImage read_image(const std::string& path, std::optional<std::uint16_t> address = {});

void log_warnings(const std::vector<std::string>& warnings);

// The format that a file's ending names. Call it early, to refuse a bad name before any work.
ImageFormat format_for_ending(const std::string& path);

// A raw binary runs from the lowest address to the highest, with FF in the gaps.
std::string encode_image(const emu::MemoryImage& image, ImageFormat format);
void write_image(const std::string& path, const emu::MemoryImage& image);

}  // namespace kitrig::images
