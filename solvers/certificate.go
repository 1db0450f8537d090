package solvers

import (
	"fmt"
	"io"
	"strings"
)

// CheckCertifies returns nil if the solver takes Options.Certificate, and otherwise
// an error that says which solvers do.
func (s Solver) CheckCertifies() error {
	if s.certifies {
		return nil
	}
	var able []string
	for _, other := range catalogue {
		if other.certifies {
			able = append(able, fmt.Sprintf("%s on %s", other.Name, other.Problem))
		}
	}
	return fmt.Errorf("%s on %s gives no certificate; only %s does", s.Name, s.Problem, strings.Join(able, " or "))
}

func (s Solver) checkCertificate(wanted io.Writer) error {
	if wanted == nil {
		return nil
	}
	return s.CheckCertifies()
}
