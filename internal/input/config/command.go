package config

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/jsonschema"
	"github.com/schedbench/schedbench/internal/message"
)

// Form is how an instance reaches a command, or its answer comes back.
type Form string

// The forms. JSON is the zero value, as it was the only one in the first release.
const (
	FormJSON      Form = ""
	FormCSV       Form = "csv"
	FormText      Form = "text"
	FormLP        Form = "lp"
	FormOrder     Form = "order"
	FormVariables Form = "variables"
)

// Protocol says how to talk to an external solver.
type Protocol struct {
	Input Form `json:"input,omitempty"`
	// Columns are the keys of FormText.
	Columns []string `json:"columns,omitempty"`
	Output  Form     `json:"output,omitempty"`
	// These patterns find claims in the log, and each job in an order.
	Optimal    string            `json:"optimal,omitempty"`
	LowerBound string            `json:"lower_bound,omitempty"`
	Infeasible string            `json:"infeasible,omitempty"`
	None       string            `json:"none,omitempty"`
	Work       string            `json:"work,omitempty"`
	Job        string            `json:"job,omitempty"`
	Env        map[string]string `json:"env,omitempty"`
	// Stdin gives the instance on standard input too.
	Stdin bool `json:"stdin,omitempty"`
	// OKExit lists the exit statuses that, like 0, are no crash.
	OKExit []int `json:"ok_exit,omitempty"`
}

var (
	inputForm    = formAmong("form", FormCSV, FormLP)
	inputShape   = jsonschema.When(jsonschema.Of(jsonschema.Array), filledList(textShape), inputForm.shape)
	commandShape = filledList(textShape)
)

func (s *Solver) commandFields() []field {
	return []field{
		{"command", reader{commandShape, func(v node) error { return readCommand(v, &s.Command, s.placeholders()) }}, "your program and its arguments"},
		{"input", reader{inputShape, s.readInput}, "the form of the instance, or the keys of a line of plain text"},
		{"output", scalar(&s.Output, formAmong("output", FormOrder, FormVariables)), "the form of the answer"},
		{"optimal", scalar(&s.Optimal, pattern(0)), "finds a line that says that the best answer is optimal"},
		{"lower_bound", scalar(&s.LowerBound, pattern(1)), "finds a bound, in its parentheses"},
		{"infeasible", scalar(&s.Infeasible, pattern(0)), "finds a line that says that no schedule exists"},
		{"none", scalar(&s.None, pattern(0)), "finds a line that says that no schedule was found"},
		{"work", scalar(&s.Work, pattern(1)), "finds the work so far, in its parentheses"},
		{"job", scalar(&s.Job, pattern(0)), "finds each job of an order"},
		{"env", reader{jsonschema.MapOf(textShape), s.readEnv}, "environment variables"},
		{"stdin", scalar(&s.Stdin, trueOrFalse), "give the instance on standard input too"},
		{"ok_exit", list(&s.OKExit, between(0, 255)), "exit statuses beside 0 that are no failure"},
		{"watch", list(&s.Watch, someText), "more files that count as the solver's code"},
	}
}

func (s *Solver) placeholders() []string {
	return append(slices.Clone(placeholders), slices.Sorted(maps.Keys(s.Params))...)
}

// Braces elsewhere in an argument may be the program's own syntax.
var placeholderLike = regexp.MustCompile(`^(?:-[\w-]+=)?\{([\w-]+)\}$`)

func withPlaceholders(valid []string) parser[string] {
	return parser[string]{textShape, func(arg string) (string, error) {
		m := placeholderLike.FindStringSubmatch(arg)
		if m == nil || slices.Contains(valid, m[1]) {
			return arg, nil
		}
		braced := make([]string, len(valid))
		for i, name := range valid {
			braced[i] = "{" + name + "}"
		}
		return "", message.Unknown("placeholder", "{"+m[1]+"}", braced)
	}}
}

func readCommand(n node, to *[]string, valid []string) error {
	if n.Kind != yaml.SequenceNode {
		return n.fail(fmt.Errorf(`%s must be a list, since no shell splits it: [python3, mine.py, "{instance}"]`, n.key))
	}
	return list(to, withPlaceholders(valid)).read(n)
}

