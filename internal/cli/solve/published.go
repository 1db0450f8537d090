package solve

import (
	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/table"
)

// publishedFacts sets the answer beside the published values, all in the set's own terms.
func publishedFacts(item instance.Item, a solution.Answer) []fact {
	var facts []fact
	terms := item.Terms
	add := func(label string, cost int64) {
		if terms.Differ() && label != terms.Noun() {
			label += " " + terms.Noun()
		}
		facts = append(facts, fact{label, costCell(item, terms.Value(cost))})
	}
	if terms.Differ() && a.Status.HasSchedule() {
		add(terms.Noun(), a.Objective)
	}
	own := len(facts)
	switch {
	case item.Optimum != nil:
		add("published optimum", *item.Optimum)
	case item.BestKnown != nil:
		published := terms.AsPublished(*item.BestKnown)
		add("best known", published)
		if a.Status.HasSchedule() && terms.Compare(a.Objective, *item.BestKnown) < 0 {
			facts = append(facts, beatenFact(item, published-a.Objective))
		}
	}
	if item.Optimum == nil && item.KnownBound != nil {
		bound := costCell(item, terms.Value(*item.KnownBound+terms.Tolerance))
		label := "published bound"
		if terms.Differ() {
			label += " on the " + terms.Noun()
		}
		facts = append(facts, fact{label, bound})
	}
	if len(facts) > own && item.Source != "" {
		facts = append(facts, fact{"source", table.Text(item.Source)})
	}
	return facts
}

func beatenFact(item instance.Item, by int64) fact {
	if public.Outdated(item.Set) {
		return fact{"better", table.Text("by " + item.Cost(by) + ", which is no record: the listed value is outdated")}
	}
	return fact{"new best", table.Text("this schedule beats the best known by " + item.Cost(by))}
}
