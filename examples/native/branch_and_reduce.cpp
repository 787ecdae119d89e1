// A branch-and-reduce solver that has starcrown reduce at each node of its search.
//
// It solves random graphs at d = 0, 1 and 2. It checks each answer by counting neighbours, and
// compares its size with the optimum that starcrown_solve proves.

#include <starcrown.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <random>
#include <vector>

using Vertices = std::vector<uint32_t>;
using Solution = std::vector<uint8_t>;  // 1 for each vertex that is deleted
using Problem = std::unique_ptr<starcrown_problem, decltype(&starcrown_problem_free)>;
using Kernel = std::unique_ptr<starcrown_kernel, decltype(&starcrown_kernel_free)>;

static void require(bool holds, const char *otherwise) {
    if (!holds) {
        std::fprintf(stderr, "error: %s\n", otherwise);
        std::exit(1);
    }
}

static void check(starcrown_code code) { require(code == STARCROWN_OK, starcrown_message()); }

static int64_t size_of(const Solution &solution) {
    return std::count(solution.begin(), solution.end(), 1);
}

// The library's own arrays of a problem.
struct Graph : starcrown_view {
    explicit Graph(const starcrown_problem *problem) { check(starcrown_problem_view(problem, this)); }
    uint32_t capacity(uint32_t v) const { return capacities ? capacities[v] : d; }
    int64_t excess(uint32_t v) const { return int64_t{offsets[v + 1]} - offsets[v] - capacity(v); }
    Vertices neighbors(uint32_t v) const { return {targets + offsets[v], targets + offsets[v + 1]}; }
};

// A vertex with more neighbours than its capacity is a star, and disjoint stars each lose a vertex.
static int64_t disjoint_stars(const Graph &graph) {
    std::vector<bool> taken(graph.num_vertices);
    int64_t stars = 0;
    for (uint32_t v = 0; v < graph.num_vertices; v++) {
        Vertices star{v};
        for (uint32_t u : graph.neighbors(v)) {
            if (!taken[u] && star.size() < graph.capacity(v) + 2) star.push_back(u);
        }
        if (!taken[v] && star.size() == graph.capacity(v) + 2) {
            for (uint32_t u : star) taken[u] = true;
            stars++;
        }
    }
    return stars;
}

// Every solution deletes all of one of these sets. There is none if nothing need be deleted.
static std::vector<Vertices> branches(const Graph &graph) {
    if (graph.num_vertices == 0) return {};
    uint32_t v = 0;
    for (uint32_t u = 1; u < graph.num_vertices; u++) {
        if (graph.excess(u) > graph.excess(v)) v = u;
    }
    if (graph.excess(v) <= 0) return {};
    Vertices neighbors = graph.neighbors(v);
    if (graph.capacity(v) == 0) return {{v}, neighbors};
    std::vector<Vertices> sets{{v}};
    for (uint32_t i = 0; i <= graph.capacity(v); i++) sets.push_back({neighbors[i]});
    return sets;
}

static long nodes = 0;

// The smallest solution that deletes all of `deleted`, if it has fewer than `limit` vertices.
static std::optional<Solution> search(const starcrown_problem *problem, const Vertices &deleted,
                                      int64_t limit) {
    nodes++;
    starcrown_reduce_options options = starcrown_reduce_defaults();
    options.effort = 0;
    options.deleted = deleted.data();
    options.num_deleted = deleted.size();
    starcrown_kernel *handle;
    check(starcrown_reduce(problem, &options, &handle));
    Kernel kernel(handle, starcrown_kernel_free);

    const starcrown_problem *rest = starcrown_kernel_problem(kernel.get());
    Graph graph(rest);
    limit -= starcrown_kernel_offset(kernel.get());
    int64_t bound = disjoint_stars(graph);
    std::vector<Vertices> sets = branches(graph);
    std::optional<Solution> best;
    if (sets.empty() && limit > 0) best = Solution(graph.num_vertices, 0);
    for (size_t i = 0; i < sets.size() && bound < limit; i++) {
        if (std::optional<Solution> found = search(rest, sets[i], limit)) {
            limit = size_of(*found);
            best = std::move(found);
        }
    }
    if (!best) return std::nullopt;

    Solution lifted(Graph(problem).num_vertices);
    check(starcrown_kernel_lift(kernel.get(), best->data(), lifted.data()));
    return lifted;
}

// Edge i joins ends[2 * i] and ends[2 * i + 1].
static Vertices random_edges(uint32_t n, uint32_t mean_degree) {
    std::mt19937 random(n);
    Vertices ends;
    for (uint32_t u = 0; u < n; u++) {
        for (uint32_t v = 0; v < u; v++) {
            if (random() % n < mean_degree) ends.insert(ends.end(), {u, v});
        }
    }
    return ends;
}

static bool is_solution(const Solution &deleted, const Vertices &ends, uint32_t d) {
    Vertices degrees(deleted.size());
    for (size_t i = 0; i < ends.size(); i += 2) {
        if (!deleted[ends[i]] && !deleted[ends[i + 1]]) degrees[ends[i]]++, degrees[ends[i + 1]]++;
    }
    return *std::max_element(degrees.begin(), degrees.end()) <= d;
}

static void solve(uint32_t n, uint32_t mean_degree, uint32_t d) {
    Vertices ends = random_edges(n, mean_degree);
    starcrown_problem *handle;
    check(starcrown_problem_from_edges(n, ends.data(), ends.size() / 2, d, &handle));
    Problem problem(handle, starcrown_problem_free);

    nodes = 0;
    std::optional<Solution> found = search(problem.get(), {}, n + 1);
    require(found && is_solution(*found, ends, d), "the answer is not a solution");

    Solution theirs(n);
    starcrown_result result;
    check(starcrown_solve(problem.get(), nullptr, theirs.data(), &result));
    require(result.status == STARCROWN_STATUS_OPTIMAL && result.weight == size_of(*found),
            "the two solvers disagree");
    std::printf("d = %u: %lld of %u vertices deleted, in %ld nodes; valid and optimal\n", d,
                static_cast<long long>(size_of(*found)), n, nodes);
}

int main() {
    solve(100, 8, 0);
    solve(26, 4, 1);
    solve(22, 5, 2);
}
