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

// ArchiveJob brings objects up to date. The change that puts an object behind
// queues it, and it does not end while the object is still behind.
type ArchiveJob struct {
	Subjects []record.Subject `json:"subjects"`
}

func (ArchiveJob) Kind() string { return "archive" }

// InsertOpts lets a delivery or a single edit pass a large import.
func (j ArchiveJob) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: ArchiveQueue, Priority: min(len(j.Subjects), 2)}
}

// ArchiveIn cuts short the wait of an object that is being held back.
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
