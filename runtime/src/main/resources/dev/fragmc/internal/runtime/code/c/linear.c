// The solver. It runs a tape of steps, some of which solve a sparse system.
#include <math.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#ifdef __FAST_MATH__
#error "the checks of accuracy need IEEE arithmetic; compile without -ffast-math"
#endif

#define CORE__UNIT 0x1p-53     // the most by which an operation rounds
#define CORE__EPSILON 1e-9     // the relative error of a system's result
#define CORE__TRUSTED 1e-7     // the relative error past which a number counts as lost
#define CORE__VAGUE 1e-11      // the relative error past which that of a reward is summed apart
#define CORE__TINY 1e-300      // more than all underflows in one row can add up to
#define CORE__MAX_FILL 2e8     // the entries that elimination may store

enum {
  CORE__ADD, CORE__SUBTRACT, CORE__MULTIPLY, CORE__DIVIDE, CORE__PARAMETER, CORE__CONSTANT,
  CORE__PROBABILITY, CORE__RATE, CORE__REWARD, CORE__SUM, CORE__SYSTEM, CORE__RESULT
};
enum { CORE__NOTHING, CORE__VALUES, CORE__EVERYTHING };

// ---- Memory: a stack of blocks for each call, which a failure jumps out of.

typedef union core__block { union core__block *below; double alignment; } core__block;
typedef struct { core__block *top; jmp_buf failure; } core__pool;

static void *core__take(core__pool *pool, size_t count, size_t size) {
  core__block *block = (core__block *) calloc(count + sizeof(core__block), size);
  if (!block) longjmp(pool->failure, 1);
  block->below = pool->top;
  pool->top = block;
  return block + 1;
}

static double *core__doubles(core__pool *pool, size_t count) {
  return (double *) core__take(pool, count, sizeof(double));
}

static int *core__ints(core__pool *pool, size_t count) {
  return (int *) core__take(pool, count, sizeof(int));
}

static void core__release(core__pool *pool, const core__block *kept) {
  while (pool->top != kept) {
    core__block *block = pool->top;
    pool->top = block->below;
    free(block);
  }
}

// ---- The equations x = b + Px, with rows that sum to 1 less their escape.

typedef struct {
  int size, *start, *split, *column;  // a row's entries from its split on are above the diagonal
  double *value, *escape;
} core__matrix;

// The largest magnitude, or NaN if there is one.
static double core__largest(const double *x, int size) {
  double largest = 0;
  for (int i = 0; i < size; i++) {
    if (fabs(x[i]) > largest || isnan(x[i])) largest = fabs(x[i]);
  }
  return largest;
}

static double core__dot(const double *x, const double *y, int size) {
  double sum = 0;
  for (int i = 0; i < size; i++) sum += x[i] * y[i];
  return sum;
}

static double core__random(unsigned long long *seed) {
  *seed = *seed * 48271 % 2147483647;
  return (double) *seed / 2147483647;
}

static core__matrix core__empty(core__pool *pool, int size, int entries) {
  core__matrix m;
  m.size = size;
  m.start = core__ints(pool, size + 1);
  m.split = core__ints(pool, size);
  m.column = core__ints(pool, entries);
  m.value = core__doubles(pool, entries);
  m.escape = core__doubles(pool, size);
  return m;
}

static core__matrix core__transposed(core__pool *pool, const core__matrix *m) {
  core__matrix flipped = core__empty(pool, m->size, m->start[m->size]);
  int *next = core__ints(pool, m->size);
  for (int e = 0; e < m->start[m->size]; e++) flipped.start[m->column[e] + 1]++;
  for (int i = 0; i < m->size; i++) {
    next[i] = flipped.start[i];
    flipped.start[i + 1] += flipped.start[i];
  }
  for (int i = 0; i < m->size; i++) {
    flipped.split[i] = next[i];
    for (int e = m->start[i]; e < m->start[i + 1]; e++) {
      flipped.column[next[m->column[e]]] = i;
      flipped.value[next[m->column[e]]++] = m->value[e];
    }
  }
  return flipped;
}

// ---- Iteration: BiCGSTAB between two Gauss-Seidel sweeps (Eisenstat).

static void core__forwards(const core__matrix *m, double *x) {
  for (int i = 0; i < m->size; i++) {
    double sum = x[i];
    for (int e = m->start[i]; e < m->split[i]; e++) sum += m->value[e] * x[m->column[e]];
    x[i] = sum;
  }
}

