//go:build clp && cgo

// The C face of ClpSimplex. No function throws: an exception marks the model as broken,
// after which changes are ignored and every solve reports SHIM_FAILED.

#ifndef PRIZECUT_CLP_SHIM_H
#define PRIZECUT_CLP_SHIM_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct shim shim;

enum { SHIM_OPTIMAL, SHIM_INFEASIBLE, SHIM_CUT_OFF, SHIM_STOPPED, SHIM_FAILED };

typedef struct {
  int iterations, scaled, primal;
  int new_basis; // whether the states differ from those that the last solve left
  double cutoff, tolerance;
} shim_settings;

typedef struct {
  int status, iterations;
} shim_outcome;

// shim_new returns NULL, a broken model, if memory runs out.
shim *shim_new(void);
void shim_free(shim *s);

void shim_add_rows(shim *s, int count, const double *lower, const double *upper, const int *start, const int *index,
                   const double *value);
void shim_add_cols(shim *s, int count, const double *lower, const double *upper, const int *start, const int *index,
                   const double *value);
void shim_delete_rows(shim *s, int count, const int *which);
void shim_delete_cols(shim *s, int count, const int *which);
void shim_set_bounds(shim *s, int col, double lower, double upper);
void shim_set_costs(shim *s, const double *cost, double scale);

// shim_interrupt may be called from any thread. Solves stop while the flag is raised.
void shim_interrupt(shim *s, int raised);

// shim_solve reads and writes the states, which are those of lp.State. After SHIM_INFEASIBLE,
// duals holds CLP's ray with the sign of lp.Result, or zeros.
shim_outcome shim_solve(shim *s, shim_settings settings, unsigned char *row_states, unsigned char *col_states,
                        double *primal, double *duals);

#ifdef __cplusplus
}
#endif

#endif
