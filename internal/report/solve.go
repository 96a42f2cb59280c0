package report

import (
	"fmt"
	"strings"

	"github.com/prizecut/prizecut"
	"github.com/prizecut/prizecut/problem"
)

// Solve returns the report on a result of [prizecut.Solve].
func Solve(in *problem.Instance, r *prizecut.Result) string {
	var p page
	p.heading(in, r.Record)
	rows := [][]string{{"Status", status(r.Status, r.Stop)}}
	if r.Found() {
		rows = append(rows, []string{"Objective", amount(r.Objective)})
	}
	if r.Bound.Known() {
		rows = append(rows, []string{"Bound", bound(in.Goal(), r.Bound)})
	}
	if r.Gap.Known() && r.Status != prizecut.Optimal {
		rows = append(rows, []string{"Gap", percent(r.Gap)})
	}
	p.table("ll", rows...)
	p.reason(r.Reason)
	if r.Found() {
		p.solution(in, "Solution", r.Solution, r.Status)
	}
	p.checked(r.Record, r.Checked)
	p.footer(r.Settings, r.Seconds)
	return p.String()
}

// Progress returns the one line that shows a run under way.
func Progress(name string, goal problem.Goal, state prizecut.Progress, elapsed float64) string {
	line := fmt.Sprintf("%.1f s  %s", elapsed, state.Phase)
	if state.Objective.Known() {
		line += "  best " + amount(state.Objective)
	}
	if state.Bound.Known() {
		line += "  bound " + bound(goal, state.Bound)
	}
	if state.Gap.Known() {
		line += "  gap " + percent(state.Gap)
	}
	if state.Nodes > 0 {
		line += "  " + count(state.Nodes, "node", "nodes")
	}
	return Printable(line + "  " + name)
}

func bound(goal problem.Goal, x prizecut.Number) string {
	if goal == problem.Budget {
		return figure(x, amountDigits, up)
	}
	return figure(x, amountDigits, down)
}

func percent(x prizecut.Number) string { return figure(100*x, gapDigits, up) + "%" }

var (
	statuses = map[prizecut.Status]string{
		prizecut.Optimal:    "optimal (proved)",
		prizecut.Feasible:   "feasible (not proved optimal)",
		prizecut.Infeasible: "infeasible (proved)",
		prizecut.Unknown:    "unknown (no solution was found)",
	}
	stops = map[prizecut.Stop]string{
		prizecut.TimeLimit: ", cut short by the time limit",
		prizecut.GapLimit:  ", stopped at the gap limit",
		prizecut.Interrupt: ", interrupted",
	}
)

func status(s prizecut.Status, stop prizecut.Stop) string { return statuses[s] + stops[stop] }

// heading states the problem that was solved.
func (p *page) heading(in *problem.Instance, record prizecut.Record) {
	place := "unrooted"
	if in.Root() >= 0 {
		place = "rooted at " + id(in.ID(in.Root()))
	}
	p.paragraph("%s: %s on %s, %s", record.Instance, in.Shape(), count(in.Size(), "vertex", "vertices"), place)

	goal := "Minimise cost + penalties"
	switch limit := amount(prizecut.Number(in.StatedLimit())); in.Goal() {
	case problem.Budget:
		goal = "Maximise the prize, at a cost of at most " + limit
	case problem.Quota:
		goal += ", with a prize of at least " + limit
	}
	sentences := []string{goal + "."}
	flags := record.Settings.Overrides
	if required := countRequired(in); required == in.Size() {
		sentences = append(sentences, "Every vertex is required.")
	} else if required > 1 || required == 1 && in.Root() < 0 {
		sentences = append(sentences, count(required, "vertex is", "vertices are")+" required.")
	}
	if flags.Penalty != nil && in.Goal() != problem.Budget {
		sentences = append(sentences, "Every penalty is "+amount(prizecut.Number(*flags.Penalty))+".")
	}
	if flags.Prize != nil {
		sentences = append(sentences, "Every prize is "+amount(prizecut.Number(*flags.Prize))+".")
	}
	if flags.Symmetrize != "" {
		sentences = append(sentences, fmt.Sprintf("Each cost is the %s of its two directions.", flags.Symmetrize))
	}
	if in.Revisits() {
		sentences = append(sentences, "Costs are shortest paths.")
	}
	p.wrap("", strings.Fields(strings.Join(sentences, " ")))
}

func countRequired(in *problem.Instance) (required int) {
	for v := range in.Size() {
		if in.Required(v) {
			required++
		}
	}
	return required
}

func (p *page) reason(reason prizecut.Text) {
	if reason != "" {
		p.paragraph("Reason: %s.", reason)
	}
}

func (p *page) solution(in *problem.Instance, title string, s prizecut.Solution, status prizecut.Status) {
	figures := "cost " + amount(s.Cost)
	if in.Goal() != problem.Budget {
		figures += " + penalty " + amount(s.Penalty)
	}
	if in.Goal() != problem.Penalty || s.Prize > 0 {
		figures += ", prize " + amount(s.Prize)
	}
	p.paragraph("%s: %s, visits %d of %d", title, figures, len(s.Visited), in.Size())
	for i, route := range s.Routes {
		p.route(route)
		if s.Walks != nil && len(s.Walks[i]) > len(route) {
			p.line("In full, with the vertices that it only passes:")
			p.route(s.Walks[i])
		}
	}
	if len(s.Visited) <= 1 && in.Size() > 1 {
		p.paragraph("The route is empty: %s.", whyEmpty(in.Goal(), status))
	}
}

func (p *page) route(stops []string) {
	words := make([]string, len(stops))
	for i, stop := range stops {
		words[i] = id(stop)
	}
	p.wrap("  ", words)
}

func whyEmpty(goal problem.Goal, status prizecut.Status) string {
	switch {
	case status != prizecut.Optimal:
		return "no trip was found that does better than staying put, though there may be one"
	case goal == problem.Budget:
		return "no trip within the budget collects more. Check that the budget and the costs are in the same unit"
	}
	return "no trip saves more in penalties than it costs. Check that the penalties and the costs are in the same unit"
}

func (p *page) footer(s prizecut.Settings, elapsed float64) {
	algorithm := ""
	if s.Algorithm != "" {
		algorithm = ", algorithm " + s.Algorithm
	}
	p.paragraph("prizecut %s%s, LP engine %s, seed %d, %s s", s.Version, algorithm, s.LP, s.Seed, seconds(elapsed))
}
