#pragma once

#include <optional>
#include <string>

namespace kitrig::scenario {

// The person at the bench. No call may wait for longer than some 20 ms, since the probe must be
// read meanwhile. Each comes from the thread that runs the scenario.
class Operator {
public:
    virtual ~Operator() = default;

    // Something to do, whose effect the probe will see.
    virtual void tell(const std::string& instruction) = 0;

    // Called again and again with the same question, until it gives yes or no. Throws RigError if
    // nobody can answer.
    virtual std::optional<bool> ask(const std::string& question) = 0;
};

}  // namespace kitrig::scenario
