#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <mutex>
#include <span>
#include <string>

#include "host/model/sample.hpp"

namespace kitrig::device {

// Bytes on their way from a transport's reading thread to its user. That thread keeps the probe's
// small buffer drained while the user is busy comparing.
class Inbox {
public:
    static constexpr std::size_t default_capacity = std::size_t{16} << 20;

    explicit Inbox(std::size_t capacity = default_capacity) : capacity_(capacity) {}

    // Closes the inbox if the bytes do not fit: a stream with a gap is of no use.
    void put(std::span<const std::uint8_t> bytes);

    // Ends the stream. The first reason stands.
    void close(const std::string& reason);
    bool is_closed() const;

    // As Transport::read. Once closed it gives what is left, then throws RigError with the reason.
    std::size_t take(std::span<std::uint8_t> buffer, Time timeout);

private:
    std::size_t capacity_;
    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<std::uint8_t> bytes_;
    std::string closed_because_;
};

}  // namespace kitrig::device
