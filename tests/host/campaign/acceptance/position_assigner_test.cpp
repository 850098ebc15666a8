#include "host/campaign/acceptance/position_assigner.hpp"

#include <doctest/doctest.h>

#include <deque>

#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"

namespace kitrig::test {
namespace {

struct ScriptedConsole : acceptance::Console {
    void say(const std::string& line) override { said += line + "\n"; }
    void show_progress(const std::string&, double) override {}
    bool can_ask() const override { return !answers.empty(); }
    std::unique_ptr<scenario::Operator> operator_for(const std::string&) override {
        return nullptr;
    }
    bool wants_to_stop() const override { return false; }

    std::optional<std::string> ask(const std::string&) override {
        if (answers.empty()) {
            return std::nullopt;
        }
        std::string answer = answers.front();
        answers.pop_front();
        return answer;
    }

    std::deque<std::string> answers;
    std::string said;
};

struct Lab {
    Lab(const std::vector<std::string>& boards, std::deque<std::string> answers) {
        for (const std::string& board : boards) {
            roster.add_typed(board, "list");
        }
        console.answers = std::move(answers);
    }

    // Every board gets a verdict in its round.
    std::string rounds(const std::vector<std::string>& judged_before = {}) {
        acceptance::PositionAssigner assigner(positions, roster, console, false);
        for (const std::string& serial : judged_before) {
            assigner.mark_judged(serial);
        }
        std::string text;
        for (auto round = assigner.next_round(); !round.empty(); round = assigner.next_round()) {
            for (const acceptance::Assignment& assignment : round) {
                text += assignment.serial + "@" + assignment.position->name + " ";
                assigner.mark_judged(assignment.serial);
            }
            text += "| ";
        }
        return text;
    }

    std::vector<acceptance::TestPosition> positions{{"P1", "/dev/ttyACM1"}, {"P2", "/dev/ttyACM0"}};
    acceptance::Roster roster;
    ScriptedConsole console;
};

}  // namespace

TEST_CASE("one named board a probe needs no question") {
    CHECK(Lab({"A@usb:p2", "B@/dev/ttyACM1"}, {}).rounds() == "A@P2 B@P1 | ");
    CHECK(Lab({"A@P2", "B@P1"}, {}).rounds({"a"}) == "B@P1 | ");
}

TEST_CASE("the order of a list never says where a board is") {
    CHECK(input_error([] { Lab({"A", "B"}, {}).rounds(); }) == Containing{"any of the probes"});
    CHECK(input_error([] { Lab({"A@P1", "B@P1"}, {}).rounds(); }) == Containing{"must be swapped"});
    CHECK(input_error([] { Lab({"A@P3"}, {}).rounds(); }) == Containing{"not in this run"});
    CHECK(Lab({"A", "B", "C"}, {"c", " A ", "", "B"}).rounds() == "C@P1 A@P2 | B@P2 | ");
}

TEST_CASE("after a resume, the last board of a probe is not taken to be there already") {
    CHECK(input_error([] {
              Lab({"A@P1", "B@P1"}, {}).rounds({"A"});
          }) == Containing{"must be swapped"});
}

TEST_CASE("a doubtful scan is asked for again") {
    Lab lab({"BOARD1", "BOARD2", "BOARD3@P2"},
            {"BOARD11", "BOARD3", "BOARD1", "board1", "BOARD3", "BOARD1", "BOARD2", ""});
    CHECK(lab.rounds() == "BOARD1@P1 BOARD3@P2 | BOARD2@P1 | ");
    CHECK(lab.console.said == Containing{"not on the roster (did you mean BOARD1?)"});
    CHECK(lab.console.said == Containing{"puts BOARD3 on probe P2"});
    CHECK(lab.console.said == Containing{"board1 is on probe P1"});
    CHECK(lab.console.said == Containing{"BOARD1 already has a verdict"});
}

TEST_CASE("without a roster any serial is taken, and a repeat needs a second scan") {
    CHECK(Lab({}, {"X", "Y", "X", "X", "", "", "", "Z"}).rounds() == "X@P1 Y@P2 | X@P1 | ");
}

}  // namespace kitrig::test
