#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "host/base/text_file.hpp"

namespace kitrig::test {

using Row = std::vector<std::string>;

// The rows of a tab-separated file, without comments and the header.
inline std::vector<Row> read_table(const std::string& path) {
    std::vector<Row> rows;
    std::istringstream lines(read_text_file(path));
    for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with('#')) {
            std::istringstream cells(line);
            rows.emplace_back();
            for (std::string cell; std::getline(cells, cell, '\t');) {
                rows.back().push_back(cell);
            }
        }
    }
    rows.erase(rows.begin());
    return rows;
}

}  // namespace kitrig::test
