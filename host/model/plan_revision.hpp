#pragma once

namespace kitrig::inline model {

// Which steps validate takes. Replay takes those that its recording was made with, and that is the
// only use of the first revision: all that names it can go once replay needs no plan.
enum class PlanRevision { first, second };

}  // namespace kitrig::inline model
