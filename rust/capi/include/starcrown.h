// starcrown: delete the least weight of vertices, so that no degree exceeds its capacity.
//
// Vertices are 0 to n - 1. A solution is an array of n flags: 1 if the vertex is deleted, and 0 if
// it stays.
//
// Ownership. A call copies what it needs of your arrays, and keeps no pointer to them. Each handle
// that you get through `out` is yours, to be freed once and in any order; after an error it is
// null. Every pointer that the library returns or shows is only lent.
//
// Errors. A null pointer or a bad value gets a code and a message, and changes no handle and no
// array. An empty array may be null. The library cannot see that an array is too short, or that a
// handle has been freed.
//
// Threads. Any number of threads may use a handle at once through const pointers. To change or
// free it, a thread must be its only user. Callbacks run on the calling thread. They may call the
// library, but must not change or free the problem, throw, or leave by longjmp.
//
// cbindgen writes this file: run scripts/header.

#ifndef STARCROWN_H
#define STARCROWN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// What a call returns. After any but `STARCROWN_OK`, `starcrown_message` says more.
typedef enum starcrown_code {
  STARCROWN_OK = 0,
  // A null pointer, a vertex out of range, an unknown name or the like.
  STARCROWN_BAD_ARGUMENT = 1,
  // There is no solution with these pins.
  STARCROWN_INFEASIBLE = 2,
  // The flags that were given as a solution are none.
  STARCROWN_NOT_A_SOLUTION = 3,
  STARCROWN_OUT_OF_MEMORY = 4,
  // A fault of starcrown. The handles are still sound.
  STARCROWN_INTERNAL_ERROR = 5,
} starcrown_code;

// Why a search ended.
typedef enum starcrown_status {
  STARCROWN_STATUS_OPTIMAL = 0,
  STARCROWN_STATUS_GAP = 1,
  // The solution meets the target, or the bound shows that none does.
  STARCROWN_STATUS_TARGET = 2,
  STARCROWN_STATUS_TIME = 3,
  STARCROWN_STATUS_WORK = 4,
  STARCROWN_STATUS_MEMORY = 5,
  // By the callback, or because no method that is switched on has anything left to try.
  STARCROWN_STATUS_STOPPED = 6,
} starcrown_status;

// A smaller problem, and the way back to its input. It does not need the input to stay.
typedef struct starcrown_kernel starcrown_kernel;

// A graph with a capacity for each vertex, and perhaps weights and pins. A solution deletes
// vertices, but no pin, so that each that stays has at most its capacity of neighbours.
typedef struct starcrown_problem starcrown_problem;

// Is asked about twenty times a second, first after 50 ms. True ends the call as its time limit
// would, with the result so far.
typedef bool (*starcrown_stop)(void *context);

// Start from `starcrown_reduce_defaults`.
typedef struct starcrown_reduce_options {
  // From 0 to 3, and 1 by default. 0 leaves out the rules that try steps out or search, and is
  // for the nodes of a search.
  uint32_t effort;
  // Leaves out the rules that fold, so that each vertex of the kernel is one of the input.
  bool induced;
  // The vertices that the solution must delete, in any order.
  const uint32_t *deleted;
  size_t num_deleted;
  // The names of rules that must not run.
  const char *const *without;
  size_t num_without;
  // In seconds, and infinite by default. After it, the kernel is the one reached by then.
  double time_limit;
  starcrown_stop stop;
  // Is passed to `stop`.
  void *context;
} starcrown_reduce_options;

// One of those that `starcrown options` lists. 0 switches it off, and for a method another number
// multiplies its share of the work.
typedef struct starcrown_option {
  const char *name;
  double value;
} starcrown_option;

// Start from `starcrown_search_defaults`.
typedef struct starcrown_search_options {
  // In seconds, and infinite by default.
  double time_limit;
  // In units of about a second on one core, and infinite by default. With no time limit, the
  // same problem, seed and threads give the same result.
  double work_limit;
  // Stops once the bound is within this share of the solution. 0 by default.
  double gap;
  uint64_t seed;
  // The most cores in use at once. The default of 0 stands for all that this thread may use.
  uint32_t threads;
  const struct starcrown_option *options;
  size_t num_options;
  starcrown_stop stop;
  // Is passed to each callback.
  void *context;
} starcrown_search_options;

typedef struct starcrown_plex_result {
  // False only if no connected plex with the pins was found. If the status is optimal, there is
  // none.
  bool found;
  // The weight of the plex. Without weights, its size.
  int64_t weight;
  // No plex weighs more.
  int64_t upper_bound;
  enum starcrown_status status;
} starcrown_plex_result;

// The arrays of a problem. They last until it is changed or freed.
typedef struct starcrown_view {
  uint32_t num_vertices;
  size_t num_edges;
  // The neighbours of v, in ascending order, are `targets[offsets[v]]` up to but without
  // `targets[offsets[v + 1]]`.
  const uint32_t *offsets;
  const uint32_t *targets;
  // The highest capacity.
  uint32_t d;
  // One for each vertex, or null if each has `d`.
  const uint32_t *capacities;
  // One for each vertex, or null if each weighs 1.
  const int64_t *weights;
  // In ascending order.
  const uint32_t *pins;
  size_t num_pins;
} starcrown_view;

// Hears of each better solution. The flags last only until it returns.
typedef void (*starcrown_improved)(void *context,
                                   const uint8_t *solution,
                                   int64_t weight,
                                   int64_t lower_bound);

