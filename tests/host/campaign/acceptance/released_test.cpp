#include <SQLiteCpp/Database.h>
#include <doctest/doctest.h>

#include "tests/support/contains.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

TEST_CASE_FIXTURE(Workplace,
                  "a database of schema 1 is read whole, and a plan of format 1 adds to it") {
    SQLite::Database(path("old.db"), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE)
        .exec(file_content("tests/released/results.sql"));
    const std::string history =
        "serial,verdict,virtual,time_utc,cause,suspects,operator,station,probe,board,plan,"
        "plan_sha256,setup_sha256,rom_sha256,firmware_version,host_version,batch,result,format,"
        "clock (Hz)\n"
        "K1,pass,no,2026-03-02 09:01:00,,,Amel,lab-2,1A2B,enp6809,incoming,a1,b1,c1,0.1.0,0.1.0,"
        "1,1,1,2000125.5\n"
        "K2,error,no,2026-03-02 09:02:00,rig: the probe was unplugged,,Amel,lab-2,3C4D,enp6809,"
        "incoming,a1,b1,c1,,0.1.0,1,2,1,\n"
        "K2,fail,no,2026-03-03 08:01:00,\"RAM: E123 reads 10, not 00\",ram:E123.4=1,Rémi,lab-2,"
        "3C4D,enp6809,incoming,a1,b1,c1,0.1.0,0.1.0,1,3,1,1999000\n";
    const std::string show = "kitrig history --db old.db --csv - | tr -d '\\r'";
    CHECK(run(show).out == history);

    write("plan.yaml", file_content("tests/released/plan.yaml"));
    const Outcome outcome =
        run("kitrig accept plan.yaml --db old.db --probe virtual-fast --serial K3");
    INFO(outcome.out, outcome.err);
    CHECK(outcome.status == 0);
    CHECK(run(show).out == Containing{history + "K3,pass,yes,"});
}

}  // namespace
}  // namespace kitrig::test
