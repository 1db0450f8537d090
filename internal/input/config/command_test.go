package config

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestParamsMultiplyOut(t *testing.T) {
	exp, err := load(t, kressEntry+`solvers:
  - name: sa
    command: [./sa, "--alpha={alpha}", "{eps}"]
    env: {MOVES: "{moves}"}
    params: {alpha: [0.9, 0.99], moves: [swap, shift]}
    eps: [1, 0.5]
`, Overrides{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range exp.Groups[0].Solvers {
		got = append(got, fmt.Sprint(s.Eps, " ", s.Params["alpha"], " ", s.Params["moves"]))
	}
	slices.Sort(got)
	want := []string{"0.5 0.9 shift", "0.5 0.9 swap", "0.5 0.99 shift", "0.5 0.99 swap", "1 0.9 shift", "1 0.9 swap", "1 0.99 shift", "1 0.99 swap"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestFill(t *testing.T) {
	values := map[string]string{"instance": "i", "dir": "D", "a": "{dir}"}
	for text, want := range map[string]string{
		"--in={instance},{dir}/x": "--in=i,D/x",
		"{a}{unknown}":            "{dir}{unknown}",
		"dir={dir}; ls ${dir}":    "dir=D; ls ${dir}",
		// Inline scripts of the first release had such variables.
		`dir = "x"; print(f"{dir}")`:       `dir = "x"; print(f"{dir}")`,
		`for dir in y: print(f"{dir}")`:    `for dir in y: print(f"{dir}")`,
		`instance = 1; open("{instance}")`: `instance = 1; open("i")`,
	} {
		if got := Fill(text, values); got != want {
			t.Errorf("%s became %s, want %s", text, got, want)
		}
	}
}

func TestBadCommands(t *testing.T) {
	mine := func(keys string) string { return kressEntry + "solvers: [{name: mine, command: [a], " + keys + "}]" }
	own := func(problem string) string { return "instances: [{files: x.yaml, problem: {" + problem + "}}]\n" }
	const check = `check: [c, "{solution}"]`
	wantRefusals(t, map[string]string{
		mine("input: text"):                         "for plain text, list the keys",
		mine("input: [p, due]"):                     `unknown key of setup-cost "due"`,
		mine("output: orders"):                      `did you mean "order"?`,
		mine("output: variables"):                   "needs input: lp",
		mine("output: variables, input: lp"):        "needs {solution}",
		mine("optimal: proven"):                     "a JSON solution has keys",
		mine("output: order, optimal: 'x*'"):        "matches even an empty line",
		mine("output: order, optimal: '('"):         "missing closing )",
		mine("output: order, lower_bound: 'bound'"): "needs parentheses",
		mine("job: x"):                              "is for output: order",
		mine("params: {alpha: 1}"):                  "has no {alpha}",
		mine("params: {seed: 1}"):                   "{seed} is taken",
		mine("threads: 0"):                          "is not an integer from 1",
		mine("ok_exit: [2, 300]"):                   "is not an integer from 0",
		mine("env: {'A=B': c}"):                     "cannot name an environment variable",

		"instances: [{generator: late-items}]\nsolvers: [{name: mine, command: [a], output: order}]": "also needs each row's items",

		kressEntry + "solvers: [{name: edd, threads: 2}]":     "uses one thread",
		kressEntry + "solvers: [{name: edd, input: csv}]":     "input is for a solver with a command",
		kressEntry + "solvers: [{name: edd, params: {k: 1}}]": "parameter",
		kressEntry + "keep: [log]":                            `did you mean "logs"?`,

		own("name: shop"):                                      "needs name and check",
		own("name: shop, check: [c]"):                          "check has no {solution}",
		own("name: setup-cost, " + check):                      "is a built-in problem",
		own("name: ../shop, " + check):                         "must start with a letter or digit",
		own("name: " + strings.Repeat("é", 61) + ", " + check): "at most 60",
		own("name: shop, "+check) + "solvers: [{name: mine, command: [a], output: order}]": "passed on unread",
	})
}
