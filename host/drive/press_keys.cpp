#include "host/drive/press_keys.hpp"

#include "host/base/errors.hpp"
#include "host/drive/typist.hpp"

namespace kitrig::drive {

Check press_keys(Probe& probe, const Reference& reference, const std::vector<KeyAction>& actions,
                 bool compare, const SessionHooks& hooks) {
    Session session(probe, reference, hooks);
    std::vector<Step> steps;
    const auto on_step = [&](const Step& step) {
        if (!compare) {
            steps.push_back({step.label, step.start, step.observed, step.observed});
        }
        if (hooks.on_step) {
            hooks.on_step(step);
        }
    };
    const auto press_all = [&] {
        if (actions.empty() || actions.front().contact != emu::reset_contact) {
            press_reset(session);
        }
        type_keys(session, actions, reference.profile->key_timing, on_step);
    };
    if (compare) {
        return session.compare("keys", press_all);
    }
    try {
        press_all();
    } catch (const RigError& error) {
        return {"keys", Verdict::error, error.what(), steps};
    }
    return {"keys", Verdict::pass, "the reference ran alone; nothing was compared", steps};
}

}  // namespace kitrig::drive
