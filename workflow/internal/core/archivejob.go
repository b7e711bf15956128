package core

import (
	"slices"
	"time"

	"github.com/riverqueue/river"

	"platen/preservation/record"
)

const (
	// ArchiveQueue is the queue of ArchiveJob.
	ArchiveQueue = "archive"

	// ObjectsPerJob is the most subjects that one ArchiveJob has.
	ObjectsPerJob = 50

	// DeliveryHold is how long an item whose delivery is still open waits before it is archived.
	DeliveryHold = 15 * time.Minute
)

// ArchiveJob writes the archived objects of subjects that are out of date. A change queues it, and it does not end
// until those objects are current.
type ArchiveJob struct {
	Subjects []record.Subject `json:"subjects"`
}

// Kind is the job's stored name.
func (ArchiveJob) Kind() string { return "archive" }

// InsertOpts gives a delivery or a single edit priority over a large import.
func (j ArchiveJob) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: ArchiveQueue, Priority: min(len(j.Subjects), 2)}
}

// ArchiveIn brings forward the time at which an out-of-date object is archived.
func (tx *Tx) ArchiveIn(subject record.Subject, wait time.Duration) error {
	if err := tx.Catalog.SetObjectDue(subject, tx.Now.Add(wait)); err != nil {
		return err
	}

	return tx.Enqueue(ArchiveJob{Subjects: []record.Subject{subject}})
}

// QueueArchiving adds archive jobs for objects that are out of date.
func (tx *Tx) QueueArchiving(subjects []record.Subject) error {
	for some := range slices.Chunk(subjects, ObjectsPerJob) {
		if err := tx.Enqueue(ArchiveJob{Subjects: some}); err != nil {
			return err
		}
	}

	return nil
}
