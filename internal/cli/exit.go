package cli

const (
	exitDone        = 0
	exitFailed      = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// inputError marks a fault in the user's command line or files.
type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// badInput makes err end the program with exit status 2. Any other error gives
// 1, and one that wraps context.Canceled gives 130.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}
