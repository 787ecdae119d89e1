// What the C tests share.

#include <starcrown.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                       \
    do {                                                                                       \
        if (!(condition)) {                                                                    \
            fprintf(stderr, "line %d: %s\n%s\n", __LINE__, #condition, starcrown_message());   \
            exit(1);                                                                           \
        }                                                                                      \
    } while (0)

#define OK(call) CHECK((call) == STARCROWN_OK)

// A number below `end`, the same on every platform.
static inline uint32_t draw(uint64_t *state, uint32_t end) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(*state >> 33) % end;
}

static inline starcrown_view view_of(const starcrown_problem *problem) {
    starcrown_view view;
    OK(starcrown_problem_view(problem, &view));
    return view;
}
