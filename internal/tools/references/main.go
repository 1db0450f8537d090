// Command references makes internal/input/public/references.csv from the public
// benchmark files and their lists of values:
//
//	go run ./internal/tools/references ../shared/public internal/input/public/references.csv
//
// Only fingerprints and values go into it, and nothing of an instance's data.
package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "references:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 2 {
		return errors.New("usage: references FOLDER OUTPUT")
	}
	text, err := collect(args[0])
	if err != nil {
		return err
	}
	return textfile.SaveBytes(args[1], []byte(text))
}

// collector keeps the first fault.
type collector struct {
	folder string
	text   strings.Builder
	// known holds the values of each fingerprint.
	known map[string]values
	err   error
}

func collect(folder string) (string, error) {
	c := &collector{folder: folder, known: map[string]values{}}
	c.text.WriteString("source,instance,problem,n,fingerprint,optimum,upper_bound,lower_bound,cost_decimals\n")
	c.orlibWt("wt40.txt", "wtopt40.txt")
	c.orlibWt("wt50.txt", "wtopt50.txt")
	c.orlibWt("wt100.txt", "wtbest100b.txt")
	c.orlibSch()
	c.listed("wtsds", public.Wtsds, "optima.csv", ".instance", true)
	c.listed("tanaka", public.Tanaka, "optima.csv", "", true)
	c.listed("geiger", public.Geiger, "best-known.csv", "", false)
	for _, item := range c.read("rpq/carl.data.txt", public.RPQ, problems.KindMaxTardiness) {
		if item.Optimum != nil {
			c.add("rpq", item, values{optimum: strconv.FormatInt(*item.Optimum, 10)})
		}
	}
	c.shopSets()
	return c.text.String(), c.err
}

func (c *collector) orlibWt(file, list string) {
	items, optima := c.read("orlib/"+file, public.Wt, problems.KindWeightedTardiness), strings.Fields(string(c.load("orlib/"+list)))
	if len(items) != len(optima) {
		c.fail(fmt.Errorf("%s has %d instances, but %s has %d values", file, len(items), list, len(optima)))
		return
	}
	for i, item := range items {
		c.add("orlib-wt", item, values{optimum: optima[i]})
	}
}

// orlibSch reads rows of n, instance, h, upper bound and optimum.
func (c *collector) orlibSch() {
	items := map[string]instance.Item{}
	for _, row := range c.rows("orlib/sch-values.csv", 5) {
		name := fmt.Sprintf("sch%s-%s-h%s", row[0], row[1], row[2])
		if _, ok := items[name]; !ok {
			for _, item := range c.read("orlib/sch"+row[0]+".txt", public.Sch, problems.KindEarlinessTardiness) {
				items[item.Name] = item
			}
		}
		if item, ok := items[name]; ok {
			c.add("orlib-sch", item, values{optimum: row[4], upperBound: row[3]})
		} else {
			c.fail(fmt.Errorf("there is no instance %s", name))
		}
	}
}

// listed reads a folder whose list has rows of a file's name and its value.
func (c *collector) listed(source string, format textfile.Format, list, extension string, proven bool) {
	for _, row := range c.rows(source+"/"+list, 2) {
		for _, item := range c.read(source+"/"+row[0]+extension, format, problems.KindWeightedTardiness) {
			if proven {
				c.add(source, item, values{optimum: row[1]})
			} else {
				c.add(source, item, values{upperBound: row[1]})
			}
		}
	}
}

// values holds costs in an instance's units, or "" for those that are unknown.
type values struct{ optimum, upperBound, lowerBound string }

func (c *collector) add(source string, item instance.Item, v values) {
	fingerprint := public.Fingerprint(item.Instance.(*problems.Sequencing))
	if other, ok := c.known[fingerprint]; ok && other != v {
		c.fail(fmt.Errorf("%s has the values %v, but another copy of it has %v", item.Name, v, other))
	}
	c.known[fingerprint] = v
	fmt.Fprintf(&c.text, "%s,%s,%s,%d,%s,%s,%s,%s,%d\n", source, item.Name, item.Instance.Kind(), item.Instance.Len(), fingerprint,
		v.optimum, v.upperBound, v.lowerBound, item.CostDecimals)
}

func (c *collector) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

func (c *collector) load(file string) []byte {
	data, err := textfile.Load(filepath.Join(c.folder, file))
	if err == nil {
		data, err = textfile.Decode(data)
	}
	c.fail(err)
	return data
}

func (c *collector) read(file string, format textfile.Format, problem problems.Kind) []instance.Item {
	items, err := public.Readers[format](textfile.File{Name: file, Text: c.load(file)}, public.Options{Problem: problem})
	c.fail(err)
	return items
}

// rows returns those below the header.
func (c *collector) rows(file string, columns int) [][]string {
	rows, err := csv.NewReader(strings.NewReader(string(c.load(file)))).ReadAll()
	if err != nil || len(rows) < 2 || len(rows[0]) < columns {
		c.fail(errors.Join(fmt.Errorf("%s needs a header and rows of %d columns", file, columns), err))
		return nil
	}
	return rows[1:]
}
