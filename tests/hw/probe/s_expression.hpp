#pragma once

#include <iomanip>
#include <istream>
#include <string>
#include <vector>

namespace kitrig::test {

// One list of a KiCad file, such as (at 10 20 90).
struct SExpression {
    std::vector<std::string> words;
    std::vector<SExpression> lists;

    std::vector<const SExpression*> all(const std::string& head) const {
        std::vector<const SExpression*> found;
        for (const SExpression& list : lists) {
            if (list.words.at(0) == head) {
                found.push_back(&list);
            }
        }
        return found;
    }

    const SExpression& operator[](const std::string& head) const { return *all(head).at(0); }
    const std::string& text() const { return words.at(1); }
};

inline SExpression read_s_expression(std::istream& in) {
    std::vector<SExpression> open(1);
    for (char next = 0; in >> next;) {
        if (next == '(') {
            open.emplace_back();
        } else if (next == ')') {
            SExpression closed = std::move(open.back());
            open.pop_back();
            open.at(open.size() - 1).lists.push_back(std::move(closed));
        } else if (next == '"') {
            in.unget() >> std::quoted(open.back().words.emplace_back());
        } else {
            std::string& word = open.back().words.emplace_back(1, next);
            while (in.peek() > ' ' && in.peek() != ')') {
                word += static_cast<char>(in.get());
            }
        }
    }
    return open.front().lists.at(0);
}

}  // namespace kitrig::test
