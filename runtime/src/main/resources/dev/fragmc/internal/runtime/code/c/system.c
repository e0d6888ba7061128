// ---- A system at a point. It is solved through excursions from a hub, a state that is visited
// often: they are short even where the exits are rare, or there are none.

typedef struct {
  int size, labels, average, direct, patience, width;
  const int *steps, *offset, *label, *reward, *order;  // a target from `size` up is an exit
  int *start;
  double *weight, *total, blur;  // blur: the relative error of the labels
  double *doubt;                 // the absolute error of a label, if it is too vague for that
} core__system;

typedef struct {
  core__pool *pool;
  const core__system *system;
  core__matrix matrix;
  const core__row *rows;  // NULL for iteration
  int hub, away;          // away: whether what is earned before the hub counts
  double *scratch;
  double *reach;          // no less than the steps until the hub or an exit
  double *ending, ending_error;  // the chance of an exit before the hub, or else the time to it
  double chance, chance_error;   // of reaching the hub
  double *visits, visits_residual;
} core__attempt;

// The solution for payoffs that are not negative. A state's error is at most slack times its reach.
static double *core__solve(core__attempt *a, const double *b, double goal, double *slack) {
  const int n = a->matrix.size;
  double *x = core__doubles(a->pool, n);
  *slack = 0;
  if (core__largest(b, n) == 0) return x;
  if (a->rows) {
    core__substitute(a->rows, n, b, a->scratch, x);
  } else {
    core__iterate(a->pool, &a->matrix, b, x, goal, a->system->patience);
    *slack = core__residual(&a->matrix, b, x, a->system->width);
  }
  *slack += CORE__TINY * (1 + core__largest(x, n));
  return x;
}

// A state that a random walk visits often. It only has to be a good guess.
static int core__hub(core__pool *pool, const core__system *s) {
  int *visits = core__ints(pool, s->size), hub = 0, state = 0;
  const int steps = s->size > 100000 ? 400000 : 2000 + 4 * s->size;
  unsigned long long seed = 1;
  for (int step = 0; step < steps; step++) {
    double left = core__random(&seed) * s->total[state];
    int e = s->start[state];
    while (e < s->start[state + 1] && (left -= s->weight[s->label[e]]) >= 0) e++;
    state = e < s->start[state + 1] && state + s->offset[e] < s->size ? state + s->offset[e] : 0;
    if (2 * step > steps && ++visits[state] > visits[hub]) hub = state;
  }
  return hub;
}

// Solves for all that the results share; 0 if that fails.
static int core__prepare(core__attempt *a, int direct, int *stickiest) {
  const core__system *s = a->system;
  const int n = s->size, hub = a->hub;
  core__matrix *m = &a->matrix;
  double *leak = core__doubles(a->pool, 4 * (size_t) n), *into = leak + n, *ones = into + n, slack;
  a->scratch = ones + n;
  *m = core__empty(a->pool, n, s->start[n]);
  for (int i = 0, at = 0; i < n; i++) {
    m->split[i] = at;
    for (int e = s->start[i]; e < s->start[i + 1]; e++) {
      const int j = i + s->offset[e];
      const double share = s->weight[s->label[e]] / s->total[i];
      if (j >= n) leak[i] += share;
      else if (j == hub) into[i] += share;
      else {
        m->column[at] = j;
        m->value[at++] = share;
        if (j < i) m->split[i] = at;
      }
    }
    m->start[i + 1] = at;
    m->escape[i] = s->start[i] == s->start[i + 1] ? 1 : leak[i] + into[i];
    if (s->average) leak[i] = 1 / s->total[i];
    ones[i] = 1;
  }
  if (direct && !(a->rows = core__eliminate(a->pool, m, s->order, stickiest))) return 0;
  a->reach = core__solve(a, ones, 0.1, &slack);
  if (!(slack < 0.45)) return 0;
  for (int i = 0; i < n; i++) a->reach[i] *= 1.001 / (1 - slack);
  a->away = !s->average && hub != 0;
  if (hub < 0) return 1;
  a->ending = core__solve(a, leak, 0, &slack);
  a->ending_error = slack * a->reach[hub];
  if (!(a->ending_error < CORE__EPSILON * a->ending[hub])) return 0;
  a->chance = 1;
  if (a->away) {
    a->chance = core__solve(a, into, 0, &slack)[0];
    a->chance_error = slack * a->reach[0];
  }
  return 1;
}