// Start from `starcrown_solve_defaults`.
typedef struct starcrown_solve_options {
  struct starcrown_search_options search;
  // The vertices that the solution must delete, in any order.
  const uint32_t *deleted;
  size_t num_deleted;
  // The flags of a solution to improve on, or null.
  const uint8_t *start;
  // Stops once a solution deletes at most this, or the lower bound exceeds it. The default of
  // `INT64_MIN` stands for none.
  int64_t target;
  starcrown_improved improved;
} starcrown_solve_options;

typedef struct starcrown_result {
  // The weight that the solution deletes. Without weights, its size.
  int64_t weight;
  // No solution deletes less.
  int64_t lower_bound;
  enum starcrown_status status;
} starcrown_result;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library, such as "0.1.0".
const char *starcrown_version(void);

// Limits the cores that later calls on this thread use. 0 lifts the limit.
void starcrown_limit_threads(uint32_t most);

// Why the last call that failed on this thread did so, or "". The text lasts until the next
// failure on this thread.
const char *starcrown_message(void);

struct starcrown_reduce_options starcrown_reduce_defaults(void);

// Reduces a problem, for a search that knows a capacity for each vertex. `options` may be null.
//
// Where all capacities are 0, so are those of the kernel. It has weights only if the input has.
enum starcrown_code starcrown_reduce(const struct starcrown_problem *problem,
                                     const struct starcrown_reduce_options *options,
                                     struct starcrown_kernel **out);

// The same, for a solver that knows only one `d`. If the input has one, so has the kernel: helper
// vertices take the place of lower capacities.
enum starcrown_code starcrown_kernelize(const struct starcrown_problem *problem,
                                        const struct starcrown_reduce_options *options,
                                        struct starcrown_kernel **out);

// What is left to solve, or null for null. It belongs to the kernel, so do not free it.
const struct starcrown_problem *starcrown_kernel_problem(const struct starcrown_kernel *kernel);

// The least weight that the input must delete, less the least that the kernel must. 0 for null.
int64_t starcrown_kernel_offset(const struct starcrown_kernel *kernel);

// For each vertex of an `induced` kernel, the vertex of the input that it is. Null for null.
//
// In another kernel a vertex may stand for several, and a new one has a higher number than any
// of the input.
const uint32_t *starcrown_kernel_vertices(const struct starcrown_kernel *kernel);

// Turns a solution of the kernel into one of the input, which weighs at most the offset more.
//
// `solution` has a flag for each vertex of the kernel, and `lifted` gets one for each of the
// input. They may be the same array.
enum starcrown_code starcrown_kernel_lift(const struct starcrown_kernel *kernel,
                                          const uint8_t *solution,
                                          uint8_t *lifted);

// Null is allowed.
void starcrown_kernel_free(struct starcrown_kernel *kernel);

// Finds the heaviest set that holds the pins, and in which each member misses at most `k - 1` of
// the others. With `k` = 1 that is a clique. Capacities play no part, and `options` may be null.
//
// `members` gets a flag for each vertex, which is 1 if it is in the plex.
enum starcrown_code starcrown_max_plex(const struct starcrown_problem *problem,
                                       uint32_t k,
                                       bool connected,
                                       const struct starcrown_search_options *options,
                                       uint8_t *members,
                                       struct starcrown_plex_result *result);

// Makes a problem in which each vertex has the capacity `d`. With 0 it is vertex cover.
//
// Edge i joins `ends[2 * i]` and `ends[2 * i + 1]`. A repeated edge counts once, and a loop is
// an error.
enum starcrown_code starcrown_problem_from_edges(uint32_t num_vertices,
                                                 const uint32_t *ends,
                                                 size_t num_edges,
                                                 uint32_t d,
                                                 struct starcrown_problem **out);

// The same from compressed sparse rows, with `num_vertices + 1` offsets.
//
// An edge may stand in the row of one end or of both. Sorted rows with both are the fastest.
enum starcrown_code starcrown_problem_from_csr(uint32_t num_vertices,
                                               const uint32_t *offsets,
                                               const uint32_t *targets,
                                               uint32_t d,
                                               struct starcrown_problem **out);

// Makes a problem that can be changed on its own. The two share their graph, which is not copied.
enum starcrown_code starcrown_problem_copy(const struct starcrown_problem *problem,
                                           struct starcrown_problem **out);

// Gives each vertex its own capacity.
enum starcrown_code starcrown_problem_set_capacities(struct starcrown_problem *problem,
                                                     const uint32_t *capacities);

// Gives each vertex a weight, of any sign. Their sizes must add up to less than 2^62. With null,
// each weighs 1 again.
enum starcrown_code starcrown_problem_set_weights(struct starcrown_problem *problem,
                                                  const int64_t *weights);

// Names the vertices that every solution keeps, in any order, in place of those named before.
enum starcrown_code starcrown_problem_set_pins(struct starcrown_problem *problem,
                                               const uint32_t *pins,
                                               size_t num_pins);

// Shows the arrays of a problem, and copies none.
enum starcrown_code starcrown_problem_view(const struct starcrown_problem *problem,
                                           struct starcrown_view *view);

// Null is allowed.
void starcrown_problem_free(struct starcrown_problem *problem);

struct starcrown_solve_options starcrown_solve_defaults(void);

// Reduces, searches and lifts, and checks the solution. `options` may be null.
//
// `solution` gets a flag for each vertex. At a limit it is the best so far, which is no error.
enum starcrown_code starcrown_solve(const struct starcrown_problem *problem,
                                    const struct starcrown_solve_options *options,
                                    uint8_t *solution,
                                    struct starcrown_result *result);

struct starcrown_search_options starcrown_search_defaults(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* STARCROWN_H */
// checksum 3717197097 51960
