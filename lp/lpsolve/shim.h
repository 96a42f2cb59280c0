//go:build lpsolve && cgo

// The C face of lp_solve. Each call builds a model, solves it and frees it.

#ifndef PRIZECUT_LPSOLVE_SHIM_H
#define PRIZECUT_LPSOLVE_SHIM_H

#include <stdbool.h>

// LPS_UNFINISHED is a search that was stopped after it found a solution.
enum { LPS_OPTIMAL, LPS_INFEASIBLE, LPS_STOPPED, LPS_UNFINISHED, LPS_FAILED };

// The matrix is stored by columns. Rows count from 1, and row 0 holds the costs.
typedef struct {
  int rows, cols;
  double *row_lower, *row_upper, *col_lower, *col_upper, *value;
  int *start, *index;
} lps_program;

typedef struct {
  int iterations;
  bool scaled, primal;
  double tolerance;
} lps_settings;

typedef struct {
  int status;
  long long iterations;
} lps_outcome;

// lps_interrupt may be called from any thread. It stops the solve that was given the flag.
void lps_interrupt(int *flag);

// lps_solve reads and writes the states, which are those of lp.State.
lps_outcome lps_solve(lps_program program, lps_settings settings, int *flag, unsigned char *row_states,
                      unsigned char *col_states, double *primal, double *duals);

// lps_solve_integer runs branch-and-bound with every column integer.
lps_outcome lps_solve_integer(lps_program program, int *flag, double *primal);

#endif
