#pragma once

#include <memory>
#include <optional>
#include <string>

#include "host/checks/scenario/operator.hpp"

namespace kitrig::acceptance {

// The person at the station. Any thread may call it.
class Console {
public:
    virtual ~Console() = default;

    virtual void say(const std::string& line) = 0;
    virtual void show_progress(const std::string& what, double fraction) = 0;

    // False if nobody is there to answer.
    virtual bool can_ask() const = 0;
    // The line that is typed or scanned from now on; nothing once the input has ended.
    virtual std::optional<std::string> ask(const std::string& question) = 0;
    // The same person for the scenarios of one board, which `label` names.
    virtual std::unique_ptr<scenario::Operator> operator_for(const std::string& label) = 0;

    // True once the person wants the run to end.
    virtual bool wants_to_stop() const = 0;
};

}  // namespace kitrig::acceptance
