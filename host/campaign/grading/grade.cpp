#include "host/campaign/grading/grade.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <ctime>
#include <future>
#include <mutex>

#include "host/base/errors.hpp"
#include "host/campaign/grading/selection.hpp"
#include "host/checks/validation/reach.hpp"
#include "host/diagnosis/diagnosis.hpp"
#include "host/diagnosis/validation_snapshots.hpp"
#include "host/model/slots.hpp"

namespace kitrig::grading {
namespace {

constexpr std::size_t leading_suspects = 3;

double seconds_on(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

struct GradedFault {
    const emu::Fault* fault;
    ClassGrade* grade;

    Verdict verdict = Verdict::error;
    std::string error;
    double board_seconds = 0;

    Naming ClassGrade::*naming = nullptr;
    bool is_named = false;
    std::vector<std::string> suspects;
    double whole_board_seconds = 0;
    double diagnosis_seconds = 0;
};

template <typename Faults, typename Work>
void on_all_threads(Faults& faults, const char* what, const GradeOptions& options, Work work) {
    std::atomic<std::size_t> next = 0;
    std::mutex progress;
    const auto take_faults = [&] {
        try {
            for (std::size_t index = next++; index < faults.size(); index = next++) {
                if (options.on_progress) {
                    const std::lock_guard lock(progress);
                    options.on_progress(
                        what, static_cast<double>(index) / static_cast<double>(faults.size()));
                }
                work(faults[index]);
            }
        } catch (...) {
            next = faults.size();
            throw;
        }
    };
    std::vector<std::future<void>> workers(options.threads);
    std::ranges::generate(workers, [&] { return std::async(std::launch::async, take_faults); });
    for (std::future<void>& worker : workers) {
        worker.get();
    }
}

void detect(const diagnosis::ValidationSnapshots& snapshots, GradedFault& graded) {
    const auto run = snapshots.from_first_effect(*graded.fault);
    run->validation.stop_at_first_failure();
    graded.verdict = run->finish();
    graded.board_seconds = to_seconds(run->validation.now());
    if (graded.verdict == Verdict::error) {
        graded.error = run->validation.checks().back().detail;
    }
}

// Whether three digits or more take turns after the first RESET.
bool is_scanning(const std::vector<Sample>& samples, const Profile& profile) {
    constexpr int least_slots = 12;
    SlotStream stream(profile);
    int presses = 0;
    int slots = 0;
    unsigned digits = 0;
    Sample last;
    for (const Sample& sample : samples) {
        presses += sample.contacts != 0 && last.contacts == 0 ? 1 : 0;
        if (const auto slot = stream.feed(sample); presses == 1 && slot && slot->is_new) {
            digits |= digits_of(slot->lines);
            ++slots;
        }
        last = sample;
    }
    return slots >= least_slots && std::popcount(digits) >= 3;
}

// As a user would get it: from a whole run that starts at power-on.
void name(const diagnosis::ValidationSnapshots& snapshots, GradedFault& graded) {
    const Profile& profile = *snapshots.plan().reference.profile;
    diagnosis::Evidence evidence;
    const auto run =
        snapshots.from_power_on(*graded.fault, evidence.listen({}, snapshots.probe_info()));
    run->finish();
    evidence.observations = run->validation.observations();
    graded.whole_board_seconds = to_seconds(run->validation.now());

    const double start = seconds_on(CLOCK_THREAD_CPUTIME_ID);
    for (const Suspect& suspect :
         diagnosis::diagnose(snapshots.plan(), run->validation.checks(), evidence)) {
        graded.suspects.push_back(suspect.fault_id);
    }
    graded.diagnosis_seconds = seconds_on(CLOCK_THREAD_CPUTIME_ID) - start;

    const std::vector<std::string>& ids = graded.suspects;
    const std::size_t place =
        std::ranges::find(ids, emu::fault_id(*graded.fault, profile)) - ids.begin();
    if (diagnosis::is_memory_fault(*graded.fault) && evidence.observations.has_link_started) {
        graded.naming = &ClassGrade::located;
        graded.is_named =
            !ids.empty() && diagnosis::spoilt_bits(emu::parse_fault(ids.front(), profile)) ==
                                diagnosis::spoilt_bits(*graded.fault);
    } else if (is_scanning(evidence.samples, profile)) {
        graded.naming = &ClassGrade::scanning;
        graded.is_named = place < std::min(ids.size(), leading_suspects);
    } else {
        graded.naming = &ClassGrade::dark;
        graded.is_named = place < ids.size();
    }
}

void count_detection(const GradedFault& graded, const Profile& profile,
                     const validation::Reach& reach) {
    ClassGrade& grade = *graded.grade;
    const std::string id = emu::fault_id(*graded.fault, profile);
    ++grade.faults;
    const auto limit =
        graded.verdict == Verdict::pass ? reach.limit_for(*graded.fault) : std::nullopt;
    if (graded.verdict == Verdict::fail) {
        ++grade.detected;
    } else if (limit) {
        grade.out_of_reach.push_back({id, limit->what + ": " + limit->why});
    } else {
        grade.escapes.push_back(
            {id, graded.verdict == Verdict::pass ? "pass" : "error: " + graded.error});
    }
}

void count_naming(GradedFault& graded, const Profile& profile, Grade& grade) {
    Naming& naming = graded.grade->*graded.naming;
    ++naming.tried;
    naming.named += graded.is_named ? 1 : 0;
    if (!graded.is_named && graded.naming != &ClassGrade::dark) {
        graded.suspects.resize(std::min(graded.suspects.size(), leading_suspects));
        graded.grade->misnamed.push_back(
            {emu::fault_id(*graded.fault, profile),
             graded.suspects.empty()
                 ? "no suspect"
                 : fmt::format("taken for {}", fmt::join(graded.suspects, " "))});
    }
    grade.diagnosed_board_seconds += graded.whole_board_seconds;
    grade.diagnosis_cpu_seconds += graded.diagnosis_seconds;
    grade.worst_diagnosis_share = std::max(grade.worst_diagnosis_share,
                                           graded.diagnosis_seconds / graded.whole_board_seconds);
}

std::vector<GradedFault*> sample_of_detected(std::vector<GradedFault>& faults, const Grade& grade,
                                             const GradeOptions& options) {
    std::vector<GradedFault*> sample;
    for (const ClassGrade& each : grade.classes) {
        std::vector<GradedFault*> detected;
        for (GradedFault& graded : faults) {
            if (graded.grade == &each && graded.verdict == Verdict::fail) {
                detected.push_back(&graded);
            }
        }
        for (const std::size_t index :
             sample_indices(detected.size(), options.diagnosed, options.seed)) {
            sample.push_back(detected[index]);
        }
    }
    return sample;
}

}  // namespace

std::size_t Grade::beyond_reach() const {
    std::size_t count = 0;
    for (const ClassGrade& each : classes) {
        count += each.out_of_reach.size();
    }
    return count;
}

bool Grade::meets_targets() const {
    return std::all_of(classes.begin(), classes.end(), [](const ClassGrade& each) {
        const bool needs_all = each.name == "rom" || each.name == "ram";
        return 100 * each.detected >= (needs_all ? 100 : 99) * each.within_reach();
    });
}

Grade grade_faults(const validation::ValidationPlan& plan, const diagnosis::Catalogue& catalogue,
                   const GradeOptions& options) {
    const Profile& profile = *plan.reference.profile;
    Grade grade{.threads = options.threads,
                .wall_seconds = -seconds_on(CLOCK_MONOTONIC),
                .cpu_seconds = -seconds_on(CLOCK_PROCESS_CPUTIME_ID)};
    const diagnosis::ValidationSnapshots snapshots(plan, options.seed, 0, options.is_rough);
    const Report healthy{.checks = snapshots.healthy().checks()};
    if (const Check* check = healthy.deciding_check()) {
        throw RigError("there is nothing to grade, since a healthy board does not pass '" +
                       check->name + "': " + check->detail);
    }

    grade.classes.reserve(catalogue.size());
    std::vector<GradedFault> faults;
    for (const diagnosis::FaultClass& each : catalogue) {
        grade.classes.push_back({each.name});
        for (const emu::Fault& fault : each.faults) {
            faults.push_back({&fault, &grade.classes.back()});
        }
    }
    on_all_threads(faults, "detecting", options,
                   [&](GradedFault& each) { detect(snapshots, each); });
    grade.wall_seconds += seconds_on(CLOCK_MONOTONIC);
    grade.cpu_seconds += seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    const validation::Reach reach(profile);
    for (const GradedFault& graded : faults) {
        grade.board_seconds += graded.board_seconds;
        count_detection(graded, profile, reach);
    }

    const std::vector<GradedFault*> sample = sample_of_detected(faults, grade, options);
    on_all_threads(sample, "diagnosing", options,
                   [&](GradedFault* each) { name(snapshots, *each); });
    for (GradedFault* graded : sample) {
        count_naming(*graded, profile, grade);
    }
    return grade;
}

}  // namespace kitrig::grading
