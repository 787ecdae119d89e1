// Each bad argument gets its code and a message, and changes nothing.

#include "check.h"

#include <math.h>

#define FAILS(call, code, words) CHECK((call) == (code) && strstr(starcrown_message(), words))
#define BAD(call, words) FAILS(call, STARCROWN_BAD_ARGUMENT, words)
#define WORDS(...) ((const uint32_t[]){__VA_ARGS__})

static starcrown_problem *path(void) {
    starcrown_problem *problem;
    OK(starcrown_problem_from_edges(3, WORDS(0, 1, 2, 1, 1, 0), 3, 0, &problem));
    CHECK(view_of(problem).num_edges == 2);
    return problem;
}

static void building(void) {
    starcrown_problem *sound = path(), *out = sound;
    BAD(starcrown_problem_from_edges(2, WORDS(0, 2), 1, 0, &out), "vertex 2 is out of range");
    CHECK(out == NULL);
    BAD(starcrown_problem_from_edges(2, WORDS(1, 1), 1, 0, &out), "vertex 1 has a loop");
    BAD(starcrown_problem_from_edges(2, NULL, 1, 0, &out), "ends is null");
    BAD(starcrown_problem_from_edges(2, WORDS(0, 1), SIZE_MAX, 0, &out), "cannot have");
    BAD(starcrown_problem_from_edges(2, WORDS(0, 1), 1, 0, NULL), "out is null");
    BAD(starcrown_problem_from_edges(UINT32_MAX, NULL, 0, 0, &out), "at most");
    BAD(starcrown_problem_from_csr(UINT32_MAX, WORDS(0), NULL, 0, &out), "at most");
    BAD(starcrown_problem_from_csr(0, NULL, NULL, 0, &out), "offsets is null");
    BAD(starcrown_problem_from_csr(2, WORDS(0, 1, 2), NULL, 0, &out), "targets is null");
    BAD(starcrown_problem_from_csr(2, WORDS(1, 1, 2), WORDS(1, 0), 0, &out), "begin at 0");
    BAD(starcrown_problem_from_csr(2, WORDS(0, 2, 1), WORDS(1, 0), 0, &out), "never fall");
    BAD(starcrown_problem_from_csr(2, WORDS(0, 1, 2), WORDS(9, 0), 0, &out), "vertex 9");
    BAD(starcrown_problem_from_csr(2, WORDS(0, 1, 1), WORDS(0), 0, &out), "vertex 0 has a loop");
    BAD(starcrown_problem_copy(NULL, &out), "problem is null");
    BAD(starcrown_problem_view(sound, NULL), "view is null");

    OK(starcrown_problem_from_csr(3, WORDS(0, 0, 2, 2), WORDS(2, 0), 0, &out));
    CHECK(!memcmp(view_of(out).targets, view_of(sound).targets, 4 * sizeof(uint32_t)));
    starcrown_problem_free(out);
    starcrown_problem_free(sound);
    starcrown_problem_free(NULL);
}

static void changing(void) {
    starcrown_problem *problem = path(), *copy;
    OK(starcrown_problem_set_weights(problem, (const int64_t[]){1, -5, 2}));
    OK(starcrown_problem_set_pins(problem, WORDS(2, 0, 2), 3));
    BAD(starcrown_problem_set_weights(problem, (const int64_t[]){INT64_MIN, 0, 0}), "too large");
    BAD(starcrown_problem_set_pins(problem, WORDS(3), 1), "pins holds 3");
    BAD(starcrown_problem_set_capacities(problem, NULL), "capacities is null");
    BAD(starcrown_problem_set_pins(NULL, NULL, 0), "problem is null");
    OK(starcrown_problem_set_weights(problem, view_of(problem).weights));

    OK(starcrown_problem_copy(problem, &copy));
    OK(starcrown_problem_set_weights(copy, NULL));
    starcrown_view view = view_of(problem);
    CHECK(view.weights[1] == -5 && view.num_pins == 2 && view.pins[1] == 2 && !view.capacities);
    starcrown_problem_free(problem);
    CHECK(!view_of(copy).weights && view_of(copy).targets[0] == 1);
    starcrown_problem_free(copy);
}

