package cli

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/analysis/compare"
	"github.com/schedbench/schedbench/internal/textfile"
)

func newCompareCommand() *cobra.Command {
	opts := compare.Defaults
	var markdown, xlsx string
	cmd := &cobra.Command{
		Use:   "compare OLD_DIR NEW_DIR",
		Short: "Find the regressions between two runs",
		Long: `Compare pairs the runs of two directories by instance content, solver, ε,
parameters and threads. A worse objective, a lost proof or a new failure is a
regression, and so is a slowdown that is both significant over repeats and above
the threshold. Timings are tested only if both directories have 3 repeats or more.

With --work, counted work takes the place of time. One run of each side is then
enough, on any two machines, but a slower inner loop does not show.

It exits with 1 on a regression, and with 2 if nothing can be paired.`,
		Example: `  schedbench compare out/before out/after
  schedbench compare out/before out/after --threshold 5% --markdown changes.md
  schedbench compare out/before out/after --work
  schedbench compare baseline out/regression --quality-only --require-all`,
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			adaptThreshold(cmd, &opts)
			sides, err := loadSides(cmd, dirs)
			if err != nil {
				return err
			}
			c, err := compare.Compare(sides[0], sides[1], opts)
			if err != nil {
				return badInput(err)
			}
			say(cmd, "warning", c.Warnings())
			return errors.Join(c.WriteText(cmd.OutOrStdout()), textfile.Save(markdown, c.WriteMarkdown), textfile.Save(xlsx, c.WriteXLSX), c.Err())
		},
	}
	addCompareFlags(cmd, &opts)
	flags := cmd.Flags()
	flags.BoolVar(&opts.QualityOnly, "quality-only", false, "ignore timings")
	flags.BoolVar(&opts.RequireAll, "require-all", false, "count a case that only OLD_DIR has as a regression")
	flags.StringVar(&markdown, "markdown", "", "also write the comparison to this Markdown `file`")
	flags.StringVar(&xlsx, "xlsx", "", "also write the comparison to this workbook `file`")
	cmd.MarkFlagsMutuallyExclusive("work", "quality-only")
	return cmd
}

// addCompareFlags adds the flags of both compare and history.
func addCompareFlags(cmd *cobra.Command, opts *compare.Options) {
	addClockFlag(cmd)
	flags := cmd.Flags()
	flags.Var((*percentFlag)(&opts.Threshold), "threshold", "the least change in time that counts; with --work, in work, where the default is 1%")
	flags.Var((*percentFlag)(&opts.Tolerance), "tolerance", "how much worse the objective of a run that was cut off, or had other seeds, may be")
	flags.Var((*percentFlag)(&opts.Drift), "drift", "how much of a change that most solvers share is put down to the machine; 0 for interleaved runs")
	flags.Bool("work", false, "judge by counted work in place of time, over the solves that no clock cut off")
	cmd.MarkFlagsMutuallyExclusive("work", "cpu-time")
	cmd.MarkFlagsMutuallyExclusive("work", "drift")
}

// adaptThreshold gives --work its own default.
func adaptThreshold(cmd *cobra.Command, opts *compare.Options) {
	if work, _ := cmd.Flags().GetBool("work"); work && !cmd.Flags().Changed("threshold") {
		opts.Threshold = compare.WorkThreshold
	}
}

// percentFlag is a fraction, typed in per cent. The sign is required, since 0.1
// could mean either.
type percentFlag float64

func (p *percentFlag) Type() string   { return "percent" }
func (p *percentFlag) String() string { return strconv.FormatFloat(100*float64(*p), 'g', 6, 64) + "%" }

func (p *percentFlag) Set(text string) error {
	percent, err := parsePercent(text)
	*p = percentFlag(percent / 100)
	return err
}

func parsePercent(text string) (float64, error) {
	number, signed := strings.CutSuffix(text, "%")
	value, err := strconv.ParseFloat(number, 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 0) || !signed && value != 0 {
		return 0, errors.New("want 0 or a percentage such as 10%")
	}
	return value, nil
}

func addClockFlag(cmd *cobra.Command) {
	cmd.Flags().Bool("cpu-time", false, "use CPU time, which other work on the machine disturbs less than wall time")
}

// loadSides reads run directories by the clock that the flags choose, and prints their
// warnings.
func loadSides(cmd *cobra.Command, dirs []string) ([]*compare.Side, error) {
	clock := compare.WallTime
	if cpu, _ := cmd.Flags().GetBool("cpu-time"); cpu {
		clock = compare.CPUTime
	}
	if work, _ := cmd.Flags().GetBool("work"); work {
		clock = compare.Work
	}
	var sides []*compare.Side
	for _, dir := range dirs {
		side, err := compare.Load(cmd.Context(), dir, clock)
		if err != nil {
			return nil, badInput(err)
		}
		say(cmd, "warning", side.Warnings())
		sides = append(sides, side)
	}
	return sides, nil
}
