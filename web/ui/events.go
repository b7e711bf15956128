package ui

import (
	"cmp"
	"context"

	"platen/preservation/record"
)

// EventName returns a type of event in the page's language. An event's detail is stored in English.
func EventName(ctx context.Context, t record.EventType) string {
	return cmp.Or(map[record.EventType]string{
		record.EventCreated: T(ctx, "Created"), record.EventEdited: T(ctx, "Edited"), record.EventDiscarded: T(ctx, "Discarded"),
		record.EventConfigured: T(ctx, "Settings changed"), record.EventRelated: T(ctx, "Relation added"),
		record.EventUnrelated: T(ctx, "Relation removed"), record.EventPublished: T(ctx, "Published"), record.EventWithdrawn: T(ctx, "Withdrawn"),
		record.EventIngested: T(ctx, "Scan stored"), record.EventReplaced: T(ctx, "Scan replaced"), record.EventRemoved: T(ctx, "Page removed"),
		record.EventPreviewFailed: T(ctx, "No preview"), record.EventAttached: T(ctx, "Attached"), record.EventArranged: T(ctx, "Pages arranged"),
		record.EventSentBack: T(ctx, "Sent back"), record.EventReviewed: T(ctx, "Quality control"), record.EventApproved: T(ctx, "Approved"),
		record.EventReleased: T(ctx, "New pages published"), record.EventWorkDeclared: T(ctx, "Work declared"),
		record.EventHistoryFound: T(ctx, "History found in a file"), record.EventVirusChecked: T(ctx, "Checked for viruses"),
		record.EventVirusSkipped: T(ctx, "Not checked for viruses"), record.EventPurged: T(ctx, "Erased for good"),
		record.EventUndone: T(ctx, "Undone"), record.EventMoved: T(ctx, "Address changed"),
		record.EventDamaged: T(ctx, "Damage found"), record.EventRepaired: T(ctx, "Repaired"),

		record.EventOpened: T(ctx, "Opened"), record.EventClosed: T(ctx, "Closed"), record.EventChecked: T(ctx, "Automatic checks"),
		record.EventAssigned: T(ctx, "Step assigned"), record.EventAdvanced: T(ctx, "Step completed"), record.EventReopened: T(ctx, "Step reopened"),
		record.EventRescanned: T(ctx, "Rescanned"), record.EventFinished: T(ctx, "Finished"),
	}[t], string(t))
}
