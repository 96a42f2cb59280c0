//go:build clp && cgo

#include "shim.h"

#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <atomic>
#include <memory>

namespace {

enum State : unsigned char { atLower, atUpper, basic };

// Bits of ClpModel::specialOptions.
constexpr unsigned alwaysGiveRay = 32 | 2097152, trustMatrix = 128, skipLastFactorization = 2048;
// Bits of the startFinishOptions of ClpSimplex::dual.
constexpr int keepWorkAreas = 1, reuseFactorization = 2, reuseWorkAreas = 4;

struct Silence : CoinMessageHandler {
  int print() override { return 0; }
  void checkSeverity() override {} // the default aborts
  CoinMessageHandler *clone() const override { return new Silence(*this); }
};

struct Interrupter : ClpEventHandler {
  const std::atomic<bool> *raised;
  explicit Interrupter(const std::atomic<bool> *flag) : raised(flag) {}
  int event(Event which) override { return which == endOfIteration && raised->load() ? 0 : -1; }
  ClpEventHandler *clone() const override { return new Interrupter(*this); }
};

} // namespace

struct shim {
  Silence silence;
  std::atomic<bool> interrupted{false};
  ClpSimplex model;
  bool broken = false;
  bool warm = false; // whether the work areas of the last solve fit the model

  shim() {
    model.passInMessageHandler(&silence);
    model.setLogLevel(0);
    Interrupter interrupter(&interrupted);
    model.passInEventHandler(&interrupter);
    model.createEmptyMatrix();
    model.setSpecialOptions(alwaysGiveRay | trustMatrix | skipLastFactorization);
    model.factorization()->setPersistenceFlag(1);
  }
};

namespace {

template <class Action> void guard(shim *s, Action action) {
  if (s == nullptr || s->broken) return;
  try {
    action(s->model);
  } catch (...) {
    s->broken = true;
  }
}

template <class Action> void reshape(shim *s, Action action) {
  guard(s, [&](ClpSimplex &model) {
    s->warm = false;
    model.setWhatsChanged(0);
    action(model);
    model.clpMatrix()->setDimensions(model.numberRows(), model.numberColumns());
  });
}

ClpSimplex::Status toStatus(unsigned char state) {
  return state == basic ? ClpSimplex::basic : state == atUpper ? ClpSimplex::atUpperBound : ClpSimplex::atLowerBound;
}

State toState(ClpSimplex::Status status) {
  return status == ClpSimplex::basic ? basic : status == ClpSimplex::atUpperBound ? atUpper : atLower;
}

// CLP reads a nonbasic variable's side from its value as well as from its status.
void loadBasis(ClpSimplex &model, const unsigned char *rows, const unsigned char *cols) {
  model.createStatus();
  for (int i = 0; i < model.numberRows(); i++) {
    model.setRowStatus(i, toStatus(rows[i]));
    if (rows[i] != basic) model.primalRowSolution()[i] = (rows[i] == atUpper ? model.rowUpper() : model.rowLower())[i];
  }
  for (int j = 0; j < model.numberColumns(); j++) {
    model.setColumnStatus(j, toStatus(cols[j]));
    model.primalColumnSolution()[j] = (cols[j] == atUpper ? model.columnUpper() : model.columnLower())[j];
  }
}

// saveBasis returns whether every nonbasic variable is at a bound. CLP can leave one between
// its bounds when it mends a singular basis.
bool saveBasis(const ClpSimplex &model, unsigned char *rows, unsigned char *cols) {
  bool vertex = true;
  const auto save = [&](ClpSimplex::Status status) {
    vertex = vertex && status != ClpSimplex::superBasic && status != ClpSimplex::isFree;
    return toState(status);
  };
  for (int i = 0; i < model.numberRows(); i++) {
    rows[i] = save(model.getRowStatus(i));
    if (rows[i] == atLower && model.rowLower()[i] == -COIN_DBL_MAX) rows[i] = atUpper;
  }
  for (int j = 0; j < model.numberColumns(); j++) cols[j] = save(model.getColumnStatus(j));
  return vertex;
}

int statusOf(const ClpSimplex &model) {
  switch (model.status()) {
  case 0:
    return SHIM_OPTIMAL;
  case 1:
    return model.secondaryStatus() == 1 ? SHIM_CUT_OFF : SHIM_INFEASIBLE;
  case 3:
  case 5:
    return SHIM_STOPPED;
  default:
    return SHIM_FAILED;
  }
}

void run(shim *s, const shim_settings &settings) {
  ClpSimplex &model = s->model;
  if ((model.scalingFlag() != 0) != (settings.scaled != 0)) {
    s->warm = false;
    model.scaling(settings.scaled ? 2 : 0);
  }
  if (!s->warm) model.setWhatsChanged(0);
  model.setMaximumIterations(settings.iterations);
  model.setDualObjectiveLimit(settings.cutoff);
  model.setPrimalTolerance(settings.tolerance);
  model.setDualTolerance(settings.tolerance);
  model.setPerturbation(100);
  model.setNumberIterations(0);
  if (settings.primal) {
    model.setWhatsChanged(0);
    model.primal();
  } else {
    model.dual(0, keepWorkAreas | (s->warm ? reuseWorkAreas | (settings.new_basis ? 0 : reuseFactorization) : 0));
  }
  s->warm = !settings.primal && statusOf(model) != SHIM_FAILED;
}

} // namespace

