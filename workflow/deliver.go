package workflow

import (
	"context"
	"io"

	"platen/ingest/delivery"
	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/deliver"
)

// MaxAnnounced is the most files that one announcement may list.
const MaxAnnounced = deliver.MaxAnnounced

// Announcement tells a batch what is about to be sent, and what will not be and why.
type Announcement = deliver.Announcement

// Destination says where a file is to go.
type Destination = deliver.Destination

// Acknowledgement says what became of a file.
type Acknowledgement = deliver.Acknowledgement

// WorkScope names the masters that some work was done to: one, or the current ones of an item or of a batch.
type WorkScope = deliver.WorkScope

// Declaration counts the files that some declared work was recorded for.
type Declaration = deliver.Declaration

// Plan is an open batch, and the files that its sender has still to send.
type Plan = deliver.Plan

// Stream gives the files of a delivery one after another, and then io.EOF.
type Stream = deliver.Stream

// Expiry is how long an upload or an open batch may be idle before it is ended.
const Expiry = deliver.Expiry

// Checkpoint is how much of a resumable upload may have to be sent again after the server is killed.
const Checkpoint = deliver.Checkpoint

// UploadRequest starts a resumable upload.
type UploadRequest = deliver.UploadRequest

// UploadView is a resumable upload, and what became of its file if it has been taken.
type UploadView = deliver.UploadView

// ErrScanner means that a file could not be checked for viruses just now.
var ErrScanner = deliver.ErrScanner

// Answer says what is still needed of a file that has been offered.
type Answer = deliver.Answer

// Announce adds lines to a batch's receipt before the files are sent. It returns the paths that the server may hold already.
func (s *Service) Announce(ctx context.Context, by account.User, batchID string, a Announcement) (familiar []string, err error) {
	return s.deliveries.Announce(ctx, by, batchID, a)
}

// Attachments returns every version of what is attached to an item or to a batch itself.
func (s *Service) Attachments(ctx context.Context, by account.User, owner record.Subject) ([]*record.Attachment, error) {
	return s.deliveries.Attachments(ctx, by, owner)
}

// Attachment returns one attachment.
func (s *Service) Attachment(ctx context.Context, by account.User, id string) (*record.Attachment, error) {
	return s.deliveries.Attachment(ctx, by, id)
}

// OpenAttachment gives the bytes of an attachment as they were delivered.
func (s *Service) OpenAttachment(ctx context.Context, by account.User, id string) (*record.Attachment, io.ReadSeekCloser, error) {
	return s.deliveries.OpenAttachment(ctx, by, id)
}

// CloseBatch ends a delivery.
func (s *Service) CloseBatch(ctx context.Context, by account.User, id string) (*BatchView, error) {
	return s.deliveries.CloseBatch(ctx, by, id)
}

// Deliver receives one file in one request.
func (s *Service) Deliver(ctx context.Context, by account.User, edit Edit, to Destination, upload Upload) (Acknowledgement, error) {
	return s.deliveries.Deliver(ctx, by, edit, to, upload)
}

// DeclareWork records what was done to scans before they were delivered, as an event of each.
func (s *Service) DeclareWork(ctx context.Context, by account.User, scope WorkScope, work record.Work) (Declaration, error) {
	return s.deliveries.DeclareWork(ctx, by, scope, work)
}

// File returns one file, even if it has been replaced or removed.
func (s *Service) File(ctx context.Context, by account.User, id string) (*record.File, error) {
	return s.deliveries.File(ctx, by, id)
}

// Files returns every version of an item's files, in page order and then oldest first.
func (s *Service) Files(ctx context.Context, by account.User, itemID string) ([]*record.File, error) {
	return s.deliveries.Files(ctx, by, itemID)
}

// RemoveFile takes a page out of its item.
func (s *Service) RemoveFile(ctx context.Context, by account.User, edit Edit, id string) (*record.File, error) {
	return s.deliveries.RemoveFile(ctx, by, edit, id)
}

// PlanFolder opens or continues the batch of a folder that is still on its sender's machine, and announces its
// files with what its lists and bags state.
func (s *Service) PlanFolder(ctx context.Context, by account.User, terms record.Batch, files []delivery.Remote) (Plan, error) {
	return s.deliveries.PlanFolder(ctx, by, terms, files)
}

// DeliverStream receives a folder, some files or one ZIP as one closed batch, and returns its id.
func (s *Service) DeliverStream(ctx context.Context, by account.User, terms record.Batch, next Stream) (string, error) {
	return s.deliveries.DeliverStream(ctx, by, terms, next)
}

// SourceOf returns the key by which a delivery from a place finds its open batch again, without disclosing the place.
func SourceOf(place string) string {
	return deliver.SourceOf(place)
}

// AnnouncementsOf returns all that there is to say about a delivery before its files are sent.
func AnnouncementsOf(d *delivery.Delivery) []Announcement {
	return deliver.AnnouncementsOf(d)
}

// BeginUpload starts a resumable upload, if its file may be delivered.
func (s *Service) BeginUpload(ctx context.Context, by account.User, r UploadRequest) (*catalog.Upload, error) {
	return s.deliveries.BeginUpload(ctx, by, r)
}

// Upload returns one of the user's own resumable uploads.
func (s *Service) Upload(ctx context.Context, by account.User, id string) (UploadView, error) {
	return s.deliveries.Upload(ctx, by, id)
}

// LockUpload waits until no other request, on any node, is at work on an upload.
func (s *Service) LockUpload(ctx context.Context, id string) (release func(), err error) {
	return s.deliveries.LockUpload(ctx, id)
}

// ExtendUpload stores what r holds after the bytes that have come, and advances u as they become durable.
func (s *Service) ExtendUpload(ctx context.Context, by account.User, u *catalog.Upload, r io.Reader) error {
	return s.deliveries.ExtendUpload(ctx, by, u, r)
}

// Offer asks whether a file of a batch needs to be sent.
func (s *Service) Offer(ctx context.Context, by account.User, batchID, path, sha256 string) (Answer, error) {
	return s.deliveries.Offer(ctx, by, batchID, path, sha256)
}

// OpenMaster gives the bytes of a file as they were delivered.
func (s *Service) OpenMaster(ctx context.Context, by account.User, id string) (*record.File, io.ReadSeekCloser, error) {
	return s.deliveries.OpenMaster(ctx, by, id)
}

// FinishUpload delivers the file of an upload whose bytes have all arrived.
func (s *Service) FinishUpload(ctx context.Context, by account.User, u *catalog.Upload) error {
	return s.deliveries.FinishUpload(ctx, by, u)
}

// CancelUpload removes an upload and its bytes.
func (s *Service) CancelUpload(ctx context.Context, u *catalog.Upload) error {
	return s.deliveries.CancelUpload(ctx, u)
}
