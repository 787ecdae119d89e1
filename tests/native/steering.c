// Limits, callbacks and threads, on a problem that no search finishes.

#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <pthread.h>

enum { N = 1000, EDGES = 10 * N, THREADS = 3 };

static starcrown_problem *problem;

static void make_problem(void) {
    static uint32_t ends[2 * EDGES];
    uint64_t seed = 1;
    for (size_t i = 0; i < EDGES; i++) {
        ends[2 * i] = draw(&seed, N);
        ends[2 * i + 1] = (ends[2 * i] + 1 + draw(&seed, N - 1)) % N;
    }
    OK(starcrown_problem_from_edges(N, ends, EDGES, 1, &problem));
}

typedef struct {
    pthread_t caller;
    int asked, told;
    int64_t best;
} Log;

static bool stop_at_the_second_call(void *context) {
    Log *log = context;
    CHECK(pthread_equal(log->caller, pthread_self()));
    return ++log->asked >= 2;
}

static void note(void *context, const uint8_t *solution, int64_t weight, int64_t lower_bound) {
    Log *log = context;
    int64_t size = 0;
    for (size_t v = 0; v < N; v++) size += solution[v];
    CHECK(pthread_equal(log->caller, pthread_self()));
    CHECK(size == weight && lower_bound <= weight && weight < log->best);
    log->best = weight, log->told++;
}

static void callbacks(void) {
    uint8_t flags[N];
    starcrown_result result;
    Log log = {.caller = pthread_self(), .best = INT64_MAX};
    starcrown_solve_options options = starcrown_solve_defaults();
    options.search.threads = 2, options.search.context = &log;
    options.search.stop = stop_at_the_second_call, options.improved = note;
    OK(starcrown_solve(problem, &options, flags, &result));
    CHECK(result.status == STARCROWN_STATUS_STOPPED && log.asked >= 2 && log.best == result.weight);

    log.asked = 0;
    starcrown_kernel *kernel;
    starcrown_reduce_options patient = starcrown_reduce_defaults();
    patient.effort = 3, patient.stop = stop_at_the_second_call, patient.context = &log;
    OK(starcrown_reduce(problem, &patient, &kernel));
    CHECK(log.asked >= 2 && view_of(starcrown_kernel_problem(kernel)).num_vertices > 0);
    starcrown_kernel_free(kernel);

    log.asked = 0;
    starcrown_plex_result plex;
    OK(starcrown_max_plex(problem, 12, false, &options.search, flags, &plex));
    CHECK(plex.status == STARCROWN_STATUS_STOPPED && log.asked >= 2 && plex.weight >= 12);
}

static void limits(void) {
    uint8_t flags[N];
    starcrown_result result, first;
    const starcrown_solve_options usual = starcrown_solve_defaults();
    starcrown_solve_options options;
#define ENDS(status_, ...)                                                                     \
    OK((options = usual, __VA_ARGS__, starcrown_solve(problem, &options, flags, &result)));    \
    CHECK(result.status == (status_) && result.lower_bound < result.weight)
    ENDS(STARCROWN_STATUS_GAP, options.search.gap = 10);
    ENDS(STARCROWN_STATUS_TARGET, options.target = N - 1);
    ENDS(STARCROWN_STATUS_TARGET, options.target = 1);
    CHECK(result.lower_bound > 1);
    ENDS(STARCROWN_STATUS_WORK, options.search.work_limit = 0.1);
    first = result;
    ENDS(STARCROWN_STATUS_TIME, options.search.time_limit = 0, options.start = flags);
    CHECK(result.weight <= first.weight);
    ENDS(STARCROWN_STATUS_TIME, options.search.time_limit = 0);
    CHECK(result.weight > first.weight);
}

static void *solve_into(void *flags) {
    starcrown_result result;
    starcrown_solve_options options = starcrown_solve_defaults();
    starcrown_search_options search = starcrown_search_defaults();
    search.work_limit = 0.05, search.seed = 5;
    options.search = search;
    OK(starcrown_solve(problem, &options, flags, &result));
    return NULL;
}

static void threads_share_a_problem_and_repeat(void) {
    static uint8_t flags[THREADS][N];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) CHECK(!pthread_create(&threads[i], NULL, solve_into, flags[i]));
    for (int i = 0; i < THREADS; i++) CHECK(!pthread_join(threads[i], NULL));
    for (int i = 1; i < THREADS; i++) CHECK(!memcmp(flags[0], flags[i], N));
}

int main(void) {
    make_problem();
    callbacks();
    limits();
    threads_share_a_problem_and_repeat();
    starcrown_problem_free(problem);
    return 0;
}
