#include "host/base/csv.hpp"

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/base/text.hpp"

namespace kitrig::inline base {
namespace {

std::size_t count_rows_with(char separator, std::string_view text) {
    std::size_t rows = 0;
    bool is_quoted = false;
    bool is_counted = false;
    for (const char character : text) {
        if (character == '"') {
            is_quoted = !is_quoted;
        } else if (!is_quoted && character == '\n') {
            is_counted = false;
        } else if (!is_quoted && character == separator && !is_counted) {
            is_counted = true;
            ++rows;
        }
    }
    return rows;
}

// The comma loses a tie, since a table with semicolons can have a decimal comma in every row.
char likeliest_separator(std::string_view text) {
    char best = ',';
    std::size_t most_rows = 0;
    for (const char separator : {'\t', ';', ','}) {
        if (const std::size_t rows = count_rows_with(separator, text); rows > most_rows) {
            best = separator;
            most_rows = rows;
        }
    }
    return best;
}

class CsvParser {
public:
    CsvParser(std::string_view text, const std::string& file) : rest_(text), file_(file) {
        // Excel's way to name the separator.
        if (text.starts_with("sep=") && text.size() > 5 && text[5] == '\n') {
            separator_ = text[4];
            rest_.remove_prefix(6);
            ++line_;
        } else {
            separator_ = likeliest_separator(text);
        }
    }

    bool is_done() const { return rest_.empty(); }

    CsvRow next_row() {
        CsvRow row{line_};
        do {
            row.cells.emplace_back(trim(next_cell()));
        } while (take(separator_));
        take('\n');
        ++line_;
        return row;
    }

private:
    bool take(char character) {
        const bool is_next = rest_.starts_with(character);
        rest_.remove_prefix(is_next ? 1 : 0);
        return is_next;
    }

    std::string next_cell() {
        while (take(' ')) {
        }
        std::string cell = take('"') ? quoted_part() : "";
        while (!rest_.empty() && rest_.front() != separator_ && rest_.front() != '\n') {
            cell += rest_.front();
            rest_.remove_prefix(1);
        }
        return cell;
    }

    std::string quoted_part() {
        std::string cell;
        for (;;) {
            const std::size_t quote = rest_.find('"');
            if (quote == std::string_view::npos) {
                throw InputError(file_, line_, "a quotation mark is opened here and never closed");
            }
            cell += rest_.substr(0, quote);
            rest_.remove_prefix(quote + 1);
            if (!take('"')) {
                line_ += std::count(cell.begin(), cell.end(), '\n');
                return cell;
            }
            cell += '"';
        }
    }

    std::string_view rest_;
    const std::string& file_;
    char separator_ = ',';
    long line_ = 1;
};

bool looks_like_formula(std::string_view cell) {
    cell = trim(cell);
    const bool is_negative_number =
        cell.starts_with('-') && cell.find_first_not_of("0123456789.", 1) == std::string_view::npos;
    return cell.find_first_of("=+-@") == 0 && !is_negative_number;
}

std::string csv_cell(const std::string& text) {
    std::string cell = looks_like_formula(text) ? "'" + text : text;
    // Semicolons and tabs too: a spreadsheet may split there, and find a formula behind one.
    if (cell.find_first_of(",;\t\"\r\n") == std::string::npos) {
        return cell;
    }
    std::string enclosed = "\"";
    for (const char character : cell) {
        enclosed.append(character == '"' ? 2 : 1, character);
    }
    return enclosed + '"';
}

}  // namespace

std::vector<CsvRow> parse_csv(std::string_view text, const std::string& file) {
    if (text.find('\0') != std::string_view::npos) {
        throw InputError(file, "is not a text file; save the table as CSV");
    }
    std::vector<CsvRow> rows;
    for (CsvParser parser(text, file); !parser.is_done();) {
        CsvRow row = parser.next_row();
        if (std::ranges::any_of(row.cells, [](const std::string& cell) { return !cell.empty(); })) {
            rows.push_back(std::move(row));
        }
    }
    return rows;
}

std::string csv_line(const std::vector<std::string>& cells) {
    std::string line;
    for (const std::string& cell : cells) {
        line += (&cell == cells.data() ? "" : ",") + csv_cell(cell);
    }
    return line + "\r\n";
}

}  // namespace kitrig::inline base
