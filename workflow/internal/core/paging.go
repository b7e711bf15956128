package core

import (
	"platen/preservation/catalog"
)

// MapPage converts each entry of a page.
func MapPage[A, B any](page catalog.Page[A], convert func(A) (B, error)) (catalog.Page[B], error) {
	mapped := catalog.Page[B]{Total: page.Total, After: page.After}

	for _, a := range page.Items {
		b, err := convert(a)
		if err != nil {
			return mapped, err
		}

		mapped.Items = append(mapped.Items, b)
	}

	return mapped, nil
}
