#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "host/io/images/image_file.hpp"

namespace kitrig::images {

// The format of the first record. Only with `past_other_lines` may something else precede it.
std::optional<ImageFormat> find_record_format(std::string_view text, bool past_other_lines);

// Reads S-records or Intel HEX. Throws InputError.
ImageFile parse_records(std::string_view text, ImageFormat format, const std::string& file);

std::string encode_s_records(const emu::MemoryImage& image);
std::string encode_intel_hex(const emu::MemoryImage& image);

}  // namespace kitrig::images