static void core__backwards(const core__matrix *m, const double *x, double *result) {
  for (int i = m->size - 1; i >= 0; i--) {
    double sum = x[i];
    for (int e = m->split[i]; e < m->start[i + 1]; e++) sum += m->value[e] * result[m->column[e]];
    result[i] = sum;
  }
}

static void core__swept(const core__matrix *m, const double *x, double *scratch, double *product) {
  core__backwards(m, x, scratch);
  for (int i = 0; i < m->size; i++) product[i] = x[i] - scratch[i];
  core__forwards(m, product);
  for (int i = 0; i < m->size; i++) product[i] += scratch[i];
}

// Replaces a residual r, of size 1, by a correction that leaves about the given share of it.
static void core__correct(core__pool *pool, const core__matrix *m, double *r, double share,
                          int patience) {
  const core__block *kept = pool->top;
  const int n = m->size;
  double *x = core__doubles(pool, 6 * (size_t) n);
  double *p = x + n, *v = p + n, *t = v + n, *shadow = t + n, *scratch = shadow + n;
  double rho = 1, alpha = 1, omega = 1;
  unsigned long long seed = 1;
  core__forwards(m, r);
  for (int i = 0; i < n; i++) shadow[i] = core__random(&seed);
  const double goal = share * share * core__dot(r, r, n);
  for (int step = 0; step < patience && core__dot(r, r, n) > goal; step++) {
    const double next = core__dot(shadow, r, n), beta = next / rho * (alpha / omega);
    rho = next;
    for (int i = 0; i < n; i++) p[i] = r[i] + beta * (p[i] - omega * v[i]);
    core__swept(m, p, scratch, v);
    alpha = rho / core__dot(shadow, v, n);
    if (!isfinite(alpha)) break;
    for (int i = 0; i < n; i++) { x[i] += alpha * p[i]; r[i] -= alpha * v[i]; }
    core__swept(m, r, scratch, t);
    omega = core__dot(t, r, n) / core__dot(t, t, n);
    if (!isfinite(omega)) break;
    for (int i = 0; i < n; i++) { x[i] += omega * r[i]; r[i] -= omega * t[i]; }
  }
  core__backwards(m, x, r);
  core__release(pool, kept);
}

// Improves x until its residual, which is returned, is below the goal or stops shrinking.
static double core__iterate(core__pool *pool, const core__matrix *m, const double *b, double *x,
                            double goal, int patience) {
  double *r = core__doubles(pool, m->size), last = INFINITY;
  for (int round = 0;; round++) {
    for (int i = 0; i < m->size; i++) {
      r[i] = b[i] - x[i];
      for (int e = m->start[i]; e < m->start[i + 1]; e++) r[i] += m->value[e] * x[m->column[e]];
    }
    const double size = core__largest(r, m->size);
    const double enough = fmax(goal, 8 * CORE__UNIT * core__largest(x, m->size));
    if (!(size > enough && size < last / 2) || round == 10) return size;
    last = round == 0 ? INFINITY : size;
    for (int i = 0; i < m->size; i++) r[i] /= size;
    core__correct(pool, m, r, fmax(1e-10, enough / size / 100), patience);
    for (int i = 0; i < m->size; i++) x[i] += size * r[i];
  }
}

// No true residual is larger, whatever the rounding here and in the rows' scaling.
static double core__residual(const core__matrix *m, const double *b, const double *x, int width) {
  double worst = 0;
  for (int i = 0; i < m->size; i++) {
    double sum = b[i] - m->escape[i] * x[i], size = b[i] + m->escape[i] * fabs(x[i]);
    for (int e = m->start[i]; e < m->start[i + 1]; e++) {
      const double term = m->value[e] * (x[m->column[e]] - x[i]);
      sum += term;
      size += fabs(term);
    }
    sum = fabs(sum) + (2 * width + 8) * CORE__UNIT * size;
    if (sum > worst || isnan(sum)) worst = sum;
  }
  return worst;
}

// ---- Elimination without subtraction (Grassmann, Taksar and Heyman), a row at a time.

typedef struct {
  int state, lower, length, *column;  // the first `lower` columns are earlier rows
  double pivot, escape, *value;
} core__row;

static void core__push(int *heap, int *size, int item) {
  int at = (*size)++;
  for (; at > 0 && heap[(at - 1) / 2] > item; at = (at - 1) / 2) heap[at] = heap[(at - 1) / 2];
  heap[at] = item;
}

