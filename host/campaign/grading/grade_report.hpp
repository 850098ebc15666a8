#pragma once

#include <string>

#include "host/campaign/grading/grade.hpp"

namespace kitrig::grading {

std::string grade_text(const Grade& grade);

// The facts say what was graded.
std::string grade_json(const Grade& grade, const std::vector<Fact>& facts);

}  // namespace kitrig::grading
