// The CPU time of a call of the C library on a subproblem of 100 vertices. native.py runs it.

#include <starcrown.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <random>
#include <vector>

constexpr uint32_t VERTICES = 100;
constexpr int GRAPHS = 50, RUNS = 5;

static void check(starcrown_code code) {
    if (code != STARCROWN_OK) std::fprintf(stderr, "%s\n", starcrown_message()), std::exit(1);
}

struct Rows {
    std::vector<uint32_t> offsets{0}, targets;
};

static Rows random_graph(uint32_t mean_degree, uint32_t seed) {
    std::mt19937 random(seed);
    std::vector<std::vector<uint32_t>> lists(VERTICES);
    for (uint32_t u = 0; u < VERTICES; u++) {
        for (uint32_t v = 0; v < u; v++) {
            if (random() % (VERTICES - 1) < mean_degree) lists[u].push_back(v), lists[v].push_back(u);
        }
    }
    Rows rows;
    for (auto &list : lists) {
        rows.targets.insert(rows.targets.end(), list.begin(), list.end());
        rows.offsets.push_back(rows.targets.size());
    }
    return rows;
}

// For one graph, in the mean. The best of several runs over all graphs counts.
template <class Call> static double microseconds(Call call) {
    double best = 1e300;
    for (int run = 0; run < RUNS; run++) {
        std::clock_t began = std::clock();
        for (int graph = 0; graph < GRAPHS; graph++) call(graph);
        best = std::min<double>(best, std::clock() - began);
    }
    return best * 1e6 / CLOCKS_PER_SEC / GRAPHS;
}

static void measure(uint32_t d, uint32_t mean_degree) {
    std::vector<Rows> rows;
    std::vector<starcrown_problem *> problems(GRAPHS);
    std::vector<starcrown_kernel *> kernels(GRAPHS);
    for (int graph = 0; graph < GRAPHS; graph++) rows.push_back(random_graph(mean_degree, graph));
    std::printf("%2u %7u %7.1f", d, mean_degree, microseconds([&](int graph) {
        starcrown_problem_free(problems[graph]);
        check(starcrown_problem_from_csr(VERTICES, rows[graph].offsets.data(),
                                         rows[graph].targets.data(), d, &problems[graph]));
    }));
    for (uint32_t effort : {0, 1}) {
        starcrown_reduce_options options = starcrown_reduce_defaults();
        options.effort = effort;
        double time = microseconds([&](int graph) {
            starcrown_kernel_free(kernels[graph]);
            check(starcrown_reduce(problems[graph], &options, &kernels[graph]));
        });
        double left = 0;
        for (starcrown_kernel *kernel : kernels) {
            starcrown_view view;
            check(starcrown_problem_view(starcrown_kernel_problem(kernel), &view));
            left += view.num_vertices;
        }
        std::printf(" %9.1f %5.0f", time, left / GRAPHS);
    }
    std::vector<uint8_t> all(VERTICES, 1), lifted(VERTICES);
    std::printf(" %6.1f\n", microseconds([&](int graph) {
        check(starcrown_kernel_lift(kernels[graph], all.data(), lifted.data()));
    }));
    std::for_each(kernels.begin(), kernels.end(), starcrown_kernel_free);
    std::for_each(problems.begin(), problems.end(), starcrown_problem_free);
}

int main() {
    std::puts("Microseconds for each call, and the vertices that are left.");
    std::puts(" d  degree   build  effort 0  left  effort 1  left   lift");
    for (uint32_t d : {0, 2}) {
        for (uint32_t mean_degree : {0, 2, 4, 10}) measure(d, mean_degree);
    }
}
