#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kitrig::inline base {

struct CsvRow {
    long line = 0;                   // where the row starts
    std::vector<std::string> cells;  // without the blanks around them
};

// Reads what read_text_file() gives for a table that a spreadsheet saved, with commas, semicolons
// or tabs. Rows with no text are left out. Throws InputError; `file` names the text.
std::vector<CsvRow> parse_csv(std::string_view text, const std::string& file);

// One row, with its line end. A cell that a spreadsheet would run as a formula gets a leading
// apostrophe.
std::string csv_line(const std::vector<std::string>& cells);

}  // namespace kitrig::inline base
