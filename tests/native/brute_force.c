// Random problems with capacities, weights, pins and deleted vertices, against brute force.

#include "check.h"

enum { MOST = 11, TRIALS = 1500 };
#define NONE INT64_MAX

typedef struct {
    uint32_t n, d, neighbors[MOST], capacities[MOST], pins[1], deleted[1];
    size_t num_pins, num_deleted;
    int64_t weights[MOST];
    starcrown_problem *problem;
} Trial;

static Trial random_trial(uint64_t seed) {
    Trial it = {.n = 2 + draw(&seed, MOST - 1)};
    uint32_t ends[MOST * MOST], count = 0, density = 2 + draw(&seed, 6);
    it.d = draw(&seed, 3);
    for (uint32_t u = 0; u < it.n; u++) {
        for (uint32_t v = 0; v < u; v++) {
            if (draw(&seed, 10) >= density) continue;
            ends[count++] = u, ends[count++] = v;
            it.neighbors[u] |= 1u << v, it.neighbors[v] |= 1u << u;
        }
    }
    bool is_bounded = !draw(&seed, 3), is_weighted = !draw(&seed, 2);
    for (uint32_t v = 0; v < it.n; v++) {
        it.capacities[v] = is_bounded ? draw(&seed, 4) : it.d;
        it.weights[v] = is_weighted ? (int64_t)draw(&seed, 12) - 1 : 1;
    }
    it.num_pins = !draw(&seed, 4), it.num_deleted = !draw(&seed, 4);
    it.pins[0] = draw(&seed, it.n), it.deleted[0] = (it.pins[0] + 1) % it.n;
    OK(starcrown_problem_from_edges(it.n, ends, count / 2, it.d, &it.problem));
    OK(starcrown_problem_set_weights(it.problem, it.weights));
    OK(starcrown_problem_set_pins(it.problem, it.pins, it.num_pins));
    if (is_bounded) OK(starcrown_problem_set_capacities(it.problem, it.capacities));
    return it;
}

static uint32_t as_set(const Trial *it, const uint8_t *flags) {
    uint32_t set = 0;
    for (uint32_t v = 0; v < it->n; v++) set |= (uint32_t)flags[v] << v;
    return set;
}

// The weight of a set to delete, or NONE if it is no solution.
static int64_t cost(const Trial *it, uint32_t set) {
    if (it->num_pins && set >> it->pins[0] & 1) return NONE;
    if (it->num_deleted && !(set >> it->deleted[0] & 1)) return NONE;
    int64_t total = 0;
    for (uint32_t v = 0; v < it->n; v++) {
        uint32_t degree = __builtin_popcount(it->neighbors[v] & ~set);
        if (set >> v & 1) total += it->weights[v];
        else if (degree > it->capacities[v]) return NONE;
    }
    return total;
}

static int64_t optimum(const Trial *it) {
    int64_t best = NONE;
    for (uint32_t set = 0; set < 1u << it->n; set++) {
        int64_t own = cost(it, set);
        if (own < best) best = own;
    }
    return best;
}

static void try_solving(const Trial *it, int64_t least) {
    uint8_t flags[MOST];
    starcrown_result result;
    starcrown_solve_options options = starcrown_solve_defaults();
    options.deleted = it->deleted, options.num_deleted = it->num_deleted;
    OK(starcrown_solve(it->problem, &options, flags, &result));
    CHECK(result.status == STARCROWN_STATUS_OPTIMAL && cost(it, as_set(it, flags)) == least);
    CHECK(result.weight == least && result.lower_bound == least);
}

// Returns whether anything was left of the problem.
static bool try_reducing(const Trial *it, int64_t least, uint64_t seed) {
    static const char *const strongest[] = {"pieces", "dissolve", "growth", "struction", "sets"};
    starcrown_reduce_options options = starcrown_reduce_defaults();
    options.deleted = it->deleted, options.num_deleted = it->num_deleted;
    options.effort = draw(&seed, 2), options.induced = draw(&seed, 2);
    options.without = strongest, options.num_without = draw(&seed, 6);
    bool exports = draw(&seed, 2);
    starcrown_kernel *kernel;
    OK((exports ? starcrown_kernelize : starcrown_reduce)(it->problem, &options, &kernel));

    starcrown_view view = view_of(starcrown_kernel_problem(kernel));
    const uint32_t *names = starcrown_kernel_vertices(kernel);
    CHECK(!exports || !view.capacities == !view_of(it->problem).capacities);
    for (uint32_t v = 0; options.induced && v < view.num_vertices; v++) {
        for (uint32_t at = view.offsets[v]; at < view.offsets[v + 1]; at++) {
            CHECK(it->neighbors[names[v]] >> names[view.targets[at]] & 1);
        }
    }
    uint8_t flags[8 * MOST];
    starcrown_result result;
    CHECK(view.num_vertices <= sizeof flags);
    OK(starcrown_solve(starcrown_kernel_problem(kernel), NULL, flags, &result));
    CHECK(result.weight + starcrown_kernel_offset(kernel) == least);
    OK(starcrown_kernel_lift(kernel, flags, flags));
    CHECK(cost(it, as_set(it, flags)) == least);
    starcrown_kernel_free(kernel);
    return view.num_vertices > 0;
}

// The weight of a set, or INT64_MIN if it is no k-plex with the pins.
static int64_t plex_weight(const Trial *it, uint32_t set, int k) {
    if (it->num_pins && !(set >> it->pins[0] & 1)) return INT64_MIN;
    int64_t total = 0;
    for (uint32_t v = 0; v < it->n; v++) {
        if (!(set >> v & 1)) continue;
        if (__builtin_popcount(set & ~it->neighbors[v]) > k) return INT64_MIN;
        total += it->weights[v];
    }
    return total;
}

static void try_plexes(const Trial *it, int k) {
    int64_t most = INT64_MIN;
    for (uint32_t set = 0; set < 1u << it->n; set++) {
        int64_t own = plex_weight(it, set, k);
        if (own > most) most = own;
    }
    uint8_t flags[MOST];
    starcrown_plex_result result;
    OK(starcrown_max_plex(it->problem, k, false, NULL, flags, &result));
    CHECK(result.found && result.status == STARCROWN_STATUS_OPTIMAL && result.weight == most);
    CHECK(result.upper_bound == most && plex_weight(it, as_set(it, flags), k) == most);
}

int main(void) {
    int kernels = 0;
    starcrown_limit_threads(1);
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        Trial it = random_trial(seed);
        int64_t least = optimum(&it);
        try_solving(&it, least);
        kernels += try_reducing(&it, least, ~seed);
        try_plexes(&it, 1 + seed % 3);
        starcrown_problem_free(it.problem);
    }
    CHECK(kernels > TRIALS / 20);
    return 0;
}
