#pragma once

namespace kitrig {

// What one of a probe's two device files saw in one step of the simulation.
struct Traffic {
    bool is_open = false;
    bool has_unread = false;  // the client has yet to fetch something
    bool is_full = false;     // and until it does, nothing more can be taken from the probe
    bool has_written = false;
};

}  // namespace kitrig
