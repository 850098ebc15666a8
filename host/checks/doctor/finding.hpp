#pragma once

#include <string>

namespace kitrig {

// One line of doctor's output.
struct DoctorFinding {
    enum class Grade { ok, note, problem };

    Grade grade = Grade::ok;
    std::string subject;
    std::string text;
};

}  // namespace kitrig
