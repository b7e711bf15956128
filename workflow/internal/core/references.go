package core

import (
	"errors"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// AllRecords returns the records that match a query, in every collection and without paging.
func (tx *Tx) AllRecords(q catalog.RecordQuery) ([]*record.Record, error) {
	q.All = true

	return tx.Catalog.AllRecords(q)
}

// CheckNamedCollection checks the collection that the body of a request names.
func (tx *Tx) CheckNamedCollection(permission account.Permission, id string) error {
	const summary = "The request needs a digital collection"

	if err := Refuse(summary, profile.CheckLine("collection", id)); err != nil {
		return err
	}

	if err := tx.Require(permission, id); err != nil {
		return err
	}

	r, err := tx.Catalog.Record(id)
	if errors.Is(err, ErrNotFound) {
		return Refuse(summary, record.Problems{profile.Fault("collection", "unknown-record", profile.Args{"Value": id})})
	}

	if err != nil {
		return err
	}

	return Refuse(summary, CheckType("collection", r, record.DigitalCollection))
}

// CheckType returns a problem with a field unless the record that it names has the wanted type.
func CheckType(field string, r *record.Record, want record.Type) record.Problems {
	if r.Type == want {
		return nil
	}

	return record.Problems{profile.Fault(field, "wrong-type", profile.Args{"ID": r.ID, "Type": string(r.Type), "Want": string(want)})}
}

// Referenced returns the record that a field of a request names.
func (tx *Tx) Referenced(field, id string) (*record.Record, error) {
	r, err := tx.publishedOrReadable(id)
	if errors.Is(err, ErrNotFound) {
		return nil, Refuse("The request names a record that is not there", record.Problems{
			profile.Fault(field, "unknown-record", profile.Args{"Value": id}),
		})
	}

	return r, err
}

func (tx *Tx) publishedOrReadable(id string) (*record.Record, error) {
	r, err := tx.Catalog.Record(id)
	if err != nil || r.Status == record.Published {
		return r, err
	}

	return tx.Record(id)
}
