#include "host/campaign/grading/grade_report.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

namespace kitrig::grading {
namespace {

using Json = nlohmann::ordered_json;

constexpr int grade_format = 1;

// Rounded down, so that one escape never reads as 100 %.
std::string percent_text(std::size_t part, std::size_t whole) {
    if (whole == 0) {
        return "-";
    }
    return fmt::format(
        "{:.1f} %", std::floor(1000 * static_cast<double>(part) / static_cast<double>(whole)) / 10);
}

std::string naming_text(const Naming& naming) {
    return naming.tried == 0 ? "-" : fmt::format("{}/{}", naming.named, naming.tried);
}

std::string miss_list(const Grade& grade, const char* heading,
                      std::vector<Miss> ClassGrade::*misses) {
    std::string text;
    for (const ClassGrade& each : grade.classes) {
        for (const Miss& miss : each.*misses) {
            text += fmt::format("  {:<20}  {}\n", miss.fault_id, miss.why);
        }
    }
    return text.empty() ? "" : fmt::format("\n{}:\n{}", heading, text);
}

// Many faults share one reason, so it is given once.
std::string beyond_reach_text(const Grade& grade) {
    constexpr std::size_t line_width = 100;
    std::map<std::string, std::vector<std::string>> ids_by_reason;
    std::size_t faults = 0;
    for (const ClassGrade& each : grade.classes) {
        faults += each.faults;
        for (const Miss& miss : each.out_of_reach) {
            ids_by_reason[miss.why].push_back(miss.fault_id);
        }
    }
    std::string text =
        fmt::format("\nBeyond reach, and not counted in the share: {} of {} faults.\n",
                    grade.beyond_reach(), faults);
    for (const auto& [reason, ids] : ids_by_reason) {
        text += fmt::format("  {} in {}\n", ids.size(), reason);
        std::string line = "   ";
        for (const std::string& id : ids) {
            if (line.size() + id.size() >= line_width) {
                text += std::exchange(line, "   ") + "\n";
            }
            line += " " + id;
        }
        text += line + "\n";
    }
    return text;
}

Json misses_json(const std::vector<Miss>& misses) {
    Json list = Json::array();
    for (const Miss& miss : misses) {
        list.push_back({{"fault", miss.fault_id}, {"why", miss.why}});
    }
    return list;
}

Json naming_json(const Naming& naming) {
    return {{"tried", naming.tried}, {"named", naming.named}};
}

}  // namespace

std::string grade_text(const Grade& grade) {
    constexpr const char* row = "{:<13}{:>7}{:>10}{:>10}{:>9}{:>11}{:>11}{:>11}\n";
    std::string text = fmt::format(row, "class", "faults", "in reach", "detected", "share",
                                   "located", "top three", "dark");
    for (const ClassGrade& each : grade.classes) {
        text +=
            fmt::format(row, each.name, each.faults, each.within_reach(), each.detected,
                        percent_text(each.detected, each.within_reach()), naming_text(each.located),
                        naming_text(each.scanning), naming_text(each.dark));
    }
    text += miss_list(grade, "Escapes", &ClassGrade::escapes);
    text += beyond_reach_text(grade);
    text += miss_list(grade, "Detected, but not named", &ClassGrade::misnamed);
    text += fmt::format(
        "\nDetection stands for {:.0f} s of board time. It took {:.1f} s on {} thread{}: {:.0f} "
        "times "
        "faster, or {:.0f} for each second of CPU time.\n",
        grade.board_seconds, grade.wall_seconds, grade.threads, grade.threads == 1 ? "" : "s",
        grade.board_seconds / grade.wall_seconds, grade.board_seconds / grade.cpu_seconds);
    if (grade.diagnosed_board_seconds > 0) {
        text += fmt::format(
            "Diagnosis took {:.1f} % of validate's board time, and at worst {:.1f} %.\n",
            100 * grade.diagnosis_cpu_seconds / grade.diagnosed_board_seconds,
            100 * grade.worst_diagnosis_share);
    }
    return text + "All boards were virtual.\n";
}

std::string grade_json(const Grade& grade, const std::vector<Fact>& facts) {
    Json json{{"format", grade_format},
              {"verdict", grade.meets_targets() ? "pass" : "fail"},
              {"virtual", true}};
    for (const Fact& fact : facts) {
        json[fact.label] = fact.value;
    }
    json.update({{"beyond_reach", grade.beyond_reach()},
                 {"board_seconds", grade.board_seconds},
                 {"wall_seconds", grade.wall_seconds},
                 {"cpu_seconds", grade.cpu_seconds},
                 {"threads", grade.threads},
                 {"diagnosed_board_seconds", grade.diagnosed_board_seconds},
                 {"diagnosis_cpu_seconds", grade.diagnosis_cpu_seconds},
                 {"suspects", Json::array()},
                 {"classes", Json::array()}});
    for (const ClassGrade& each : grade.classes) {
        json["classes"].push_back({{"name", each.name},
                                   {"faults", each.faults},
                                   {"within_reach", each.within_reach()},
                                   {"detected", each.detected},
                                   {"escapes", misses_json(each.escapes)},
                                   {"out_of_reach", misses_json(each.out_of_reach)},
                                   {"located", naming_json(each.located)},
                                   {"top_three", naming_json(each.scanning)},
                                   {"dark", naming_json(each.dark)},
                                   {"misnamed", misses_json(each.misnamed)}});
    }
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace kitrig::grading
