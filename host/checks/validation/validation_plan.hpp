#pragma once

#include <optional>

#include "host/checks/validation/part.hpp"

namespace kitrig::validation {

// All of validate that does not depend on the board under test: keys, programs, and what the
// reference answers to them. One plan serves any number of runs, on any threads.
struct ValidationPlan {
    explicit ValidationPlan(Reference board);

    struct LinkedPart {
        PartId id;
        std::string name;
        LinkedTest test;
        bool needs_last_place;  // for the link
    };

    Reference reference;
    std::vector<KeyAction> exercises;

    // Empty if the loader does not start on the reference.
    std::optional<std::string> launch;
    std::string why_no_link;
    // Where the loader is typed: at the next place if it does not start at one.
    std::vector<std::shared_ptr<const keylink::LinkCode>> first_places;
    std::shared_ptr<const keylink::LinkCode> last_place;
    std::vector<LinkedPart> linked_parts;

    // Without the link: whether the monitor can at least show the PROM.
    bool types_prom = false;
    std::vector<NotTested> not_tested;

private:
    std::string find_link();
    void prepare_linked_parts();
};

}  // namespace kitrig::validation
