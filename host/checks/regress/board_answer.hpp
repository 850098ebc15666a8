#pragma once

#include "host/checks/regress/difference.hpp"
#include "host/drive/session.hpp"

namespace kitrig::regress {

enum class Likeness { old_prom, new_prom, neither, unknown };

struct BoardAnswer {
    Likeness likeness = Likeness::unknown;
    std::string text;
};

// Types an example on a board, and tells which PROM it behaves like. Throws RigError.
BoardAnswer try_on_board(Probe& probe, const drive::SessionHooks& hooks, const BoardLayout& layout,
                         const Revisions& revisions, const Example& example);

// "behaves like NEW in 3 of 4 differences; ..."
std::string board_summary(const std::vector<BoardAnswer>& answers);

}  // namespace kitrig::regress
