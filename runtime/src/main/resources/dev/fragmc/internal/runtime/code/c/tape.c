// ---- The tape. A step is three numbers: what it does, and two operands.

typedef struct {
  const int *data, *code;
  double *value, *noise;  // noise: an estimate of the error, which shows cancellation
  double **slopes;        // of each result by its system's labels; NULL for no gradient
} core__tape;

// Fills in the results that follow the system's step, by one method.
static int core__try(core__pool *pool, const core__system *s, core__tape *tape, int step,
                     int direct, int *hub) {
  core__attempt a;
  int status = CORE__EVERYTHING;
  memset(&a, 0, sizeof a);
  a.pool = pool;
  a.system = s;
  a.hub = *hub;
  if (!core__prepare(&a, direct, hub)) return CORE__NOTHING;
  if (tape->slopes) core__count_visits(&a);
  for (int k = step + 1; k <= step + tape->code[3 * step + 2]; k++) {
    const core__block *kept = pool->top;
    const int exit = tape->code[3 * k + 1], other = tape->code[3 * k + 2];
    core__term first, second = {0, 0, NULL, 0, 0, 0};
    if (!core__earn(&a, exit, other, &first) || (exit < 0 && !core__earn(&a, exit, 1, &second))) {
      return CORE__NOTHING;
    }
    tape->value[k] = first.value - second.value;
    tape->noise[k] = first.error + second.error
                     + (first.value + second.value) * (s->blur + (16 + sqrt(s->size)) * CORE__UNIT);
    if (exit < 0 && core__largest(s->doubt, s->labels) != 0) {
      core__term doubt;
      core__earn(&a, -2, 0, &doubt);
      tape->noise[k] += fabs(doubt.value) + doubt.error;
    }
    if (tape->slopes) {
      double *slopes = tape->slopes[k];
      int smooth;
      memset(slopes, 0, s->labels * sizeof(double));
      if (exit >= 0 && first.value > 0.999) {  // the other exits have the digits that matter
        smooth = core__earn(&a, exit, !other, &second) && core__differentiate(&a, &second, -1, slopes);
      } else {
        smooth = core__differentiate(&a, &first, 1, slopes)
                 && (exit >= 0 || core__differentiate(&a, &second, -1, slopes));
      }
      if (!smooth) status = CORE__VALUES;
    }
    core__release(pool, kept);
  }
  return status;
}

// Reads a system and its labels; 0 if they are not valid.
static int core__load(core__pool *pool, const core__tape *tape, const int *data, core__system *s) {
  const int n = s->size = data[0], entries = data[1], *degree = data + 8 + data[2];
  s->labels = data[2];
  s->average = data[3];
  s->direct = data[4];
  s->patience = data[5];
  s->steps = data + 8;
  s->offset = degree + n;
  s->label = s->offset + entries;
  s->reward = s->label + entries;
  s->order = data[7] ? s->reward + data[6] : NULL;
  s->start = core__ints(pool, n + 1);
  s->weight = core__doubles(pool, s->labels);
  s->doubt = core__doubles(pool, s->labels);
  s->total = core__doubles(pool, n);
  s->blur = 0;
  s->width = 0;
  for (int k = 0; k < s->labels; k++) {
    const double size = fabs(s->weight[k] = tape->value[s->steps[k]]);
    const double noise = tape->noise[s->steps[k]];
    if (!(noise <= CORE__VAGUE * size)) s->doubt[k] = noise;
    if (noise < CORE__TRUSTED * size) s->blur = fmax(s->blur, noise / size);
  }
  for (int i = 0; i < n; i++) {
    s->start[i + 1] = s->start[i] + degree[i];
    if (degree[i] > s->width) s->width = degree[i];
    s->total[i] = degree[i] == 0;
    for (int e = s->start[i]; e < s->start[i + 1]; e++) {
      if (!(CORE__TRUSTED * s->weight[s->label[e]] > s->doubt[s->label[e]])) return 0;
      s->total[i] += s->weight[s->label[e]];
    }
    if (!isfinite(s->total[i])) return 0;
  }
  return 1;
}

// Tries iteration without a hub and with one, then elimination with ever better hubs.
static int core__run_system(core__pool *pool, core__tape *tape, int step) {
  const int *data = tape->data + tape->code[3 * step + 1], last = step + tape->code[3 * step + 2];
  int best = CORE__NOTHING, hub = -1;
  core__system s;
  for (int k = step + 1; tape->slopes && k <= last; k++) tape->slopes[k] = core__doubles(pool, data[2]);
  const core__block *before = pool->top;
  if (!core__load(pool, tape, data, &s)) return 0;
  for (int way = s.direct ? 2 : s.average; way < (s.order ? 5 : 2); way++) {
    const core__block *kept = pool->top;
    if (way > 0 && hub < 0) hub = core__hub(pool, &s);
    const int status = core__try(pool, &s, tape, step, way >= 2, &hub);
    core__release(pool, kept);
    if (status > best) best = status;
    if (best == CORE__EVERYTHING || (way >= 2 && hub < 0)) break;
  }
  for (int k = step + 1; best == CORE__VALUES && k <= last; k++) {
    for (int label = 0; label < s.labels; label++) tape->slopes[k][label] = NAN;
  }
  core__release(pool, before);
  return best != CORE__NOTHING;
}

