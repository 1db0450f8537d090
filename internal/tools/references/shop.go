package main

import (
	"fmt"
	"strconv"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// shopSet is a folder with a file for each instance, and values.csv with rows of name, value and proven.
type shopSet struct {
	folder, extension string
	format            textfile.Format
	// bounds, unless empty, is a list of names with a bound in boundColumn.
	bounds      string
	boundColumn int
}

// noMachineModel has a value, but its separations break the triangle inequality.
const noMachineModel = "airland8"

func (c *collector) shopSets() {
	for _, set := range []shopSet{
		{folder: "tsptw-afg", extension: ".tw", format: public.TSPTW},
		{folder: "tsptw-dumas", extension: ".txt", format: public.TSPTW},
		{folder: "tsptw-gendreau", extension: ".txt", format: public.TSPTW},
		{folder: "sop", extension: ".sop", format: public.TSPLIB, bounds: "lower-bounds.csv", boundColumn: 1},
		{folder: "atsp", extension: ".atsp", format: public.TSPLIB},
		{folder: "oas", extension: ".txt", format: public.OAS, bounds: "bounds.csv", boundColumn: 2},
		{folder: "masclib", extension: ".csv", format: public.MaScLib},
		{folder: "airland", extension: ".txt", format: public.Airland},
	} {
		c.shopSet(set, set.folder, "values.csv", "")
		if set.format == public.TSPTW {
			c.shopSet(set, set.folder+"-makespan", "values-makespan.csv", problems.KindMakespan)
		}
	}
}

func (c *collector) shopSet(set shopSet, source, list string, problem problems.Kind) {
	bounds := map[string]string{}
	if set.bounds != "" {
		for _, row := range c.rows(set.folder+"/"+set.bounds, set.boundColumn+1) {
			bounds[row[0]] = row[set.boundColumn]
		}
	}
	for _, row := range c.rows(set.folder+"/"+list, 3) {
		name, value, proven := row[0], row[1], row[2] == "yes"
		if name == noMachineModel {
			continue
		}
		for _, item := range c.read(set.folder+"/"+name+set.extension, set.format, problem) {
			tolerance := public.Tolerance(source, item.CostDecimals)
			if proven && tolerance == 0 {
				c.add(source, item, values{optimum: c.cost(item, value, 0)})
				continue
			}
			// A rounded optimum is known only to lie between two bounds.
			if proven {
				bounds[name] = value
			}
			c.add(source, item, values{upperBound: c.cost(item, value, tolerance), lowerBound: c.cost(item, bounds[name], -tolerance)})
		}
	}
}

// cost turns a published value into a cost plus slack. No value and a cost below 0 give "".
func (c *collector) cost(item instance.Item, value string, slack int64) string {
	if value == "" {
		return ""
	}
	n, ok := decimal.Parse(value)
	scaled, fits := n.Truncate(item.CostDecimals)
	if !ok || !fits || n.Decimals() > item.CostDecimals {
		c.fail(fmt.Errorf("%q is no value that %s can have", value, item.Name))
	}
	cost := item.Terms.Cost(scaled) + slack
	if cost < 0 {
		return ""
	}
	return strconv.FormatInt(cost, 10)
}
