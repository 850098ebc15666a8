#pragma once

#include <string>

namespace kitrig::doctor {

// One line of doctor's output.
struct DoctorFinding {
    enum class Grade { ok, note, problem };

    Grade grade = Grade::ok;
    std::string subject;
    std::string text;
};

}  // namespace kitrig::doctor
