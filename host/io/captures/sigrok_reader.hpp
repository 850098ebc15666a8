#pragma once

#include "host/io/captures/capture_reader.hpp"

namespace kitrig::captures {

// A .sr file of sigrok-cli or PulseView. Throws InputError.
std::unique_ptr<CaptureReader> open_sigrok_session(const std::string& path, const Profile& profile,
                                                   const ChannelMap& channels);

}  // namespace kitrig::captures
