package pipeline

// A Plan is a Config with the sizes that follow from it. That of a running
// pipeline never changes, so goroutines share it freely.
type Plan struct {
	Config
	JobBits  int // the whole frames that are read and extracted together
	Threads  int // as many of those asked for as the memory allows
	MostJobs int // that may exist at once
}

// NewPlan sizes the jobs, and settles how many jobs and threads fit in the memory budget.
func NewPlan(c Config) Plan {
	// With two jobs a thread and two over, each thread can start another while the
	// consumer drains its last.
	useful := 2*int64(c.Concurrency) + 2
	affordable := max(memoryBudget/c.JobBytes(), 1)
	jobs := int(min(useful, affordable))
	return Plan{Config: c, JobBits: c.jobBits(), Threads: min(c.Concurrency, jobs), MostJobs: jobs}
}
