//go:build lpsolve && cgo

#include "shim.h"

#include <limits.h>
#include <lpsolve/lp_lib.h>

enum { at_lower, at_upper, basic };

typedef struct {
  int *flag;
  long long iterations;
} limits;

void lps_interrupt(int *flag) { __atomic_store_n(flag, 1, __ATOMIC_RELAXED); }

static int __WINAPI must_stop(lprec *lp, void *handle) {
  const limits *l = handle;
  return __atomic_load_n(l->flag, __ATOMIC_RELAXED) || get_total_iter(lp) >= l->iterations;
}

// A row is anchored at one bound, where its slack is 0. This is the upper one, if it has one.
static int anchored_below(const lps_program *p, int i) { return p->row_upper[i] >= 1e30 && p->row_lower[i] > -1e30; }

static int load_row(lprec *lp, const lps_program *p, int i) {
  const double lower = p->row_lower[i], upper = p->row_upper[i];
  if (anchored_below(p, i)) return set_constr_type(lp, i + 1, GE) && set_rh(lp, i + 1, lower);
  if (lower == upper) return set_constr_type(lp, i + 1, EQ) && set_rh(lp, i + 1, upper);
  return set_constr_type(lp, i + 1, LE) && set_rh(lp, i + 1, fmin(upper, 1e30)) &&
         (lower <= -1e30 || set_rh_range(lp, i + 1, upper - lower));
}

// load returns NULL if memory runs out.
static lprec *load(const lps_program *p, limits *l) {
  lprec *lp = make_lp(p->rows, 0);
  if (lp == NULL) return NULL;
  set_verbose(lp, NEUTRAL);
  set_outputfile(lp, "");
  put_abortfunc(lp, must_stop, l);
  int ok = 1;
  for (int i = 0; ok && i < p->rows; i++) ok = load_row(lp, p, i);
  for (int j = 0; ok && j < p->cols; j++) {
    const int start = p->start[j];
    ok = add_columnex(lp, p->start[j + 1] - start, p->value + start, p->index + start) &&
         set_bounds(lp, j + 1, p->col_lower[j], p->col_upper[j]);
    // add_columnex rounds off about the 13th digit, which on a huge cost can outweigh all the others.
    if (ok) lp->orig_obj[j + 1] = p->value[start];
  }
  if (ok) return lp;
  delete_lp(lp);
  return NULL;
}

static int status_of(int code) {
  switch (code) {
  case OPTIMAL:
  case ACCURACYERROR: // the caller checks the accuracy
    return LPS_OPTIMAL;
  case INFEASIBLE:
    return LPS_INFEASIBLE;
  case SUBOPTIMAL:
    return LPS_UNFINISHED;
  case USERABORT:
  case TIMEOUT:
    return LPS_STOPPED;
  default:
    return LPS_FAILED;
  }
}

// lp_solve lists the basic variables first, rows counted before columns, and negates those at their lower bounds.
static int load_basis(lprec *lp, const lps_program *p, const unsigned char *rows, const unsigned char *cols) {
  int *list = calloc(1 + p->rows + p->cols, sizeof *list);
  if (list == NULL) return 0;
  int front = 1, back = p->rows + p->cols;
  for (int k = 0; k < p->rows + p->cols; k++) {
    const int state = k < p->rows ? rows[k] : cols[k - p->rows];
    const int far = k < p->rows && !anchored_below(p, k) ? at_lower : at_upper;
    list[state == basic ? front++ : back--] = state == far ? k + 1 : -(k + 1);
  }
  const int ok = set_basis(lp, list, TRUE);
  free(list);
  return ok;
}

static void save_basis(lprec *lp, const lps_program *p, unsigned char *rows, unsigned char *cols) {
  for (int i = 0; i < p->rows; i++)
    rows[i] = lp->is_basic[i + 1] ? basic : !lp->is_lower[i + 1] == !anchored_below(p, i) ? at_lower : at_upper;
  for (int j = 0, k = p->rows + 1; j < p->cols; j++, k++)
    cols[j] = lp->is_basic[k] ? basic : lp->is_lower[k] ? at_lower : at_upper;
}

lps_outcome lps_solve(lps_program p, lps_settings settings, int *flag, unsigned char *row_states,
                      unsigned char *col_states, double *primal, double *duals) {
  lps_outcome outcome = {LPS_FAILED, 0};
  limits l = {flag, settings.iterations};
  lprec *lp = load(&p, &l);
  if (lp == NULL) return outcome;
  set_scaling(lp, settings.scaled ? SCALE_GEOMETRIC | SCALE_EQUILIBRATE | SCALE_POWER2 : SCALE_NONE);
  set_simplextype(lp, settings.primal ? SIMPLEX_PRIMAL_PRIMAL : SIMPLEX_DUAL_PRIMAL);
  set_anti_degen(lp, ANTIDEGEN_NONE); // its perturbations are seeded by the clock
  set_epsb(lp, settings.tolerance / 10);
  set_epsd(lp, settings.tolerance);
  if (load_basis(lp, &p, row_states, col_states)) {
    outcome.status = status_of(solve(lp));
    outcome.iterations = get_total_iter(lp);
    save_basis(lp, &p, row_states, col_states);
  }
  if (outcome.status == LPS_OPTIMAL) {
    double *found;
    if (get_variables(lp, primal) && get_ptr_sensitivity_rhs(lp, &found, NULL, NULL))
      memcpy(duals, found, p.rows * sizeof *duals);
    else
      outcome.status = LPS_FAILED;
  }
  delete_lp(lp);
  return outcome;
}

lps_outcome lps_solve_integer(lps_program p, int *flag, double *primal) {
  lps_outcome outcome = {LPS_FAILED, 0};
  limits l = {flag, LLONG_MAX};
  lprec *lp = load(&p, &l);
  if (lp == NULL) return outcome;
  for (int j = 1; j <= p.cols; j++) set_int(lp, j, TRUE);
  set_mip_gap(lp, TRUE, 0);
  set_mip_gap(lp, FALSE, 0);
  set_bb_depthlimit(lp, 0);
  // With a limit of 1, lp_solve guesses a least step of the objective, and can prune the optimum by it.
  set_solutionlimit(lp, 2);
  set_scaling(lp, SCALE_NONE);
  set_bb_floorfirst(lp, BRANCH_CEILING);
  outcome.status = status_of(solve(lp));
  outcome.iterations = get_total_iter(lp);
  if ((outcome.status == LPS_OPTIMAL || outcome.status == LPS_UNFINISHED) && !get_variables(lp, primal))
    outcome.status = LPS_FAILED;
  delete_lp(lp);
  return outcome;
}