static int core__pop(int *heap, int *size) {
  const int least = heap[0], item = heap[--*size];
  int at = 0;
  for (int child = 1; child < *size; at = child, child = 2 * at + 1) {
    if (child + 1 < *size && heap[child + 1] < heap[child]) child++;
    if (heap[child] >= item) break;
    heap[at] = heap[child];
  }
  heap[at] = item;
  return least;
}

// The factors, or NULL. `stickiest` becomes the state to which paths return most surely.
static core__row *core__eliminate(core__pool *pool, const core__matrix *m, const int *order,
                                  int *stickiest) {
  const int n = m->size;
  core__row *rows = (core__row *) core__take(pool, n, sizeof(core__row));
  int *rank = core__ints(pool, 5 * (size_t) n);
  int *seen = rank + n, *heap = seen + n, *lower = heap + n, *upper = lower + n;
  double *work = core__doubles(pool, n), fill = 0, least = INFINITY;
  for (int i = 0, state = 0; i < n; i++) {
    rows[i].state = state += order[i];
    rank[state] = i;
    seen[i] = -1;
  }
  for (int i = 0; i < n; i++) {
    core__row *row = rows + i;
    int pending = 0, uppers = 0;
    double escape = m->escape[row->state];
    seen[i] = i;
    for (int e = m->start[row->state]; e < m->start[row->state + 1]; e++) {
      const int j = rank[m->column[e]];
      if (seen[j] != i) {
        seen[j] = i;
        work[j] = 0;
        if (j < i) core__push(heap, &pending, j); else upper[uppers++] = j;
      }
      work[j] += m->value[e];
    }
    while (pending > 0) {
      const int k = core__pop(heap, &pending), length = rows[k].length, *column = rows[k].column;
      const double factor = work[k], *value = rows[k].value;
      if (factor == 0) continue;
      lower[row->lower++] = k;
      escape += factor * rows[k].escape;
      for (int e = rows[k].lower; e < length; e++) {
        const int j = column[e];
        if (seen[j] != i) {
          seen[j] = i;
          work[j] = 0;
          if (j < i) core__push(heap, &pending, j); else upper[uppers++] = j;
        }
        work[j] += factor * value[e];
      }
    }
    row->pivot = escape;
    for (int e = 0; e < uppers; e++) row->pivot += work[upper[e]];
    if (row->pivot < least) { least = row->pivot; *stickiest = row->state; }
    row->length = row->lower + uppers;
    fill += row->length;
    if (!(row->pivot > CORE__TINY)) return NULL;
    if (fill > CORE__MAX_FILL) { *stickiest = -1; return NULL; }
    row->escape = escape / row->pivot;
    row->column = core__ints(pool, row->length);
    row->value = core__doubles(pool, row->length);
    for (int e = 0; e < row->length; e++) {
      row->column[e] = e < row->lower ? lower[e] : upper[e - row->lower];
      row->value[e] = work[row->column[e]] / (e < row->lower ? 1 : row->pivot);
    }
  }
  return rows;
}

static void core__substitute(const core__row *rows, int n, const double *b, double *y, double *x) {
  for (int i = 0; i < n; i++) {
    double sum = b[rows[i].state];
    for (int e = 0; e < rows[i].lower; e++) sum += rows[i].value[e] * y[rows[i].column[e]];
    y[i] = sum / rows[i].pivot;
  }
  for (int i = n - 1; i >= 0; i--) {
    double sum = y[i];
    for (int e = rows[i].lower; e < rows[i].length; e++) {
      sum += rows[i].value[e] * y[rows[i].column[e]];
    }
    x[rows[i].state] = y[i] = sum;
  }
}

static void core__substitute_transposed(const core__row *rows, int n, const double *b, double *y,
                                        double *x) {
  for (int i = 0; i < n; i++) y[i] = b[rows[i].state];
  for (int i = 0; i < n; i++) {
    for (int e = rows[i].lower; e < rows[i].length; e++) {
      y[rows[i].column[e]] += rows[i].value[e] * y[i];
    }
  }
  for (int i = n - 1; i >= 0; i--) {
    const double visits = x[rows[i].state] = y[i] / rows[i].pivot;
    for (int e = 0; e < rows[i].lower; e++) y[rows[i].column[e]] += rows[i].value[e] * visits;
  }
}