shim *shim_new(void) {
  try {
    return new shim;
  } catch (...) {
    return nullptr;
  }
}

void shim_free(shim *s) { delete s; }

void shim_add_rows(shim *s, int count, const double *lower, const double *upper, const int *start, const int *index,
                   const double *value) {
  reshape(s, [&](ClpSimplex &model) { model.addRows(count, lower, upper, start, index, value); });
}

void shim_add_cols(shim *s, int count, const double *lower, const double *upper, const int *start, const int *index,
                   const double *value) {
  reshape(s, [&](ClpSimplex &model) { model.addColumns(count, lower, upper, nullptr, start, index, value); });
}

void shim_delete_rows(shim *s, int count, const int *which) {
  reshape(s, [&](ClpSimplex &model) { model.deleteRows(count, which); });
}

void shim_delete_cols(shim *s, int count, const int *which) {
  reshape(s, [&](ClpSimplex &model) { model.deleteColumns(count, which); });
}

void shim_set_bounds(shim *s, int col, double lower, double upper) {
  guard(s, [&](ClpSimplex &model) { model.setColumnBounds(col, lower, upper); });
}

void shim_set_costs(shim *s, const double *cost, double scale) {
  reshape(s, [&](ClpSimplex &model) {
    std::transform(cost, cost + model.numberColumns(), model.objective(), [=](double c) { return scale * c; });
  });
}

void shim_interrupt(shim *s, int raised) {
  if (s != nullptr) s->interrupted = raised != 0;
}

shim_outcome shim_solve(shim *s, shim_settings settings, unsigned char *row_states, unsigned char *col_states,
                        double *primal, double *duals) {
  shim_outcome outcome = {SHIM_FAILED, 0};
  guard(s, [&](ClpSimplex &model) {
    for (int round = 0; round < 2; round++) {
      if (settings.new_basis) loadBasis(model, row_states, col_states);
      run(s, settings);
      outcome.iterations += model.numberIterations();
      if (saveBasis(model, row_states, col_states) || statusOf(model) != SHIM_OPTIMAL) break;
      settings.new_basis = 1;
      settings.iterations -= model.numberIterations();
    }

    const int rows = model.numberRows(), cols = model.numberColumns(), status = statusOf(model);
    std::copy_n(model.primalColumnSolution(), cols, primal);
    std::copy_n(model.dualRowSolution(), rows, duals);
    if (status == SHIM_INFEASIBLE) {
      const std::unique_ptr<double[]> ray(model.infeasibilityRay());
      for (int i = 0; i < rows; i++) duals[i] = ray ? -ray[i] : 0;
    }
    outcome.status = status;
  });
  return outcome;
}
