#pragma once

#include <functional>
#include <string>
#include <vector>

#include "host/checks/validation/validation_plan.hpp"
#include "host/diagnosis/catalogue.hpp"

namespace kitrig::grading {

// A fault that was not caught, or not named.
struct Miss {
    std::string fault_id;
    std::string why;
};

// How well the faults of one kind were named.
struct Naming {
    std::size_t tried = 0;
    std::size_t named = 0;
};

struct ClassGrade {
    std::string name;
    std::size_t faults = 0;
    std::size_t detected = 0;   // with the verdict fail, and of the faults within reach
    std::vector<Miss> escapes;  // with the verdict pass or error
    std::vector<Miss> out_of_reach;
    Naming located;   // memory faults with the link working: address and bit come first
    Naming scanning;  // other faults with the display scanning: among the first three
    Naming dark;      // the rest: listed at all
    std::vector<Miss> misnamed;

    std::size_t within_reach() const { return faults - out_of_reach.size(); }
};

struct Grade {
    std::vector<ClassGrade> classes;
    unsigned threads = 1;
    // Of detection. A fault's board time ends at its verdict.
    double board_seconds = 0;
    double wall_seconds = 0;
    double cpu_seconds = 0;
    // Of diagnosis, against the board time of the whole runs that it followed.
    double diagnosed_board_seconds = 0;
    double diagnosis_cpu_seconds = 0;
    double worst_diagnosis_share = 0;

    std::size_t beyond_reach() const;
    // Every PROM bit and stuck RAM bit was caught, and 99 % of each other class.
    bool meets_targets() const;
};

struct GradeOptions {
    std::uint64_t seed = 1;     // of the virtual board, and of the faults that are diagnosed
    std::size_t diagnosed = 0;  // of each class
    unsigned threads = 1;
    bool is_rough = false;  // whether the virtual bench has a real bench's flaws
    // Called from one thread at a time. It may throw to end the work.
    std::function<void(std::string_view what, double fraction)> on_progress;
};

// Runs validate on a virtual board with each fault. Throws RigError if a healthy one does not pass.
Grade grade_faults(const validation::ValidationPlan& plan, const diagnosis::Catalogue& catalogue,
                   const GradeOptions& options);

}  // namespace kitrig::grading
