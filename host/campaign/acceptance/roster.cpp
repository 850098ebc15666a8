#include "host/campaign/acceptance/roster.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <optional>

#include "host/base/csv.hpp"
#include "host/base/errors.hpp"
#include "host/base/text.hpp"
#include "host/base/words.hpp"
#include "host/io/reports/wording.hpp"

namespace kitrig::acceptance {
namespace {

constexpr std::size_t longest_serial = 64;
constexpr std::size_t most_roster_bytes = std::size_t{4} << 20;

using Headings = std::vector<std::string>;
const Headings serial_headings{"serial",       "serials", "serial number", "serial no", "serial nr",
                               "board serial", "S/N"};
const Headings probe_headings{"probe", "probe serial"};

std::string heading_key(std::string_view heading) {
    std::string key = to_upper(heading);
    std::erase_if(key, [](char each) {
        return std::string_view(" _-./#:*\n\xC2\xA0").find(each) != std::string_view::npos;
    });
    return key;
}

std::optional<std::size_t> find_column(const CsvRow& row, const Headings& headings,
                                       const std::string& file) {
    std::optional<std::size_t> found;
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
        const std::string key = heading_key(row.cells[column]);
        if (std::ranges::none_of(headings,
                                 [&](const auto& each) { return heading_key(each) == key; })) {
            continue;
        }
        if (found) {
            throw InputError(file, row.line,
                             fmt::format("columns {} and {} both give the {}; keep one", *found + 1,
                                         column + 1, headings.front()));
        }
        found = column;
    }
    return found;
}

// Spreadsheets are made to keep leading zeros with ="0012" or '0012.
std::string cell_text(const CsvRow& row, std::size_t column) {
    const std::string cell = column < row.cells.size() ? row.cells[column] : "";
    if (cell.size() >= 3 && cell.starts_with("=\"") && cell.ends_with('"')) {
        return cell.substr(2, cell.size() - 3);
    }
    return cell.starts_with('\'') ? cell.substr(1) : cell;
}

std::size_t used_width(const CsvRow& row) {
    const auto is_empty = [](const std::string& cell) { return cell.empty(); };
    return row.cells.rend() - std::find_if_not(row.cells.rbegin(), row.cells.rend(), is_empty);
}

// Unlike a title or a heading, it is one word with a digit.
bool is_bare_serial(const CsvRow& row) {
    const std::string& cell = row.cells.front();
    return used_width(row) == 1 && cell.find(' ') == std::string::npos &&
           cell.find_first_of("0123456789") != std::string::npos;
}

[[noreturn]] void refuse_headless(const std::vector<CsvRow>& rows, const std::string& file) {
    for (const CsvRow& row : rows) {
        for (const std::string& cell : row.cells) {
            if (const std::string hint = did_you_mean(cell, serial_headings); !hint.empty()) {
                throw InputError(file, row.line, "unknown column " + in_quotes(cell) + hint);
            }
        }
    }
    throw InputError(file, rows.front().line,
                     "no column is headed \"serial\"; write that above the boards' serials");
}

void warn_of_misspelt_probe(const CsvRow& header, const std::string& file) {
    for (const std::string& cell : header.cells) {
        if (nearest_word(cell, probe_headings) == probe_headings.front()) {
            spdlog::warn("{}:{}: the column {} is ignored (did you mean probe?)", file, header.line,
                         in_quotes(cell));
        }
    }
}

bool is_rounded_number(std::string serial) {
    std::ranges::replace(serial, ',', '.');
    double number = 0;
    const char* end = serial.data() + serial.size();
    return to_upper(serial).find("E+") != std::string::npos &&
           std::from_chars(serial.data(), end, number).ptr == end;
}

}  // namespace

std::string serial_problem(const std::string& serial) {
    if (serial.empty()) {
        return "the serial is missing";
    }
    if (serial.size() > longest_serial) {
        return fmt::format("the serial {} is longer than {} bytes", in_quotes(serial),
                           longest_serial);
    }
    if (reports::visible_text(serial) != serial ||
        serial.find_first_of("\t\n") != std::string::npos) {
        return "the serial " + in_quotes(reports::visible_text(serial)) +
               " holds a control character, or is not UTF-8";
    }
    if (std::ranges::all_of(serial, [](unsigned char each) { return std::ispunct(each) != 0; })) {
        return in_quotes(serial) + " is not a serial: it has no letter or digit";
    }
    if (is_rounded_number(serial)) {
        return in_quotes(serial) +
               " is a serial that a spreadsheet has rounded; format the column as text";
    }
    return "";
}

void Roster::add(RosterEntry entry) {
    if (const std::string problem = serial_problem(entry.serial); !problem.empty()) {
        throw InputError(entry.place, problem);
    }
    if (const RosterEntry* first = find(entry.serial)) {
        throw InputError(entry.place, "the serial " + in_quotes(entry.serial) +
                                          " was already given, at " + first->place);
    }
    if (entries_.size() == most_boards) {
        throw InputError(entry.place, fmt::format("a run takes at most {} boards", most_boards));
    }
    upper_serials_.push_back(to_upper(entry.serial));
    entries_.push_back(std::move(entry));
}

void Roster::add_typed(std::string_view text, const std::string& place) {
    const std::size_t at = text.rfind('@');
    const std::string_view probe = at == std::string_view::npos ? "" : text.substr(at + 1);
    add({std::string(trim(text.substr(0, at))), std::string(trim(probe)), place});
}

void Roster::add_table(std::string_view text, const std::string& file) {
    if (text.size() > most_roster_bytes) {
        throw InputError(file, "larger than 4 MiB, the limit for a roster");
    }
    std::vector<CsvRow> rows = parse_csv(text, file);
    std::erase_if(rows, [](const CsvRow& row) { return row.cells.front().starts_with("# "); });
    const auto header = std::ranges::find_if(rows, [&](const CsvRow& row) {
        return find_column(row, serial_headings, file).has_value();
    });
    const bool has_header = header != rows.end();
    if (!has_header && !std::ranges::all_of(rows, is_bare_serial)) {
        refuse_headless(rows, file);
    }
    const CsvRow headings = has_header ? *header : CsvRow{0, {"serial"}};
    const std::size_t serial_column = find_column(headings, serial_headings, file).value_or(0);
    const auto probe_column = find_column(headings, probe_headings, file);
    if (!probe_column) {
        warn_of_misspelt_probe(headings, file);
    }
    const std::size_t count_before = entries_.size();
    for (const CsvRow& row : rows) {
        if (row.line <= headings.line || row.cells == headings.cells) {
            continue;
        }
        if (used_width(row) > headings.cells.size()) {
            throw InputError(file, row.line,
                             "this row has more cells than the headings; put quotation marks "
                             "around a text that holds the separator");
        }
        add({cell_text(row, serial_column), probe_column ? cell_text(row, *probe_column) : "",
             fmt::format("{}:{}", file, row.line)});
    }
    if (entries_.size() == count_before) {
        throw InputError(file, "lists no board");
    }
}

const RosterEntry* Roster::find(const std::string& serial) const {
    const auto found = std::ranges::find(upper_serials_, to_upper(serial));
    return found != upper_serials_.end() ? &entries_[found - upper_serials_.begin()] : nullptr;
}

std::string Roster::suggestion_for(const std::string& serial) const {
    std::vector<std::string> serials;
    serials.reserve(entries_.size());
    for (const RosterEntry& entry : entries_) {
        serials.push_back(entry.serial);
    }
    return did_you_mean(serial, serials);
}

}  // namespace kitrig::acceptance
