#pragma once

#include "host/device/firmware_probe.hpp"
#include "host/device/frame_link.hpp"

namespace kitrig::device {

// Repeats a hello until the probe answers it, and starts nothing. Throws RigError.
protocol::Welcome await_welcome(FrameLink& link);

// Repeats a hello until the probe answers it, checks the answer, and queues the start frame.
// Whatever an earlier connection left in the stream is dropped. Throws RigError.
protocol::Welcome shake_hands(FrameLink& link, const ProbeOptions& options);

}  // namespace kitrig::device
