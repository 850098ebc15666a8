#include <SQLiteCpp/Database.h>
#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "host/campaign/acceptance/history.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig::test {
namespace {

constexpr auto create = acceptance::ResultStore::Mode::create_if_missing;
constexpr auto existing = acceptance::ResultStore::Mode::existing;
const acceptance::RunRecord usual_run{"op",        "s1",      "plan",    "plan-sum",
                                      "setup-sum", "enp6809", "rom-sum", "1.0"};

acceptance::BoardResult result_of(const std::string& serial, Verdict verdict,
                                  bool is_virtual = false) {
    acceptance::BoardResult result{serial, "2.0"};
    result.report.is_virtual = is_virtual;
    result.report.checks = {{"scan", verdict, "why", {}, {{"clock", 2e6, "Hz", {1e6}}}}};
    return result;
}

[[noreturn]] void store_until_killed(const std::string& path, int receipts) {
    try {
        acceptance::ResultStore store(path, create);
        const std::int64_t run = store.begin_run(usual_run);
        do {
            store.add(run, result_of("A", Verdict::pass));
        } while (write(receipts, "+", 1) == 1);
    } catch (const InputError&) {
        _exit(2);
    }
    _exit(1);
}

}  // namespace

TEST_CASE("a kill in the middle of a write leaves every earlier result whole") {
    const ScratchFolder folder;
    const std::string path = folder.path("r.db");
    std::size_t promised = 0;
    for (int round = 0; round < 12; ++round) {
        std::array<int, 2> ends{};
        REQUIRE(pipe(ends.data()) == 0);
        const pid_t writer = fork();
        REQUIRE(writer >= 0);
        if (writer == 0) {
            store_until_killed(path, ends[1]);
        }
        close(ends[1]);
        char receipt = 0;
        REQUIRE(read(ends[0], &receipt, 1) == 1);
        usleep(170 * round);
        kill(writer, SIGKILL);
        int status = 0;
        waitpid(writer, &status, 0);
        REQUIRE(WIFSIGNALED(status));
        do {
            ++promised;
        } while (read(ends[0], &receipt, 1) == 1);
        close(ends[0]);

        const auto results = acceptance::ResultStore(path, existing).results();
        REQUIRE(results.size() >= promised);
        CHECK(results.back().measurements.size() == 1);
        promised = results.size();
    }
    CHECK(SQLite::Database(path, SQLite::OPEN_READWRITE)
              .execAndGet("PRAGMA integrity_check")
              .getString() == "ok");
}

TEST_CASE("a measurement comes back with every digit, and with no limit that it did not have") {
    const ScratchFolder folder;
    acceptance::ResultStore store(folder.path("r.db"), create);
    acceptance::BoardResult result = result_of("A", Verdict::pass);
    result.report.checks.at(0).measurements = {{"clock", 2e6 / 3, "Hz", {0}}};
    store.add(store.begin_run(usual_run), result);
    const Measurement stored = store.results().at(0).measurements.at(0);
    CHECK(stored.value == 2e6 / 3);
    CHECK(stored.limits.low == 0);
    CHECK_FALSE(stored.limits.high);
}

TEST_CASE("a file that is not our database is refused and left as it is") {
    const ScratchFolder folder;
    const auto refusal = [&](const std::string& name) {
        const std::string before = file_content(folder.path(name));
        std::string message =
            input_error([&] { acceptance::ResultStore(folder.path(name), create); });
        CHECK(file_content(folder.path(name)) == before);
        return message;
    };
    acceptance::ResultStore(folder.path("newer.db"), create).begin_run(usual_run);
    SQLite::Database(folder.path("newer.db"), SQLite::OPEN_READWRITE)
        .exec("PRAGMA user_version = 2");
    CHECK(refusal("newer.db") == Containing{"schema 2 needs a newer kitrig"});
    SQLite::Database(folder.path("other.db"), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE)
        .exec("CREATE TABLE runs (x)");
    CHECK(refusal("other.db") == Containing{"another program"});
    folder.write("roster.csv", "serial\nA1\n");
    CHECK(refusal("roster.csv") == Containing{"not a database"});
    CHECK(input_error([&] { acceptance::ResultStore(folder.path("none.db"), existing); }) ==
          Containing{"no such database"});
}

TEST_CASE("only the same plan and PROM, station and kind of board resume a batch") {
    const ScratchFolder folder;
    acceptance::ResultStore store(folder.path("r.db"), create);
    store.begin_run(usual_run);
    const std::int64_t batch = store.begin_run(usual_run);
    store.begin_run(usual_run, batch);
    const auto changed = [](std::string acceptance::RunRecord::*field) {
        acceptance::RunRecord run = usual_run;
        run.*field = "other";
        return run;
    };
    const auto refusal = [&](std::string acceptance::RunRecord::*field) {
        return input_error([&] { store.batch_to_resume(changed(field)); });
    };
    CHECK(store.batch_to_resume(changed(&acceptance::RunRecord::operator_name)) == batch);
    CHECK_FALSE(store.batch_to_resume(changed(&acceptance::RunRecord::station)));
    CHECK(refusal(&acceptance::RunRecord::rom_sha256) == Containing{"the PROM has changed"});
    CHECK(refusal(&acceptance::RunRecord::plan_sha256) == Containing{"the plan has changed"});
    CHECK(refusal(&acceptance::RunRecord::setup_sha256) == Containing{"a scenario has changed"});
    acceptance::RunRecord on_virtual_boards = usual_run;
    on_virtual_boards.is_virtual = true;
    CHECK_FALSE(store.batch_to_resume(on_virtual_boards));
}

TEST_CASE("the yield counts a board once, and keeps virtual boards and errors out") {
    const ScratchFolder folder;
    acceptance::ResultStore store(folder.path("r.db"), create);
    const std::int64_t run = store.begin_run(usual_run);
    const std::string odd = "=A'); DROP TABLE results;--";
    for (const acceptance::BoardResult& result :
         {result_of("repaired", Verdict::fail), result_of("REPAIRED", Verdict::pass),
          result_of(odd, Verdict::pass), result_of(odd, Verdict::error),
          result_of("bad", Verdict::fail), result_of("bad", Verdict::pass, true),
          result_of("lost", Verdict::error)}) {
        store.add(run, result);
    }
    const std::vector<acceptance::Yield> yields = acceptance::yields_of(store.results());
    REQUIRE(yields.size() == 2);
    CHECK(acceptance::yield_text(yields[0]) ==
          "Yield of real boards, plan: 2 of 3 (66.7 %) pass; at the first try 1 of 3 (33.3 %); 1 "
          "more without a verdict");
    CHECK(acceptance::yield_text(yields[1]) == Containing{"virtual boards, plan: 1 of 1"});
    CHECK(store.results({.serial = "Repaired"}).size() == 2);
    CHECK(store.results({.is_virtual = false}).size() == 6);
    CHECK(store.results({.since = "9999-01-01"}).empty());
    const std::string csv = acceptance::history_csv(store.results({.serial = odd}));
    CHECK(csv == Containing{"\r\n\"'" + odd + "\",pass,no,"});
    CHECK(csv == Containing{",clock (Hz)\r\n"});
    CHECK(csv == Containing{",2000000\r\n"});
}

}  // namespace kitrig::test
