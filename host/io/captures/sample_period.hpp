#pragma once

#include <span>

#include "host/model/sample.hpp"

namespace kitrig::captures {

// The period at which a recording was really sampled, which its file's `tick` may understate: the
// coarsest grid that every edge lies on, once rounded to a tick. With too few edges to tell,
// `tick`.
Time infer_sample_period(std::span<const Sample> samples, Time tick);

}  // namespace kitrig::captures