func formAmong(what string, forms ...Form) parser[Form] {
	names := append([]Form{"json"}, forms...)
	return parser[Form]{jsonschema.Choice(names...), func(text string) (Form, error) {
		switch {
		case text == "json":
			return FormJSON, nil
		case text != "" && slices.Contains(forms, Form(text)):
			return Form(text), nil
		}
		return "", message.Unknown(what, text, names)
	}}
}

func (s *Solver) readInput(n node) error {
	if n.Kind == yaml.SequenceNode {
		s.Input = FormText
		return list(&s.Columns, someText).read(n)
	}
	if err := scalar(&s.Input, inputForm).read(n); err != nil {
		return fmt.Errorf("%w; for plain text, list the keys, as in [p, d, w]", err)
	}
	return nil
}

// pattern reads a regular expression that has at least so many groups.
func pattern(groups int) parser[string] {
	return parser[string]{textShape, func(text string) (string, error) {
		re, err := regexp.Compile(text)
		switch {
		case err != nil:
			return "", err
		case re.MatchString(""):
			return "", fmt.Errorf("%q matches even an empty line", text)
		case re.NumSubexp() < groups:
			return "", fmt.Errorf(`%q needs parentheses around the number, as in 'bound: (\S+)'`, text)
		}
		return text, nil
	}}
}

func (s *Solver) readEnv(n node) error {
	values, err := n.pairs("variable", nil)
	s.Env = map[string]string{}
	for _, v := range values {
		if v.key == "" || strings.ContainsAny(v.key, "=\x00") {
			return v.fail(fmt.Errorf("%q cannot name an environment variable", v.key))
		}
		var value string
		if err := scalar(&value, withPlaceholders(s.placeholders())).read(v); err != nil {
			return err
		}
		s.Env[v.key] = value
	}
	return err
}

// checkCommand refuses keys that do not go together.
func (s *Solver) checkCommand() error {
	for _, name := range slices.Sorted(maps.Keys(s.Params)) {
		// Configs had parameters of this name before it was a placeholder.
		if slices.Contains(placeholders, name) && name != PlaceWorkLimit {
			return fmt.Errorf("the parameter %q needs another name, since {%[1]s} is taken", name)
		}
		if !s.Uses(name) {
			return fmt.Errorf("solver %q has the parameter %q, but its command has no {%[2]s} to pass it on", s.Name, name)
		}
	}
	switch {
	case s.Trace || s.UpperBound != 0:
		return errors.New("trace and upper_bound are for built-in solvers")
	case s.Output == FormVariables && s.Input != FormLP:
		return errors.New("output: variables needs input: lp")
	case s.Output == FormVariables && !s.Uses(PlaceSolution):
		return errors.New("output: variables needs {solution} in the command: the file to write them to")
	case s.Job != "" && s.Output != FormOrder:
		return errors.New("the pattern job is for output: order")
	}
	return nil
}

// fits says why the command cannot take the group's instances.
func (s *Solver) fits(g *Group) error {
	if g.Own != nil {
		if s.Input != FormJSON || s.Output != FormJSON {
			return fmt.Errorf("solver %q has input or output, but the files and answers of %s are passed on unread", s.Name, g.Problem)
		}
		if s.Infeasible+s.None != "" {
			return fmt.Errorf("solver %q has the pattern infeasible or none, but the checker of %s judges every run", s.Name, g.Problem)
		}
		return nil
	}
	p := instance.Describe(g.Problem)
	switch {
	case s.Output == FormJSON && s.Optimal+s.LowerBound != "":
		return errors.New("the patterns optimal and lower_bound are for output: order or variables; a JSON solution has keys for those claims")
	case s.Output == FormJSON && s.Infeasible+s.None != "":
		return errors.New("the patterns infeasible and none are for output: order or variables; a JSON solution says so in its status")
	case s.Output == FormOrder && p.Decides != "":
		return fmt.Errorf("solver %q has output: order, but a schedule of %s also needs each row's %s; use json", s.Name, g.Problem, p.Decides)
	}
	keys := []string{schema.ID.Key}
	for _, v := range p.Values() {
		if !slices.Contains(keys, v.Key) {
			keys = append(keys, v.Key)
		}
	}
	if p.Matrix != nil {
		keys = append(keys, schema.MatrixKey)
	}
	for _, key := range s.Columns {
		if !slices.Contains(keys, key) {
			return fmt.Errorf("input: %w", message.Unknown("key of "+string(g.Problem), key, keys))
		}
	}
	return nil
}