// The adjoint: how often paths visit each state.
static void core__count_visits(core__attempt *a) {
  const int n = a->matrix.size;
  double *seeds = core__doubles(a->pool, n);
  a->visits = core__doubles(a->pool, n);
  seeds[0] = a->away;
  if (a->hub >= 0) seeds[a->hub] = a->chance / a->ending[a->hub];
  if (a->rows) {
    core__substitute_transposed(a->rows, n, seeds, a->scratch, a->visits);
  } else {
    const core__matrix flipped = core__transposed(a->pool, &a->matrix);
    a->visits_residual = core__iterate(a->pool, &flipped, seeds, a->visits, 0, a->system->patience);
  }
}

// A part of a result whose payoffs have one sign: the chance of an exit or, if `other`, of the
// others; for the exit -1, the gains or, if `other`, the losses; for -2, the doubt in them.
typedef struct { int exit, other; double *earned, at_hub, value, error; } core__term;

static int core__pays(const core__term *term, int exit) {
  return term->exit >= 0 && exit >= 0 && (exit == term->exit) != term->other;
}

static int core__earn(core__attempt *a, int exit, int other, core__term *term) {
  const core__system *s = a->system;
  double *b = core__doubles(a->pool, s->size), slack, hub_error = 0;
  int earns = 0;
  term->exit = exit;
  term->other = other;
  for (int i = 0; i < s->size; i++) {
    if (exit == -2) b[i] = s->doubt[s->reward[i]];
    if (exit == -1) b[i] = fmax(0, (other ? -1 : 1) * s->weight[s->reward[i]]);
    for (int e = s->start[i]; e < s->start[i + 1]; e++) {
      if (core__pays(term, i + s->offset[e] - s->size)) b[i] += s->weight[s->label[e]];
    }
    earns |= b[i] > 0;
    b[i] /= s->total[i];
  }
  term->earned = core__solve(a, b, 0, &slack);
  term->at_hub = 0;
  if (a->hub >= 0) {
    term->at_hub = term->earned[a->hub] / a->ending[a->hub];
    hub_error = (slack * a->reach[a->hub] + fabs(term->at_hub) * a->ending_error)
                / (a->ending[a->hub] - a->ending_error);
  }
  term->value = a->away * term->earned[0] + a->chance * term->at_hub;
  term->error = a->away * slack * a->reach[0] + fabs(a->chance) * hub_error
                + a->chance_error * (fabs(term->at_hub) + hub_error);
  return !earns || (term->error <= CORE__EPSILON * term->value && term->value > CORE__TINY
                    && isfinite(term->value));
}

// Adds the term's derivative by each label; 0 if rounding may have swamped it.
static int core__differentiate(core__attempt *a, const core__term *term, double sign,
                               double *slopes) {
  const core__system *s = a->system;
  double *above = core__doubles(a->pool, 2 * (size_t) s->size), *size = above + s->size, lost = 0;
  for (int i = 0; i < s->size; i++) {
    const double missed = a->hub < 0 ? 0 : a->ending[i] * term->at_hub;
    above[i] = i == a->hub ? 0 : term->earned[i] - missed;
    size[i] = i == a->hub ? 0 : fabs(term->earned[i]) + fabs(missed);
  }
  for (int i = 0; i < s->size; i++) {
    const double time = a->visits[i] / s->total[i];
    for (int e = s->start[i]; e < s->start[i + 1]; e++) {
      const int j = i + s->offset[e], pays = core__pays(term, j - s->size);
      slopes[s->label[e]] += sign * time * ((j < s->size ? above[j] : pays - term->at_hub) - above[i]);
      lost += CORE__UNIT * fabs(time) * s->weight[s->label[e]]
              * (size[i] + (j < s->size ? size[j] : pays + term->at_hub));
    }
    if (term->exit < 0 && !term->other) slopes[s->reward[i]] += time;
    lost += a->visits_residual * size[i];
  }
  return lost <= CORE__TRUSTED * term->value
         && a->visits_residual <= CORE__EPSILON * core__largest(a->visits, s->size);
}
