#pragma once

#include <map>
#include <string>

#include "host/diagnosis/validation_snapshots.hpp"
#include "host/io/images/reference_files.hpp"

namespace kitrig::test {

// Of a built-in board with its own monitor. It is prepared once.
inline const validation::ValidationPlan& plan_of(const std::string& board) {
    static std::map<std::string, validation::ValidationPlan> plans;
    return plans.try_emplace(board, images::load_reference(board)).first->second;
}

inline const diagnosis::ValidationSnapshots& snapshots_of(const std::string& board) {
    static std::map<std::string, diagnosis::ValidationSnapshots> prepared;
    return prepared.try_emplace(board, plan_of(board), 7).first->second;
}

}  // namespace kitrig::test
