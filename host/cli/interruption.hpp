#pragma once

#include <memory>

#include "host/model/probe.hpp"

namespace kitrig::cli {

// From now on Ctrl-C, SIGTERM and SIGHUP only ask the run to end, and a closed pipe does not end
// it, so that the contacts are opened and the reports written.
void catch_interruptions();

// Throws RigError once such a signal has come.
void throw_if_interrupted();

// The same probe, whose every operation starts with throw_if_interrupted(). Its reads use up
// `time_left`, if given, and at the end of that it acts as if it were unplugged.
std::unique_ptr<Probe> make_interruptible(std::unique_ptr<Probe> probe,
                                          std::shared_ptr<Time> time_left);

}  // namespace kitrig::cli