static void core__operate(core__tape *tape, int step) {
  const int op = tape->code[3 * step];
  const int i = step - tape->code[3 * step + 1], j = step - tape->code[3 * step + 2];
  const double a = tape->value[i], b = tape->value[j], da = tape->noise[i], db = tape->noise[j];
  const double r = op == CORE__ADD ? a + b : op == CORE__SUBTRACT ? a - b
                   : op == CORE__MULTIPLY ? a * b : a / b;
  double noise = op <= CORE__SUBTRACT ? da + db
                 : op == CORE__MULTIPLY ? fmax(fmax(da * fabs(b), db * fabs(a)), da * db)
                 : fmax(da, db * fabs(r)) / fabs(b);
  if (op > CORE__SUBTRACT && fabs(r) < CORE__TINY && (a != 0 || da != 0) && (b != 0 || db != 0)) {
    noise += 0x1p-1074;
  }
  tape->value[step] = r;
  tape->noise[step] = fmax(noise, CORE__UNIT * fabs(r));
}

// Takes a step; 0 if the point is not valid, or a system has no solution in doubles.
static int core__step(core__pool *pool, core__tape *tape, int step, const double *x) {
  const int op = tape->code[3 * step], a = tape->code[3 * step + 1];
  switch (op) {
    case CORE__PARAMETER:
      tape->value[step] = x[a];
      break;
    case CORE__CONSTANT: {
      const int *parts = tape->data + a;
      tape->value[step] = ldexp(parts[0] * 0x1p26 + parts[1], parts[2]);
      tape->noise[step] = parts[3] ? ldexp(fabs(tape->value[step]), parts[3]) : 0;
      break;
    }
    case CORE__PROBABILITY:
      return tape->value[step - a] > tape->noise[step - a] && tape->value[step - a] <= 1 + 1e-12;
    case CORE__RATE: return tape->value[step - a] > tape->noise[step - a];
    case CORE__REWARD: return tape->value[step - a] >= 0;
    case CORE__SUM: return fabs(tape->value[step - a] - 1) <= 1e-12;
    case CORE__SYSTEM: return core__run_system(pool, tape, step);
    case CORE__RESULT: break;
    default: core__operate(tape, step);
  }
  return isfinite(tape->value[step]);
}

static void core__sweep_back(const core__tape *tape, int steps, double *adjoint, double *g) {
  for (int step = steps - 1; step >= 0; step--) {
    const int op = tape->code[3 * step], a = tape->code[3 * step + 1], b = tape->code[3 * step + 2];
    const double own = adjoint[step];
    if (op == CORE__SYSTEM) {
      for (int k = step + 1; k <= step + b; k++) {
        for (int label = 0; adjoint[k] != 0 && label < tape->data[a + 2]; label++) {
          adjoint[tape->data[a + 8 + label]] += adjoint[k] * tape->slopes[k][label];
        }
      }
    } else if (op == CORE__PARAMETER) {
      g[a] += own;
    } else if (op <= CORE__SUBTRACT) {
      adjoint[step - a] += own;
      adjoint[step - b] += op == CORE__ADD ? own : -own;
    } else if (op == CORE__MULTIPLY) {
      adjoint[step - a] += own * tape->value[step - b];
      adjoint[step - b] += own * tape->value[step - a];
    } else if (op == CORE__DIVIDE) {
      adjoint[step - a] += own / tape->value[step - b];
      adjoint[step - b] -= own / tape->value[step - b] * tape->value[step];
    }
  }
}

// The text holds numbers in base 26, each with a small letter last. Odd ones stand for negatives.
static int *core__unpack(core__pool *pool, const char *const *text, int count) {
  int *data = core__ints(pool, count), *next = data;
  unsigned long number = 0;
  for (; *text; text++) {
    for (const char *c = *text; *c; c++) {
      number = 26 * number + (unsigned long) (*c - (*c < 'a' ? 'A' : 'a'));
      if (*c >= 'a') {
        *next++ = number % 2 ? -(int) (number / 2) - 1 : (int) (number / 2);
        number = 0;
      }
    }
  }
  return data;
}

static double core__run(core__pool *pool, const int *data, const double *x, double *g) {
  const int steps = data[0], last = data[1];
  core__tape tape;
  tape.data = data;
  tape.code = data + data[2];
  tape.value = core__doubles(pool, steps);
  tape.noise = core__doubles(pool, steps);
  tape.slopes = g ? (double **) core__take(pool, steps, sizeof(double *)) : NULL;
  for (int step = 0; step < steps; step++) {
    if (!core__step(pool, &tape, step, x)) return NAN;
  }
  if (!(tape.noise[last] <= CORE__TRUSTED * fabs(tape.value[last]))) return NAN;
  if (g) {
    double *adjoint = core__doubles(pool, steps);
    adjoint[last] = 1;
    core__sweep_back(&tape, steps, adjoint, g);
  }
  return tape.value[last];
}

static double core__guarded(core__pool *pool, const char *const *text, int count, const double *x,
                            double *g) {
  if (setjmp(pool->failure)) return NAN;
  return core__run(pool, core__unpack(pool, text, count), x, g);
}

// The value at x, and its derivatives in g unless that is NULL.
static double core__evaluate(const char *const *text, int count, const double *x, double *g,
                             int parameters) {
  core__pool pool;
  pool.top = NULL;
  for (int i = 0; g && i < parameters; i++) g[i] = 0;
  const double value = core__guarded(&pool, text, count, x, g);
  core__release(&pool, NULL);
  for (int i = 0; g && i < parameters; i++) {
    if (isnan(value) || !isfinite(g[i])) g[i] = NAN;
  }
  return value;
}
