package pipeline

// A jobQueue keeps the jobs of a pipeline in the order of the input, and reuses
// those that are done. It has no lock of its own.
type jobQueue struct {
	underWay []*Job // oldest first
	open     *Job   // has the start of the next frame
	free     []*Job
	made     int // all jobs, the consumer's included
}

// spare returns how many more jobs could be under way.
func (q *jobQueue) spare(plan *Plan) int { return len(q.free) + plan.MostJobs - q.made }

// push puts a job at the end of the queue. That is the open job, if there is one,
// and otherwise an empty one.
func (q *jobQueue) push(plan *Plan) (j *Job, isEmpty bool) {
	isEmpty = q.open == nil
	switch last := len(q.free) - 1; {
	case !isEmpty:
		j, q.open = q.open, nil
	case last >= 0:
		j, q.free = q.free[last], q.free[:last]
	default:
		j = &Job{plan: plan}
		q.made++
	}
	j.stage = running
	q.underWay = append(q.underWay, j)
	return j, isEmpty
}

func (q *jobQueue) isOldestReady() bool { return len(q.underWay) > 0 && q.underWay[0].stage == ready }

// pop takes the oldest job out of the queue.
func (q *jobQueue) pop() *Job {
	oldest := q.underWay[0]
	n := copy(q.underWay, q.underWay[1:])
	q.underWay = q.underWay[:n]
	return oldest
}

// nextToAlign returns the oldest job that is not aligned, or nil if that is still running.
func (q *jobQueue) nextToAlign() *Job {
	for _, j := range q.underWay {
		switch j.stage {
		case running:
			return nil
		case extracted:
			return j
		}
	}
	return nil
}

// recycle empties a job that is not in the queue, and keeps it for later.
func (q *jobQueue) recycle(j *Job) {
	j.empty()
	q.free = append(q.free, j)
}

// dropUnderWay recycles the jobs in the queue, none of which may be running.
func (q *jobQueue) dropUnderWay() {
	for _, j := range q.underWay {
		q.recycle(j)
	}
	q.underWay = q.underWay[:0]
}

// dropAll recycles the open job too.
func (q *jobQueue) dropAll() {
	q.dropUnderWay()
	if q.open != nil {
		q.recycle(q.open)
		q.open = nil
	}
}
