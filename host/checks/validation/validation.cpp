#include "host/checks/validation/validation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "host/base/errors.hpp"

namespace kitrig::validation {
namespace {

enum TypedPart : std::size_t { scan_part, exercise_part, link_part, first_linked_part };
// The share of a run's time that has passed when each of those begins.
constexpr std::array<double, 5> progress_marks{0, 0.01, 0.23, 0.58, 1};

// No board passes unless these have all run.
constexpr std::array main_parts{PartKind::prom, PartKind::ram, PartKind::bus, PartKind::keys,
                                PartKind::cpu};

constexpr emu::Cycle watched_scan_cycles = 150'000;
constexpr std::size_t keys_a_byte = 3;
constexpr std::size_t keys_around_loader = 24;

}  // namespace

Validation::Validation(const ValidationPlan& plan, Probe& probe, drive::SessionHooks hooks)
    : plan_(plan), session_(probe, plan.reference, std::move(hooks)) {}

Validation::Validation(const Validation& other, Probe& probe)
    : plan_(other.plan_),
      session_(other.session_, probe),
      link_(other.link_ ? std::make_unique<keylink::FastLink>(*other.link_, session_) : nullptr),
      link_starts_(other.link_starts_),
      next_part_(other.next_part_),
      stops_at_failure_(other.stops_at_failure_),
      has_rig_failed_(other.has_rig_failed_),
      checks_(other.checks_),
      not_tested_(other.not_tested_),
      observations_(other.observations_) {}

std::size_t Validation::part_count() const {
    return first_linked_part + plan_.linked_parts.size();
}

std::optional<std::size_t> Validation::number_of(const ValidationPlan& plan, PartId part) {
    for (std::size_t index = 0; index < plan.linked_parts.size(); ++index) {
        if (plan.linked_parts[index].id == part) {
            return first_linked_part + index;
        }
    }
    return part.kind == PartKind::link ? std::optional<std::size_t>(link_part) : std::nullopt;
}

void Validation::run_next_part() {
    try {
        if (next_part_ == scan_part) {
            check_scan();
        } else if (next_part_ == exercise_part) {
            check_exercises();
        } else if (next_part_ != link_part) {
            run_linked(plan_.linked_parts[next_part_ - first_linked_part]);
        } else if (plan_.launch) {
            check_link();
        } else if (plan_.types_prom) {
            type_prom();
        }
    } catch (const RigError& error) {
        checks_.push_back({"rig", Verdict::error, error.what()});
        has_rig_failed_ = true;
    }
    ++next_part_;
    if (has_rig_failed_ || (stops_at_failure_ && has(Verdict::fail))) {
        if (!is_done()) {
            not_tested_.push_back({"the remaining parts", "the run ended early"});
        }
        next_part_ = part_count();
    }
    if (is_done() && !has(Verdict::fail) && !has(Verdict::error)) {
        require_main_parts();
    }
}

void Validation::require_main_parts() {
    std::vector<std::string> missing;
    for (const PartKind kind : main_parts) {
        if (std::ranges::find(checks_, PartId{kind}, &Check::part) == checks_.end()) {
            missing.emplace_back(part_name(kind));
        }
    }
    if (missing.empty()) {
        return;
    }
    std::string why = plan_.launch ? "it is not in the plan" : plan_.why_no_link;
    for (const auto* list : {&plan_.not_tested, &std::as_const(not_tested_)}) {
        const auto item = std::ranges::find(*list, missing.front(), &NotTested::what);
        why = item != list->end() ? item->why : why;
    }
    checks_.push_back({"main parts", Verdict::error,
                       fmt::format("could not test {}: {}", fmt::join(missing, ", "), why)});
}

// A comparison that merely reaches no verdict does not end the run: a later part may find a fault.
Check Validation::compare(PartKind kind, const std::function<void()>& actions,
                          drive::Session::AfterDivergence after) {
    bool has_ended = false;
    Check check = session_.compare(
        part_name(kind),
        [&] {
            actions();
            has_ended = true;
        },
        after);
    check.part = {kind};
    has_rig_failed_ = !has_ended && check.verdict == Verdict::error;
    return check;
}

void Validation::check_scan() {
    show_progress(part_name(PartKind::scan), 0);
    Check scan = compare(PartKind::scan, [this] {
        drive::press_reset(session_);
        session_.wait_until(session_.now() + session_.duration_of(watched_scan_cycles));
    });
    if (scan.measurements.empty() || scan.verdict == Verdict::error) {
        not_tested_.push_back({part_name(PartKind::clock), "it is measured from the scan"});
        checks_.push_back(scan);
        return;
    }
    const Measurement clock = scan.measurements.front();
    if (scan.verdict == Verdict::fail && !clock.limits.contains(clock.value)) {
        scan.part = {PartKind::clock};
        scan.name = part_name(PartKind::clock);
        not_tested_.push_back({part_name(PartKind::scan), "it cannot be told from a wrong clock"});
    } else {
        checks_.push_back(part_check(PartKind::clock, Verdict::pass, "measured from the scan"));
        checks_.back().measurements = {clock};
        scan.measurements.clear();
    }
    checks_.push_back(scan);
}

void Validation::check_exercises() {
    if (plan_.exercises.empty()) {
        return;
    }
    const char* const name = part_name(PartKind::exercises);
    Check check = compare(
        PartKind::exercises,
        [&] {
            drive::type_keys(session_, plan_.exercises, session_.profile().key_timing,
                             progress_by_keys(name, plan_.exercises.size()));
        },
        stops_at_failure_ ? drive::Session::AfterDivergence::stop
                          : drive::Session::AfterDivergence::go_on);
    check.measurements.clear();
    checks_.push_back(check);
}

bool Validation::start_link() {
    link_.reset();
    while (!link_ && link_starts_ < plan_.first_places.size()) {
        const auto& code = plan_.first_places[link_starts_++];
        const std::size_t keys = keys_a_byte * code->loader().bytes.size() + keys_around_loader;
        // Slower keys get through a slow clock, or a PROM whose delays have changed.
        const drive::MonitorDriver monitor(session_, static_cast<int>(link_starts_),
                                           progress_by_keys("typing the loader", keys));
        link_ = keylink::FastLink::start(session_, code, plan_.launch.value(), monitor);
        observations_.failed_link_starts += link_ ? 0 : 1;
        observations_.link_place = link_ ? link_starts_ - 1 : observations_.link_place;
    }
    observations_.has_link_started |= link_ != nullptr;
    return link_ != nullptr;
}

void Validation::check_link() {
    if (!start_link()) {
        checks_.push_back(
            part_check(PartKind::link, Verdict::fail,
                       "the typed loader starts on the reference, but not on the board"));
        std::string parts;
        for (const ValidationPlan::LinkedPart& part : plan_.linked_parts) {
            parts += (parts.empty() ? "" : ", ") + part.name;
        }
        not_tested_.push_back({parts, "they need the fast link"});
        next_part_ = part_count() - 1;
        return;
    }
    checks_.push_back(
        part_check(PartKind::link, Verdict::pass,
                   fmt::format("the loader started at {:04X}{}", link_->code().loader().address,
                               link_starts_ > 1 ? ", on the second try" : "")));
}

void Validation::type_prom() {
    const emu::AddressRange range = session_.profile().monitor_rom;
    drive::press_reset(session_);
    const emu::MemoryBlock shown =
        drive::MonitorDriver(session_, 1, progress_by_keys("typing through the PROM", range.size))
            .read(range);
    observations_.rom = keylink::differences({range.first, plan_.reference.rom}, shown.bytes);
    Check& check = checks_.emplace_back(part_check(PartKind::prom, Verdict::fail));
    if (!observations_.rom.empty()) {
        check.detail = keylink::differences_text(observations_.rom);
    } else if (shown.bytes.size() < range.size) {
        check.detail =
            fmt::format("the monitor does not show {:04X}", range.first + shown.bytes.size());
    } else {
        check.verdict = Verdict::pass;
        check.detail = fmt::format("all {} bytes agree; they were read by typing", range.size);
    }
}

void Validation::run_linked(const ValidationPlan::LinkedPart& part) {
    show_progress(part.name, static_cast<double>(next_part_ - first_linked_part) /
                                 static_cast<double>(plan_.linked_parts.size()));
    if (!link_) {
        not_tested_.push_back({part.name, "the fast link was lost"});
        return;
    }
    if (part.needs_last_place && !observations_.ram.empty()) {
        not_tested_.push_back({part.name, "its program needs sound RAM"});
        return;
    }
    const auto add = [&](Check check, PartResult::Ending ending) {
        check.name = part.name;
        check.part = part.id;
        check.result.ending = ending;
        checks_.push_back(std::move(check));
    };
    do {
        try {
            if (part.needs_last_place && &link_->code() != plan_.last_place.get() &&
                !link_->move_to(plan_.last_place).empty()) {
                throw keylink::LinkLost();
            }
            LinkedBoard board{session_, *link_, observations_};
            add(part.test(board), PartResult::Ending::finished);
            return;
        } catch (const Untestable& reason) {
            not_tested_.push_back({part.name, reason.what()});
            return;
        } catch (const BadRam& failure) {
            add(failed(failure.what()), PartResult::Ending::not_loaded);
            return;
        } catch (const keylink::LinkLost&) {
            // Noise may have done that, so the board gets another chance.
        }
    } while (start_link());
    add(failed("the board stopped answering during this test"), PartResult::Ending::link_lost);
}

drive::StepHandler Validation::progress_by_keys(const std::string& name, std::size_t keys) {
    if (!session_.hooks().on_progress) {
        return {};
    }
    return [this, name, keys, pressed = 0.0](const Step&) mutable {
        show_progress(name, std::min(1.0, ++pressed / static_cast<double>(keys)));
    };
}

void Validation::show_progress(const std::string& name, double within_part) const {
    const std::size_t stage = std::min<std::size_t>(next_part_, first_linked_part);
    const double from = progress_marks.at(stage);
    session_.show_progress(name, from + within_part * (progress_marks.at(stage + 1) - from));
}

bool Validation::has(Verdict verdict) const {
    return std::ranges::count(checks_, verdict, &Check::verdict) != 0;
}

}  // namespace kitrig::validation
