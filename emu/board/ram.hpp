#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace kitrig::emu::inline board {

// All RAM chips end to end, and which of their bytes are unknown.
class Ram {
public:
    explicit Ram(std::size_t size) : bytes_(size), unknown_((size + word_bits - 1) / word_bits) {}

    std::span<std::uint8_t> bytes() { return bytes_; }
    std::span<const std::uint8_t> bytes() const { return bytes_; }

    void store(std::size_t offset, std::uint8_t data) {
        if (is_unknown(offset)) [[unlikely]] {
            unknown_[offset / word_bits] &= ~bit(offset);
        }
        bytes_[offset] = data;
    }

    bool is_unknown(std::size_t offset) const {
        return (unknown_[offset / word_bits] & bit(offset)) != 0;
    }
    void mark_unknown(std::size_t offset) { unknown_.at(offset / word_bits) |= bit(offset); }
    void mark_all_unknown() { unknown_.assign(unknown_.size(), ~std::uint64_t{0}); }

    bool operator==(const Ram&) const = default;

private:
    static constexpr std::size_t word_bits = 64;
    static std::uint64_t bit(std::size_t offset) {
        return std::uint64_t{1} << (offset % word_bits);
    }

    std::vector<std::uint8_t> bytes_;
    std::vector<std::uint64_t> unknown_;
};

}  // namespace kitrig::emu::inline board
