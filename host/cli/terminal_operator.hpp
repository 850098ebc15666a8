#pragma once

#include "host/checks/scenario/operator.hpp"

namespace kitrig::cli {

// Speaks on standard error, and takes y or n from standard input, a line an answer.
class TerminalOperator : public scenario::Operator {
public:
    void tell(const std::string& instruction) override;
    std::optional<bool> ask(const std::string& question) override;

private:
    std::optional<std::string> next_line();

    std::optional<std::string> open_question_;
    std::string typed_;
};

}  // namespace kitrig::cli
