package ui

// A Status is an exit status of the command.
type Status int

// The exit statuses, which are part of the interface.
const (
	StatusDone   Status = 0
	StatusFailed Status = 1 // unreadable input, a failed write, or less output than asked for
	StatusUsage  Status = 2
	StatusCheck  Status = 3 // the source failed a check
)

// A Failure is an error as the user gets it.
type Failure struct {
	Status Status
	Text   string
	Hints  []string // each gives the next thing to type or to try
	// CutShort marks a run that a signal ended before it had made all that was
	// asked for. Its output so far is sound.
	CutShort bool
}

func (f *Failure) Error() string { return f.Text }

// Failed returns the failure of a run that could not read, write or finish.
func Failed(text string, hints ...string) *Failure {
	return &Failure{Status: StatusFailed, Text: text, Hints: hints}
}

// Usage returns the failure of a command line that cannot be carried out.
func Usage(text string, hints ...string) *Failure {
	return &Failure{Status: StatusUsage, Text: text, Hints: hints}
}

// CheckFailed returns the failure of a source that did not pass a check.
func CheckFailed(text string, hints ...string) *Failure {
	return &Failure{Status: StatusCheck, Text: text, Hints: hints}
}