static void reducing(void) {
    starcrown_problem *problem = path();
    starcrown_kernel *kernel;
    const starcrown_reduce_options usual = starcrown_reduce_defaults();
    starcrown_reduce_options options;
#define REDUCE(...) (options = usual, __VA_ARGS__, starcrown_reduce(problem, &options, &kernel))
    BAD(REDUCE(options.effort = 4), "effort");
    BAD(REDUCE(options.time_limit = NAN), "time_limit");
    BAD(REDUCE(options.num_deleted = 1), "deleted is null");
    BAD(REDUCE(options.num_deleted = 1, options.deleted = WORDS(3)), "deleted holds 3");
    BAD(REDUCE(options.num_without = 1, options.without = (const char *[]){"x"}), "simplicial");
    BAD(REDUCE(options.num_without = 1, options.without = (const char *[]){NULL}), "is null");
    BAD(REDUCE(options.num_without = 1, options.without = (const char *[]){"\xff"}), "UTF-8");
    BAD(starcrown_kernelize(NULL, NULL, &kernel), "problem is null");

    OK(REDUCE(options.time_limit = 0));
    uint8_t flags[3] = {0, 0, 0};
    CHECK(view_of(starcrown_kernel_problem(kernel)).num_vertices == 3);
    FAILS(starcrown_kernel_lift(kernel, flags, flags), STARCROWN_NOT_A_SOLUTION, "not a solution");
    BAD(starcrown_kernel_lift(kernel, NULL, flags), "solution is null");
    BAD(starcrown_kernel_lift(kernel, flags, NULL), "lifted is null");
    BAD(starcrown_kernel_lift(NULL, flags, flags), "kernel is null");
    starcrown_kernel_free(kernel);

    OK(starcrown_problem_set_pins(problem, WORDS(1), 1));
    FAILS(REDUCE(options.num_deleted = 1, options.deleted = WORDS(1)), STARCROWN_INFEASIBLE, "1");
    OK(starcrown_problem_set_pins(problem, WORDS(0, 1), 2));
    FAILS(starcrown_kernelize(problem, NULL, &kernel), STARCROWN_INFEASIBLE, "overdraw");
    CHECK(!starcrown_kernel_problem(kernel) && !starcrown_kernel_vertices(kernel));
    starcrown_kernel_free(kernel);
    starcrown_problem_free(problem);
}

static void solving(void) {
    starcrown_problem *problem = path();
    uint8_t flags[3] = {7, 7, 7};
    starcrown_result result;
    const starcrown_solve_options usual = starcrown_solve_defaults();
    starcrown_solve_options options;
#define SOLVE(...) (options = usual, __VA_ARGS__, starcrown_solve(problem, &options, flags, &result))
#define OPTION(...) options.search.num_options = 1, options.search.options = &(starcrown_option){__VA_ARGS__}
    BAD(SOLVE(options.search.time_limit = -1), "time_limit");
    BAD(SOLVE(options.search.work_limit = NAN), "work_limit");
    BAD(SOLVE(options.search.gap = -INFINITY), "gap");
    BAD(SOLVE(OPTION("x", 1)), "annealing");
    BAD(SOLVE(OPTION("annealing", NAN)), "must be from 0");
    FAILS(SOLVE(options.start = (const uint8_t[]){1, 0, 0}), STARCROWN_NOT_A_SOLUTION, "start");
    BAD(starcrown_solve(problem, NULL, NULL, &result), "solution is null");
    BAD(starcrown_solve(problem, NULL, flags, NULL), "result is null");
    CHECK(flags[0] == 7);
    OK(SOLVE(options.search.threads = UINT32_MAX, options.target = INT64_MAX));
    starcrown_problem_free(problem);
}

static void plexes(void) {
    starcrown_problem *problem;
    uint8_t flags[2];
    starcrown_plex_result result;
    OK(starcrown_problem_from_edges(2, NULL, 0, 0, &problem));
    OK(starcrown_problem_set_pins(problem, WORDS(0, 1), 2));
    BAD(starcrown_max_plex(problem, 0, false, NULL, flags, &result), "k must");
    BAD(starcrown_max_plex(problem, 2, false, NULL, NULL, &result), "members is null");
    FAILS(starcrown_max_plex(problem, 1, false, NULL, flags, &result), STARCROWN_INFEASIBLE, "pins");
    OK(starcrown_max_plex(problem, UINT32_MAX, false, NULL, flags, &result));
    CHECK(result.found && result.weight == 2);
    OK(starcrown_max_plex(problem, 2, true, NULL, flags, &result));
    CHECK(!result.found && result.status == STARCROWN_STATUS_OPTIMAL && !flags[0]);
    starcrown_problem_free(problem);
}

static void an_empty_graph_needs_no_arrays(void) {
    starcrown_problem *problem;
    starcrown_kernel *kernel;
    starcrown_result result;
    OK(starcrown_problem_from_edges(0, NULL, 0, UINT32_MAX, &problem));
    OK(starcrown_solve(problem, NULL, NULL, &result));
    CHECK(result.weight == 0 && result.status == STARCROWN_STATUS_OPTIMAL);
    starcrown_plex_result plex;
    OK(starcrown_max_plex(problem, 1, false, NULL, NULL, &plex));
    CHECK(plex.found && plex.weight == 0);
    OK(starcrown_kernelize(problem, NULL, &kernel));
    OK(starcrown_kernel_lift(kernel, NULL, NULL));
    starcrown_problem_free(problem);
    starcrown_kernel_free(kernel);
}

int main(void) {
    CHECK(!strcmp(starcrown_message(), ""));
    building();
    changing();
    reducing();
    solving();
    plexes();
    an_empty_graph_needs_no_arrays();
    return 0;
}
